import { radians } from '../radar/angles.js';
import { DEFAULT_BEAM_WIDTH, gateAt, rayFinder } from '../radar/grid.js';
import type { PolarGrid, Site } from '../radar/volume.js';
import { beamHeight, slantRange } from './beam.js';
import type { GroundPolar } from './locate.js';

const LEAST_HEIGHT_TOLERANCE = 300;

/** Where a sweep passes over a place. */
export interface GateHit {
  /** Into the sweep's fields. */
  index: number;
  range: number;
  height: number;
}

/** Gives the gate of a sweep that lies over a place, if there is one. */
export function gateFinder(site: Site, grid: PolarGrid): (place: GroundPolar) => GateHit | undefined {
  const findRay = rayFinder(grid.azimuths);
  return ({ azimuth, distance }) => {
    const range = slantRange(site.altitude, grid.elevation, distance);
    const gate = gateAt(grid, range);
    const ray = gate < 0 ? -1 : findRay(azimuth);
    if (ray < 0) return undefined;
    return { index: ray * grid.gates + gate, range, height: beamHeight(site.altitude, grid.elevation, range) };
  };
}

/** How far above or below its centre a beam still speaks for the air: 300 m, or its width if that is more. */
export function heightTolerance(grid: PolarGrid, range: number): number {
  return Math.max(LEAST_HEIGHT_TOLERANCE, range * radians(grid.beamWidth ?? DEFAULT_BEAM_WIDTH));
}
