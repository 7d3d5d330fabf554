import { unpackFile } from '../../formats/archives/unpack.js';
import { labelFile, sortIntoVolumes, type FileLabel } from '../../formats/label.js';
import { QvapError } from '../../radar/errors.js';
import { postableError } from '../messages/errors.js';
import type { Download } from '../network/download.js';
import { bytesOf } from '../network/files.js';
import type { PostedFile, SortedFiles } from '../protocol.js';
import { bySite } from './read-radars.js';

type PlacedLabel = FileLabel & { position: number };

/** Labels one file at a time, and sorts them by frame and radar. */
export async function sortIntoFrames(files: PostedFile[], download: Download): Promise<SortedFiles> {
  const labels: PlacedLabel[] = [];
  const members: File[] = [];
  const errors: unknown[] = [];
  const orNoted = <Result>(step: Promise<Result>): Promise<Result | void> =>
    step.catch((error) => void errors.push(error));
  for (const [position, posted] of files.entries()) {
    const file = await orNoted(bytesOf(posted, download));
    const unpacked = file && (await orNoted(unpackFile(file)));
    for (const member of unpacked?.files ?? []) {
      const label = await orNoted(labelFile(member));
      if (!label) continue;
      labels.push({ ...label, position: member === file ? position : files.length + members.length });
      if (member !== file) members.push(new File([member.bytes as Uint8Array<ArrayBuffer>], member.name ?? ''));
    }
    errors.push(...(unpacked?.warnings ?? []).map((warning) => new QvapError('damaged-file', warning)));
  }
  return { frames: framesOf(labels), members, errors: errors.map(postableError) };
}

/** The radar with the most volumes sets the times, and each other one adds its volume nearest in time. */
function framesOf(labels: PlacedLabel[]): number[][][] {
  const volumes = sortIntoVolumes(labels).map((parts) => ({
    site: parts[0].site,
    time: Math.min(...parts.flatMap(({ scans }) => scans.map(({ time }) => time))),
    positions: parts.map(({ position }) => position),
  }));
  const radars = bySite(volumes);
  const clock = radars.reduce((longest, radar) => (radar.length > longest.length ? radar : longest), []);
  return clock.map(({ time }) =>
    radars.map((radar) => {
      const nearest = radar.reduce((best, each) =>
        Math.abs(each.time - time) < Math.abs(best.time - time) ? each : best,
      );
      return nearest.positions;
    }),
  );
}
