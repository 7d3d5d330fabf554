import { radians } from '../radar/angles.js';
import type { Site } from '../radar/volume.js';

const DAY_MS = 86_400_000;
const YEAR_DAYS = 365.2422;
/** Days from a December solstice to the start of 1970. */
const SINCE_SOLSTICE = 10;
const OBLIQUITY = radians(23.44);

/** Whether the sun is below the horizon. This leaves out the equation of time, so it may be a quarter hour off. */
export function isNight({ longitude, latitude }: Site, time: number): boolean {
  const days = time / DAY_MS;
  const declination = -OBLIQUITY * Math.cos((2 * Math.PI * (days + SINCE_SOLSTICE)) / YEAR_DAYS);
  const sinceMidnight = 2 * Math.PI * days + radians(longitude);
  return Math.tan(radians(latitude)) * Math.tan(declination) < Math.cos(sinceMidnight);
}
