import { AREA, EAST, HEIGHT, NOISE, NORTH, RADIAL, RUN_SIZE, X, Y, type Runs } from '../runs.js';
import type { Gridded } from './gridded.js';
import { levelOf } from './lattice.js';

/**
 * What a wind leaves unexplained around each node, as sums over the runs there: with b the beam's direction and r the
 * residual, those of b bᵀ, r b and r². A sweep that is full of echo has a weight of 1 in each stack that it crosses.
 */
export type ResidualSums = Float32Array;
export const EAST_EAST = 0;
export const EAST_NORTH = 1;
export const NORTH_NORTH = 2;
export const EASTWARD = 3;
export const NORTHWARD = 4;
export const SQUARES = 5;
export const SUMS_SIZE = 6;

/**
 * Adds each run to the 3 × 3 stacks around it, by a quadratic B-spline, at the levels below and above it. The noise of
 * the gates is no wind, so it is taken off r².
 */
export function addResiduals(sums: ResidualSums, winds: Gridded, runs: Runs): void {
  const { lattice } = winds;
  const perStep = 1 / lattice.step;
  const wind = new Float64Array(2);
  for (let run = 0; run < runs.length; run += RUN_SIZE) {
    const level = levelOf(runs[run + HEIGHT]);
    if (!winds.sample(runs[run + X], runs[run + Y], level, wind)) continue;
    const east = runs[run + EAST];
    const north = runs[run + NORTH];
    const residual = runs[run + RADIAL] - wind[0] * east - wind[1] * north;
    const eastEast = east * east;
    const eastNorth = east * north;
    const northNorth = north * north;
    const eastward = east * residual;
    const northward = north * residual;
    const square = residual * residual - runs[run + NOISE];
    const weight = Math.min(1, runs[run + AREA] * perStep * perStep);
    const across = (runs[run + X] - lattice.west) * perStep;
    const up = (runs[run + Y] - lattice.south) * perStep;
    const column = (across + 0.5) | 0;
    const row = (up + 0.5) | 0;
    const below = level | 0;
    for (let rowsOff = -1; rowsOff <= 1; rowsOff++) {
      const rowWeight = weight * spline(up - row, rowsOff);
      for (let columnsOff = -1; columnsOff <= 1; columnsOff++) {
        const stack = lattice.stackAt(column + columnsOff, row + rowsOff);
        if (!stack || below < stack.lowest || below >= stack.highest) continue;
        const stackWeight = rowWeight * spline(across - column, columnsOff);
        let share = stackWeight * (below + 1 - level);
        const start = SUMS_SIZE * (stack.first + below - stack.lowest);
        for (let at = start; at <= start + SUMS_SIZE; at += SUMS_SIZE, share = stackWeight - share) {
          sums[at + EAST_EAST] += share * eastEast;
          sums[at + EAST_NORTH] += share * eastNorth;
          sums[at + NORTH_NORTH] += share * northNorth;
          sums[at + EASTWARD] += share * eastward;
          sums[at + NORTHWARD] += share * northward;
          sums[at + SQUARES] += share * square;
        }
      }
    }
  }
}

/** The quadratic B-spline's weight for the node at −1, 0 or 1, of a point within ½ of 0. */
function spline(point: number, node: number): number {
  return node === 0 ? 0.75 - point * point : 0.5 * (0.5 + node * point) * (0.5 + node * point);
}
