import { beamHeight, groundDistance, slantRange } from '../geo/beam.js';
import { heightTolerance } from '../geo/gate-finder.js';
import { farRange, gateAt, gateRange } from '../radar/grid.js';
import type { PolarGrid } from '../radar/volume.js';
import { WIND_FIELDS, type SweepWinds } from '../wind/winds.js';

/** Whether a sweep speaks for the air at a height anywhere along its beam. */
export function reachesHeight(altitude: number, grid: PolarGrid, height: number): boolean {
  for (let gate = 0; gate < grid.gates; gate++) {
    const range = gateRange(grid, gate);
    if (Math.abs(beamHeight(altitude, grid.elevation, range) - height) <= heightTolerance(grid, range)) return true;
  }
  return false;
}

/** One radar's winds at a height above sea level: in each cell, those of the nearest sweep that has any. */
export function sliceOf(altitude: number, sweeps: SweepWinds[], height: number): SweepWinds {
  const longest = sweeps.map(({ grid }) => grid).reduce((a, b) => (farRange(b) > farRange(a) ? b : a));
  const grid = { ...longest, elevation: 0, azimuths: longest.azimuths.slice() };
  const rays = grid.azimuths.length;
  const empty = (): Float32Array => new Float32Array(rays * grid.gates).fill(NaN);
  const slice: SweepWinds = { grid, u: empty(), v: empty(), qi: empty() };
  const names = WIND_FIELDS.filter((name) => sweeps.some((sweep) => sweep[name]));
  const targets = names.map((name) => (slice[name] ??= empty()));

  for (let gate = 0; gate < grid.gates; gate++) {
    const beams = beamsNear(altitude, sweeps, groundDistance(altitude, 0, gateRange(grid, gate)), height);
    for (let ray = 0; ray < rays; ray++) {
      for (const { sweep, cell } of beams) {
        const index = Math.floor(((ray + 0.5) / rays) * sweep.grid.azimuths.length) * sweep.grid.gates + cell;
        if (Number.isNaN(sweep.u[index])) continue;
        names.forEach((name, field) => (targets[field][ray * grid.gates + gate] = sweep[name]?.[index] ?? NaN));
        break;
      }
    }
  }
  return slice;
}

/** The sweeps that pass near enough to a height at a ground distance, nearest first, each with its cell there. */
function beamsNear(
  altitude: number,
  sweeps: SweepWinds[],
  distance: number,
  height: number,
): { sweep: SweepWinds; cell: number }[] {
  const beams = sweeps.flatMap((sweep) => {
    const range = slantRange(altitude, sweep.grid.elevation, distance);
    const cell = gateAt(sweep.grid, range);
    const apart = Math.abs(beamHeight(altitude, sweep.grid.elevation, range) - height);
    return cell >= 0 && apart <= heightTolerance(sweep.grid, range) ? [{ sweep, cell, apart }] : [];
  });
  return beams.sort((a, b) => a.apart - b.apart);
}
