// The part of publishing that runs on another thread: from a volume's files to those of its frame.
import { constants, gzipSync } from 'node:zlib';
import type { Credit, StoredFrame } from '../../published/format.js';
import { encodeFrame } from '../../published/write.js';
import { messageOf } from '../../radar/errors.js';
import type { Volume } from '../../radar/volume.js';
import { retrieveWinds, type WindOptions } from '../../wind/retrieve.js';
import { readJob, type Retrieval, type SourceWithNeighbour } from '../retrieval.js';

export interface JobMember {
  source: SourceWithNeighbour;
  /** The feed's name for the radar, which corrections may use in place of the name in its files. */
  name: string;
  credit?: Credit;
  /** False for a neighbour that only helps the analysis. */
  isPublished: boolean;
}

export interface MemberResult {
  /** The frame and its gzipped files, unless no volume could be read. */
  packed?: { frame: StoredFrame; files: Map<string, Uint8Array> };
  failures: string[];
}

/** For small differences this packs as well as the default, in half the time. */
const PACKING = { level: 4, strategy: constants.Z_FILTERED };

/** Retrieves the members' winds together. */
export async function publish(job: { members: JobMember[]; retrieval: Retrieval }): Promise<MemberResult[]> {
  const results: MemberResult[] = [];
  const read: { member: JobMember; result: MemberResult; volume: Volume; options: WindOptions }[] = [];
  for (const member of job.members) {
    const result: MemberResult = { failures: [] };
    results.push(result);
    const onError = (error: unknown): void => void result.failures.push(messageOf(error));
    const { volumes, options } = await readJob([member.source], job.retrieval, onError);
    // A service may send two volumes under one time. The lower says more about the wind that people feel.
    const [volume] = volumes.sort((a, b) => a.sweeps[0].elevation - b.sweeps[0].elevation);
    if (volume) read.push({ member, result, volume, options });
  }
  if (!read.some(({ member }) => member.isPublished)) return results;

  const { options } = read[0];
  const corrections = options.corrections?.map((correction) => {
    const radar = read.findIndex(({ member }) => member.name.toLowerCase() === String(correction.radar).toLowerCase());
    return radar < 0 ? correction : { ...correction, radar };
  });
  const previous = read.flatMap((each) => each.options.previous ?? []);
  const volumes = read.map(({ volume }) => volume);
  const winds = await retrieveWinds(volumes, { ...options, corrections, previous });
  for (const [radar, { member, result }] of read.entries()) {
    if (!member.isPublished) continue;
    const { frame, files } = await encodeFrame(winds, radar, { credit: member.credit, terrain: options.terrain });
    result.packed = { frame, files: new Map([...files].map(([name, bytes]) => [name, packed(bytes)])) };
  }
  return results;
}

/** A copy, since a small Buffer is a view of a larger one, all of which would go to the main thread. */
function packed(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(gzipSync(bytes, PACKING));
}
