import type { Site } from '../radar/volume.js';
import { frameTime, MOST_INDEX_BYTES, MOST_RADARS, type Credit, type StoredIndexEntry } from './format.js';
import { checkedRadar, checkFileSize, Untrusted } from './untrusted.js';

export interface FrameEntry {
  /** The volume's start, in ms since 1970 UTC. */
  time: number;
  /** The frame's folder, from that of the index. */
  path: string;
}

/** A radar as the index lists it. */
export interface PublishedRadar {
  id: string;
  site: Site;
  /** The farthest range of any sweep, in metres. */
  range: number;
  simulated: boolean;
  /** True when new frames are expected, so that their age by the clock matters. */
  live: boolean;
  credit?: Credit;
  /** Oldest first. */
  frames: FrameEntry[];
}

export interface PublishedIndex {
  radars: PublishedRadar[];
}

/** Reads the index of a published folder. `file` names it in errors. */
export function readIndex(bytes: Uint8Array, file: string): PublishedIndex {
  checkFileSize(bytes.length, MOST_INDEX_BYTES, file);
  const entries = Untrusted.parse(bytes, file).at('radars').list(0, MOST_RADARS).map(checkedEntry);
  const radars = entries.map(({ id, name, longitude, latitude, altitude, range, simulated, live, credit, frames }) => ({
    id,
    site: { name, longitude, latitude, altitude },
    range,
    simulated: simulated === true,
    live: live === true,
    credit,
    frames: frames.map((frame) => ({ time: frameTime(frame), path: `${id}/${frame}` })),
  }));
  return { radars };
}

export function checkedEntry(entry: Untrusted): StoredIndexEntry {
  const frames = entry
    .at('frames')
    .list(1, Infinity)
    .map((frame) => (Number.isNaN(frameTime(frame.name())) ? frame.refuse("a frame's name") : frame.name()))
    .sort();
  return {
    id: entry.at('id').name(),
    ...checkedRadar(entry),
    ...(entry.at('live').isTrue() && { live: true }),
    newest: newestOf(frames),
    frames,
  };
}

/** The time of the last of some frames, in ISO 8601 and whole seconds. */
export function newestOf(frames: string[]): string {
  return new Date(frameTime(frames[frames.length - 1])).toISOString().replace('.000', '');
}
