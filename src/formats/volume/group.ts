// Sorts parts into volumes. Files seldom say which volume they belong to, so it goes by place, time and elevation.
import { wrap180 } from '../../radar/angles.js';
import type { Site } from '../../radar/volume.js';
import { MOMENTS, type Part, type Scan } from '../format.js';

const MINUTE = 60_000;
/** The longest wait from the start of one scan to the next within a volume. */
const LONGEST_PAUSE = 5 * MINUTE;
const LONGEST_VOLUME = 15 * MINUTE;
/** In degrees; about 200 m. */
const SAME_PLACE = 0.002;
const SAME_ELEVATION = 0.08;
/** How many of the latest volumes may still be under way when a part starts. */
const OVERLAPPING = 4;

type Placed = Partial<Site> & Pick<Site, 'longitude' | 'latitude'>;

export function hasPosition(site: Partial<Site>): site is Placed {
  const { longitude = NaN, latitude = NaN } = site;
  return Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90 && (longitude !== 0 || latitude !== 0);
}

export function isSameSite(a: Partial<Site>, b: Partial<Site>): boolean {
  if (!hasPosition(a) || !hasPosition(b)) return a.name === b.name;
  return Math.hypot(wrap180(a.longitude - b.longitude), a.latitude - b.latitude) < SAME_PLACE;
}

/** True for one turn of the antenna found in two files. */
export function isSameScan(a: Scan, b: Scan): boolean {
  return Math.abs(a.time - b.time) <= 2000 && isSameElevation(a, b);
}

/** The parts of each volume. Radars come in the order given, and each one's volumes by time. */
export function groupParts<Each extends Part>(parts: Each[]): Each[][] {
  const radars: Each[][] = [];
  for (const part of parts) {
    const radar = radars.find(([first]) => isSameSite(first.site, part.site));
    if (radar) radar.push(part);
    else radars.push([part]);
  }
  return radars.flatMap(splitByTime);
}

/**
 * True if one radar's groups can be taken as one volume that comes back to a few of its elevations. Only a caller's
 * word can tell that from the start of the next volume.
 */
export function isOneVolume(groups: Part[][]): boolean {
  const [first, ...later] = groups.map(scansOf);
  if (later.length === 0) return true;
  const parts = groups.flat();
  const all = scansOf(parts);
  const repeated = later.flat().filter((scan) => first.some((other) => repeats(scan, other)));
  const isBrief = lastTime(all) - firstTime(all) <= LONGEST_VOLUME;
  return isBrief && !parts.some((part) => part.standsAlone) && repeated.length <= all.length / 4;
}

function splitByTime<Each extends Part>(parts: Each[]): Each[][] {
  const volumes: Each[][] = [];
  const startOf = ({ volumeStart, scans }: Part): number => volumeStart ?? firstTime(scans);
  for (const part of parts.toSorted((a, b) => startOf(a) - startOf(b))) {
    const latest = volumes.at(-1);
    const home = volumes.slice(-OVERLAPPING).findLast((volume) => belongsTo(volume, part));
    if (home) home.push(part);
    else if (latest && continues(latest, part)) latest.push(part);
    else volumes.push([part]);
  }
  return volumes;
}

/** True if the part says that it is of this volume, or holds one of its scans. */
function belongsTo(volume: Part[], part: Part): boolean {
  if (part.volumeStart !== undefined) return part.volumeStart === volume[0].volumeStart;
  return volume.some(({ scans }) => scans.some((scan) => part.scans.some((other) => isSameScan(scan, other))));
}

/** A volume goes on until the radar pauses, or measures again what it has measured. */
function continues(volume: Part[], part: Part): boolean {
  if ([part, volume[0]].some((each) => each.standsAlone || each.volumeStart !== undefined)) return false;
  const scans = scansOf(volume);
  return (
    firstTime(part.scans) - lastTime(scans) < LONGEST_PAUSE &&
    lastTime(part.scans) - firstTime(scans) < LONGEST_VOLUME &&
    !part.scans.some((scan) => scans.some((other) => repeats(scan, other)))
  );
}

/** A Doppler scan does not repeat a reflectivity scan at its elevation: it completes it. */
function repeats(a: Scan, b: Scan): boolean {
  const mainMoment = (scan: Scan): string | undefined => MOMENTS.find((name) => scan[name]);
  return isSameElevation(a, b) && mainMoment(a) !== undefined && mainMoment(a) === mainMoment(b);
}

function isSameElevation(a: Scan, b: Scan): boolean {
  return Math.abs(a.elevation - b.elevation) < SAME_ELEVATION;
}

function scansOf(parts: Part[]): Scan[] {
  return parts.flatMap((part) => part.scans);
}

function firstTime(scans: Scan[]): number {
  return scans.reduce((first, { time }) => Math.min(first, time), Infinity);
}

function lastTime(scans: Scan[]): number {
  return scans.reduce((last, { time }) => Math.max(last, time), -Infinity);
}
