// Real-time chunks. Nothing but their radials tells which volume they belong to, or in what order.
import { QvapError } from '../../radar/errors.js';
import type { Part, ReadContext, SourceFile } from '../format.js';
import { openArchive, type Header } from './archive.js';
import { Gathering } from './gathering.js';
import { recordReader, type RecordContents } from './messages.js';
import type { Radial } from './radials.js';

/** In ms. The slowest turn of the antenna takes less than this, and the quickest volume more than twice as much. */
const LONGEST_CUT = 95_000;

type Chunk = RecordContents & { file?: string; header?: Header };

/** One part for each volume among the chunks. */
export async function readChunks(files: SourceFile[], context: ReadContext): Promise<Part[]> {
  const chunks: Chunk[] = [];
  const unreadable: (string | undefined)[] = [];
  for (const [position, file] of files.entries()) {
    const found = readChunkFile(file);
    if (found.length === 0 || found.some(({ isDamaged }) => isDamaged)) unreadable.push(file.name);
    chunks.push(...found);
    await context.progress((position + 1) / files.length);
  }
  const volumes = sortIntoVolumes(chunks.filter(({ radials }) => radials.length > 0));
  if (unreadable.length > 0 && volumes.length === 0) {
    throw new QvapError('damaged-file', 'a NEXRAD chunk that is damaged or cut off', unreadable[0]);
  }
  if (volumes.length === 0) {
    throw new QvapError(
      'no-velocity',
      'only the start of a NEXRAD volume, with no radials; add the chunks that follow',
    );
  }

  const starts = chunks.filter(({ header }) => header);
  const parts: Part[] = [];
  for (const own of volumes) {
    const start = starts.find(({ header }) => header && isStartOf(header, own[0].radials[0]));
    const volume = new Gathering(context, start?.header);
    volume.pattern = start?.pattern;
    for (const chunk of own) volume.add(chunk);
    if (volumes.length === 1) await volume.offerPreview();
    const part = volume.toPart();
    for (const name of unreadable) part.warnings.push(`${name ?? 'a chunk'} is damaged or cut off`);
    parts.push({ ...part, file: (start ?? own[0]).file });
  }
  return withoutBeginnings(parts);
}

/** A folder of chunks often ends with the start of the next volume, which is no reason to refuse the others. */
function withoutBeginnings(parts: Part[]): Part[] {
  const usable = parts.filter(({ scans }) => scans.some(({ velocity }) => velocity));
  if (usable.length === 0) return parts;
  for (const { file = 'a chunk' } of parts.filter((part) => !usable.includes(part))) {
    usable[0].warnings.push(`${file} is from another volume, which has no whole sweep with velocity`);
  }
  return usable;
}

function readChunkFile({ name, bytes }: SourceFile): Chunk[] {
  try {
    const { header, records } = openArchive(bytes);
    const read = recordReader(true);
    return records.map((record) => ({ ...read(record), file: name, header }));
  } catch (error) {
    throw error instanceof QvapError ? new QvapError(error.code, error.reason, name) : error;
  }
}

function sortIntoVolumes(chunks: Chunk[]): Chunk[][] {
  const volumes: Chunk[][] = [];
  const latest = new Map<string, Chunk[]>();
  for (const chunk of chunks.toSorted((a, b) => a.radials[0].time - b.radials[0].time)) {
    const [radial] = chunk.radials;
    const volume = latest.get(radial.station);
    if (volume && follows(volume[volume.length - 1].radials[0], radial)) volume.push(chunk);
    else latest.set(radial.station, volumes[volumes.push([chunk]) - 1]);
  }
  return volumes;
}

/** True if the scan can have gone on from one radial to the other, within one volume. */
function follows(earlier: Radial, later: Radial): boolean {
  const cuts = later.cut - earlier.cut;
  return (cuts || later.number - earlier.number) >= 0 && later.time - earlier.time < (cuts + 1) * LONGEST_CUT;
}

function isStartOf({ station, time }: Header, radial: Radial): boolean {
  const wait = radial.time - time;
  return (radial.station || station) === station && wait > -LONGEST_CUT && wait < radial.cut * LONGEST_CUT;
}
