// What one radar sees.
import { farRange, gateRange, rayFinder } from '../../radar/grid.js';
import type { PolarGrid, Site } from '../../radar/volume.js';
import { beamHeight, groundDistance, slantRange } from '../beam.js';
import { heightTolerance } from '../gate-finder.js';
import { trace, type Inside } from './contour.js';
import type { Region } from './polygons.js';
import { placeShapes } from './shapes.js';
import { fan } from './wedges.js';

/** Rays blocked from the start keep a stub, or the outline would touch itself at the site. */
const SHORTEST_RAY = 100;

/** A sweep on the ground. All lengths are ground distances. */
export interface Footprint {
  grid: PolarGrid;
  near: number;
  far: number;
  /** For each ray, where terrain ends it, or `far`. */
  ends: number[];
}

/** Says whether a radar measures at a place and height. */
export type Sight = (azimuth: number, distance: number, height: number) => boolean;

export function footprint(site: Site, grid: PolarGrid, firstBlockedGates?: number[]): Footprint {
  const onGround = (range: number): number => groundDistance(site.altitude, grid.elevation, Math.max(0, range));
  const [start, far] = [onGround(gateRange(grid, -0.5)), onGround(farRange(grid))];
  const near = start < SHORTEST_RAY ? 0 : start;
  const endAt = (gate: number): number => Math.min(far, Math.max(SHORTEST_RAY, onGround(gateRange(grid, gate - 0.5))));
  return {
    grid,
    near,
    far,
    ends: Array.from(grid.azimuths, (_, ray) => endAt(firstBlockedGates?.[ray] ?? grid.gates)),
  };
}

export function sweepCoverage(site: Site, { grid, near, ends }: Footprint): Region {
  return placeShapes(
    site,
    fan(grid.azimuths, (ray) => ({ near, far: ends[ray] })),
  );
}

export function sweepShadows(site: Site, { grid, far, ends }: Footprint): Region {
  return placeShapes(
    site,
    fan(grid.azimuths, (ray) => ({ near: ends[ray], far })),
  );
}

/** Whether a place is under a gate that terrain leaves. */
export function underSweep({ grid, near, ends }: Footprint): Inside {
  const findRay = rayFinder(grid.azimuths);
  return (azimuth, distance) => distance >= near && distance < (ends[findRay(azimuth % 360)] ?? 0);
}

/** A radar measures where one of its sweeps passes within `tolerance`: by default, as far as `Winds.at` looks. */
export function sightOf({ altitude }: Site, footprints: Footprint[], tolerance?: number): Sight {
  const sweeps = footprints.map((each) => ({ grid: each.grid, far: each.far, isUnder: underSweep(each) }));
  return (azimuth, distance, height) =>
    sweeps.some(({ grid, far, isUnder }) => {
      if (distance >= far) return false;
      const range = slantRange(altitude, grid.elevation, distance);
      const apart = Math.abs(beamHeight(altitude, grid.elevation, range) - height);
      return apart <= (tolerance ?? heightTolerance(grid, range)) && isUnder(azimuth, distance);
    });
}

export function farthest(footprints: Footprint[]): number {
  return Math.max(...footprints.map(({ far }) => far));
}

export function heightCoverage(site: Site, footprints: Footprint[], height: number, tolerance?: number): Region {
  const sees = sightOf(site, footprints, tolerance);
  return placeShapes(
    site,
    trace(farthest(footprints), (azimuth, distance) => sees(azimuth, distance, height)),
  );
}

/** Where sweeps would measure at a height but for the terrain. */
export function heightShadows(site: Site, footprints: Footprint[], height: number, tolerance?: number): Region {
  const sees = sightOf(site, footprints, tolerance);
  const wouldSee = sightOf(
    site,
    footprints.map(({ grid }) => footprint(site, grid)),
    tolerance,
  );
  const isShaded: Inside = (azimuth, distance) =>
    wouldSee(azimuth, distance, height) && !sees(azimuth, distance, height);
  return placeShapes(site, trace(farthest(footprints), isShaded));
}
