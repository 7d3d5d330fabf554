import { degrees, radians } from '../radar/angles.js';

export const EARTH_RADIUS = 6_371_000;
/** Standard refraction bends a beam so that it runs straight over an Earth of 4/3 the radius. */
export const EFFECTIVE_RADIUS = (4 / 3) * EARTH_RADIUS;

/** Height of the beam's centre above sea level, at a slant range from an antenna at `altitude`. */
export function beamHeight(altitude: number, elevation: number, range: number): number {
  const antenna = EFFECTIVE_RADIUS + altitude;
  return Math.sqrt(range ** 2 + antenna ** 2 + 2 * range * antenna * Math.sin(radians(elevation))) - EFFECTIVE_RADIUS;
}

/** Distance at sea level from the radar to the point under the beam. */
export function groundDistance(altitude: number, elevation: number, range: number): number {
  const tilt = radians(elevation);
  return EFFECTIVE_RADIUS * Math.atan2(range * Math.cos(tilt), EFFECTIVE_RADIUS + altitude + range * Math.sin(tilt));
}

/** The inverse of `groundDistance`; infinite where a steep beam never gets that far. */
export function slantRange(altitude: number, elevation: number, distance: number): number {
  const arc = distance / EFFECTIVE_RADIUS;
  const cosine = Math.cos(radians(elevation) + arc);
  return cosine > 0 ? ((EFFECTIVE_RADIUS + altitude) * Math.sin(arc)) / cosine : Infinity;
}

/** The elevation and slant range of the beam that passes through `height` at a ground distance. */
export function beamThrough(altitude: number, distance: number, height: number): { elevation: number; range: number } {
  const arc = distance / EFFECTIVE_RADIUS;
  const along = (EFFECTIVE_RADIUS + height) * Math.sin(arc);
  const up = (EFFECTIVE_RADIUS + height) * Math.cos(arc) - (EFFECTIVE_RADIUS + altitude);
  return { elevation: degrees(Math.atan2(up, along)), range: Math.hypot(along, up) };
}
