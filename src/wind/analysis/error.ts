import type { Detail } from './detail.js';
import { Gridded } from './gridded.js';
import type { Lattice, Stack } from './lattice.js';
import { EAST_EAST, EAST_NORTH, NORTH_NORTH, SQUARES, SUMS_SIZE, type ResidualSums } from './residuals.js';

// The two factors were fitted to what neighbouring radars measured in three storms; docs/methods.md has the result.
/** The part of the first pass's own variance that counts. The residuals stand for the rest. */
const BROAD_FACTOR = 0.55;
/** Eddies across a single beam have this many times the variance of the residuals along it. */
const EDDY_FACTOR = 3.5;
/** A direction is half seen by beams of this weight, in full sweeps. */
const HALF_SEEN = 0.1;
/** The prior's eddies count as residuals of this weight, and so stand in where there are none. */
const PRIOR_WEIGHT = 0.05;
/** The residuals of a level count this much in the next. */
const FADING = 0.6;

/**
 * The squared errors of the broad wind and of the eddies in it, which follow the weather. Where the gates scatter much
 * about the broad wind, the air is full of eddies, and the part of them that lies across the beams is error.
 * `expected` holds the two variances that the first pass gave, and `lattice` is that of its winds.
 */
export function localVariances(expected: Gridded, lattice: Lattice, detail: Detail): Gridded {
  const sums = new Float32Array(SUMS_SIZE * lattice.nodes);
  lattice.transfer('gather', sums, detail.winds.lattice, detail.residuals, SUMS_SIZE);
  const variances = new Gridded(lattice);
  const pair = new Float64Array(2);
  for (const stack of lattice.stacks) {
    spreadVertically(sums, stack);
    for (let level = stack.lowest, node = stack.first; level <= stack.highest; level++, node++) {
      expected.sample(stack.x, stack.y, level, pair);
      const at = SUMS_SIZE * node;
      const weight = sums[at + EAST_EAST] + sums[at + NORTH_NORTH];
      const scatter = (Math.max(0, sums[at + SQUARES]) + PRIOR_WEIGHT * pair[1]) / (weight + PRIOR_WEIGHT);
      // The weight of the beams in the direction that they see least: the smaller eigenvalue of Σ b bᵀ.
      const excess = (sums[at + EAST_EAST] - sums[at + NORTH_NORTH]) / 2;
      const across = Math.max(0, weight / 2 - Math.sqrt(excess * excess + sums[at + EAST_NORTH] ** 2));
      variances.values[2 * node] = BROAD_FACTOR * pair[0];
      variances.values[2 * node + 1] = (EDDY_FACTOR * scatter * HALF_SEEN) / (HALF_SEEN + across);
    }
  }
  return variances;
}

/** A pass up and a pass down add to each level the sums of all others, times `FADING` to the power of their distance. */
function spreadVertically(sums: ResidualSums, { first, lowest, highest }: Stack): void {
  const [bottom, top] = [SUMS_SIZE * first, SUMS_SIZE * (first + highest - lowest)];
  for (let at = bottom; at < top; at++) sums[at + SUMS_SIZE] += FADING * sums[at];
  for (let at = top - 1; at >= bottom; at--) sums[at] = (1 - FADING ** 2) * sums[at] + FADING * sums[at + SUMS_SIZE];
}
