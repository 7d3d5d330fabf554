// Web Mercator as MapLibre has it: x east and y south, 0 to 1 over one world. Other copies lie at x ± 1.
import { EARTH_RADIUS } from '../../geo/beam.js';
import { degrees, radians } from '../../radar/angles.js';
import type { Site } from '../../radar/volume.js';

/** Of the sphere that MapLibre draws. */
export const GLOBE_RADIUS = 6_371_008.8;
const HIGHEST_LATITUDE = 85.051;

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function mercatorX(longitude: number): number {
  return longitude / 360 + 0.5;
}

export function mercatorY(latitude: number): number {
  const clamped = Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, latitude));
  return 0.5 - Math.asinh(Math.tan(radians(clamped))) / (2 * Math.PI);
}

export function longitudeOf(x: number): number {
  return (x - 0.5) * 360;
}

export function latitudeOf(y: number): number {
  return degrees(Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)));
}

/** Writes the point of MapLibre's unit globe, whose y is north and z passes through longitude 0. */
export function writeSpherePoint(x: number, y: number, target: Float64Array | number[], offset: number): void {
  const growth = Math.exp((0.5 - y) * 2 * Math.PI);
  const cosLatitude = (2 * growth) / (growth * growth + 1);
  const longitude = (x - 0.5) * 2 * Math.PI;
  target[offset] = Math.sin(longitude) * cosLatitude;
  target[offset + 1] = (growth * growth - 1) / (growth * growth + 1);
  target[offset + 2] = Math.cos(longitude) * cosLatitude;
}

/** Holds all that is within a ground distance of a site. */
export function boxAround({ longitude, latitude }: Site, distance: number): Box {
  const arc = (1.01 * distance) / EARTH_RADIUS; // 1% covers the ellipsoid's departure from a sphere
  const sine = Math.sin(arc) / Math.cos(radians(latitude));
  const halfWidth = sine < 1 ? degrees(Math.asin(sine)) : 180;
  return {
    left: mercatorX(longitude - halfWidth),
    top: mercatorY(latitude + degrees(arc)),
    right: mercatorX(longitude + halfWidth),
    bottom: mercatorY(latitude - degrees(arc)),
  };
}

export function overlapOf(a: Box, b: Box): Box | undefined {
  const left = Math.max(a.left, b.left);
  const top = Math.max(a.top, b.top);
  const right = Math.min(a.right, b.right);
  const bottom = Math.min(a.bottom, b.bottom);
  return left < right && top < bottom ? { left, top, right, bottom } : undefined;
}
