import { isSameSite } from '../formats/group.js';
import { readVolumes, type ReadOptions } from '../formats/read.js';
import { checkpoint } from '../radar/checkpoint.js';
import { normaliseVolume } from '../radar/validate.js';
import type { Site, Volume } from '../radar/volume.js';
import { simulateVolume } from '../simulate/simulate.js';
import { startOf } from '../verify/time.js';
import { fetchFiles } from './download.js';
import type { PostedRadar } from './protocol.js';

export async function readRadars(radars: PostedRadar[], options: ReadOptions): Promise<Volume[]> {
  // All downloads start at once; decoding is one radar at a time.
  const files = await Promise.all(radars.map((radar) => ('files' in radar ? fetchFiles(radar.files, options) : [])));
  const volumes: Volume[] = [];
  for (const [position, radar] of radars.entries()) {
    await checkpoint(options.signal);
    if ('volume' in radar) volumes.push(normaliseVolume(radar.volume));
    else if ('simulation' in radar) volumes.push(simulateVolume(radar.simulation));
    else volumes.push(...newestOfEachSite(await readVolumes(files[position], { ...options, site: radar.site })));
  }
  return volumes;
}

/** One list for each radar, in the order of their first items. */
export function bySite<Item extends { site: Partial<Site> }>(items: Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => isSameSite(first.site, item.site));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** A map shows one time of a radar, so of several the newest stays, with a warning. */
function newestOfEachSite(volumes: Volume[]): Volume[] {
  return bySite(volumes).map((times) => {
    const newest = times.reduce((best, volume) => (startOf(volume) > startOf(best) ? volume : best));
    if (times.length === 1) return newest;
    const warning = `the files hold ${times.length} times; the newest is shown`;
    return { ...newest, warnings: [...(newest.warnings ?? []), warning] };
  });
}
