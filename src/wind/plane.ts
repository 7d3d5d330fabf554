import { EARTH_RADIUS } from '../geo/beam.js';
import { ECCENTRICITY_SQUARED } from '../geo/ellipsoid.js';
import { projector } from '../geo/position.js';
import { radians, wrap180 } from '../radar/angles.js';
import { QvapError } from '../radar/errors.js';
import { farRange } from '../radar/grid.js';
import type { Site, Volume } from '../radar/volume.js';

const ECCENTRICITY = Math.sqrt(ECCENTRICITY_SQUARED);
/** Mercator's scale runs away beyond this latitude. */
const POLAR_LATITUDE = 88;

/** A Mercator map in metres, true to scale at its origin. It keeps angles, and its y axis is north everywhere. */
export interface Plane {
  x: (longitude: number) => number;
  y: (latitude: number) => number;
  /** The plane's metres for each metre on the ground. */
  scaleAt: (y: number) => number;
}

export function planeAt(origin: Pick<Site, 'longitude' | 'latitude'>): Plane {
  const radius = EARTH_RADIUS * Math.cos(radians(origin.latitude));
  const originY = isometricLatitude(origin.latitude);
  return {
    x: (longitude) => radius * radians(wrap180(longitude - origin.longitude)),
    y: (latitude) => radius * (isometricLatitude(latitude) - originY),
    scaleAt: (y) => (radius / EARTH_RADIUS) * Math.cosh(y / radius + originY),
  };
}

function isometricLatitude(latitude: number): number {
  const sine = Math.sin(radians(latitude));
  return Math.atanh(sine) - ECCENTRICITY * Math.atanh(ECCENTRICITY * sine);
}

/** A beam's path on a plane: at ground distance d it is over `x + d * (dx + d * ddx)`, and likewise for y. */
export interface Track {
  x: number;
  y: number;
  dx: number;
  dy: number;
  ddx: number;
  ddy: number;
}

/** The echo's motion in m/s, and the moment at which a plane shows it, in ms since 1970. */
export interface Drift {
  u: number;
  v: number;
  moment: number;
}

/** A volume on a plane. */
export interface PlacedVolume extends Volume {
  /** The site's x and y. */
  origin: [number, number];
  /** For each whole degree of azimuth, the `dx`, `dy`, `ddx` and `ddy` of its track. */
  fits: number[][];
  drift: Drift;
  reach: number;
}

/** The range of a volume's longest sweep. */
export function reachOf({ sweeps }: Volume): number {
  return Math.max(...sweeps.map((sweep) => Math.max(sweep.gateSpacing, farRange(sweep))));
}

/** Whether all that a radar sees lies far enough from the poles. */
export function fitsOnPlane(volume: Volume): boolean {
  return radians(POLAR_LATITUDE - Math.abs(volume.site.latitude)) * EARTH_RADIUS >= reachOf(volume);
}

/** Fits a parabola to the geodesic at each whole degree, which saves projecting every gate. */
export function placeVolume(volume: Volume, plane: Plane, drift: Drift = { u: 0, v: 0, moment: 0 }): PlacedVolume {
  const { site } = volume;
  const reach = reachOf(volume);
  if (!fitsOnPlane(volume)) {
    throw new QvapError('invalid-input', `${site.name}: only the method qvap works this near to a pole`);
  }
  const project = projector(site);
  const [x, y] = [plane.x(site.longitude), plane.y(site.latitude)];
  const meanSlope = (azimuth: number, distance: number): number[] => {
    const [longitude, latitude] = project(azimuth, distance);
    return [(plane.x(longitude) - x) / distance, (plane.y(latitude) - y) / distance];
  };
  const fits = Array.from({ length: 360 }, (_, azimuth) => {
    const [[midX, midY], [endX, endY]] = [meanSlope(azimuth, reach / 2), meanSlope(azimuth, reach)];
    return [2 * midX - endX, 2 * midY - endY, (2 * (endX - midX)) / reach, (2 * (endY - midY)) / reach];
  });
  return { ...volume, origin: [x, y], fits, drift, reach };
}

/** Where the air that a beam saw at `time` has drifted to. */
export function trackAt({ origin, fits, drift }: PlacedVolume, azimuth: number, time: number): Track {
  const seconds = (drift.moment - time) / 1000;
  const whole = Math.floor(azimuth);
  const [before, after] = [fits[whole], fits[(whole + 1) % 360]];
  const term = (index: number): number => before[index] + (azimuth - whole) * (after[index] - before[index]);
  const [x, y] = [origin[0] + drift.u * seconds, origin[1] + drift.v * seconds];
  return { x, y, dx: term(0), dy: term(1), ddx: term(2), ddy: term(3) };
}

/** West, south, east and north, in a plane's metres. */
export type Box = [number, number, number, number];

/** The box around all that the radars can see. */
export function boundsOf(volumes: PlacedVolume[]): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const volume of volumes) {
    const { reach, sweeps } = volume;
    const times = sweeps.map(({ time }) => time);
    for (const time of new Set([Math.min(...times), Math.max(...times)])) {
      for (let azimuth = 0; azimuth < 360; azimuth++) {
        const { x, y, dx, dy, ddx, ddy } = trackAt(volume, azimuth, time);
        extend(box, x + reach * (dx + reach * ddx), y + reach * (dy + reach * ddy));
      }
    }
  }
  return box;
}

export function extend(box: Box, x: number, y: number): void {
  box[0] = Math.min(box[0], x);
  box[1] = Math.min(box[1], y);
  box[2] = Math.max(box[2], x);
  box[3] = Math.max(box[3], y);
}
