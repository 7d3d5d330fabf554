import { labelFile, sortIntoVolumes, type FileLabel } from '../formats/label.js';
import { fetchFiles } from './download.js';
import type { PostedFile } from './protocol.js';
import { bySite } from './read-radars.js';

/**
 * Positions in `files`, by frame and radar. The radar with the most volumes sets the times, and each other one adds
 * its volume nearest in time.
 */
export async function sortIntoFrames(files: PostedFile[]): Promise<number[][][]> {
  const labels: (FileLabel & { position: number })[] = [];
  for (const [position, file] of files.entries()) {
    labels.push({ ...(await labelFile((await fetchFiles([file], {}))[0])), position });
  }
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
