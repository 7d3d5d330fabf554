// Finds a radar's volumes in a bucket from the keys alone, so that only the files that winds need are ever fetched.
import { listBucket, type StoredObject } from './bucket.js';
import { stampOf, type Feed, type KeyFacts } from './feed.js';

export type FeedFile = StoredObject & KeyFacts;

export interface FeedVolume {
  /** Of its first file with velocity, in ms since 1970 UTC. */
  time: number;
  /** Those with velocity come first. */
  files: FeedFile[];
}

export const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;
const USUAL_CYCLE = 5 * MINUTE;
/** Some services date the reflectivity and the velocity of one volume this far apart. */
const COMPANION_LAG = 3 * MINUTE;

/** A radar's files from a time until the end of that UTC day. */
export async function listFiles(feed: Feed, radar: string, from: number, signal?: AbortSignal): Promise<FeedFile[]> {
  const listings = feed.queries(radar, stampOf(from)).map((query) => listBucket(feed.bucket, query, signal));
  return (await Promise.all(listings)).flat().flatMap((object) => {
    const facts = feed.describe(object.key);
    return facts ? [{ ...object, ...facts }] : [];
  });
}

/** Sorts one radar's files into volumes, oldest first. Files with only steeper sweeps, or of no use, are left out. */
export function volumesOf(files: FeedFile[], maxElevation = 90): FeedVolume[] {
  const low = files
    .filter(({ elevations }) => !elevations || Math.min(...elevations) <= maxElevation)
    .sort((a, b) => a.time - b.time);
  const velocities = low.filter(({ holds }) => holds?.velocity ?? true);
  // Nothing marks a volume's last sweep, but cycles keep to the clock. Cutting there gives the same volumes wherever
  // a listing starts, and whichever sweep is late.
  const cycle = cycleOf(velocities);
  const slotOf = ({ time, hasOwnTime }: FeedFile): number => (hasOwnTime ? time - (time % cycle) : time);

  const volumes: FeedVolume[] = [];
  for (const file of velocities) {
    const last = volumes.at(-1);
    if (!last || slotOf(last.files[0]) !== slotOf(file) || last.files.some((other) => isRepeat(file, other))) {
      volumes.push({ time: file.time, files: [file] });
    } else if (!last.files.some((other) => covers(other, file))) last.files.push(file);
  }
  for (const { files: own } of volumes) {
    const companions = own.filter(({ holds }) => holds && !holds.reflectivity).map((file) => companionOf(file, low));
    own.push(...new Set(companions.filter((file) => file !== undefined)));
  }
  return volumes;
}

function sharesSweep(a: FeedFile, b: FeedFile): boolean {
  return a.elevations?.some((elevation) => b.elevations?.includes(elevation)) ?? true;
}

function covers(a: FeedFile, b: FeedFile): boolean {
  return b.elevations?.every((elevation) => a.elevations?.includes(elevation)) ?? true;
}

function isRepeat(a: FeedFile, b: FeedFile): boolean {
  return a.time !== b.time && sharesSweep(a, b);
}

/** The usual wait until a sweep comes again, in whole cycles of five minutes. */
function cycleOf(files: FeedFile[]): number {
  const waits = files.flatMap((file) => {
    const again = file.hasOwnTime && files.find((other) => other.time > file.time && sharesSweep(other, file));
    return again ? [again.time - file.time] : [];
  });
  const median = waits.sort((a, b) => a - b)[(waits.length - 1) >> 1] ?? 0;
  return USUAL_CYCLE * Math.min(3, Math.max(1, Math.round(median / USUAL_CYCLE)));
}

/** The reflectivity that is nearest in time to a file of velocity, at one of its elevations. */
function companionOf(file: FeedFile, files: FeedFile[]): FeedFile | undefined {
  const lag = ({ time }: FeedFile): number => Math.abs(time - file.time);
  const isCompanion = (other: FeedFile): boolean =>
    !!other.holds?.reflectivity && !other.holds.velocity && lag(other) < COMPANION_LAG && sharesSweep(other, file);
  const misfit = (other: FeedFile): number => lag(other) + (covers(other, file) ? 0 : 1);
  return files.filter(isCompanion).sort((a, b) => misfit(a) - misfit(b))[0];
}
