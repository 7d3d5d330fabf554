import type { Stack } from './lattice.js';
import { EAST_EAST, EAST_NORTH, EASTWARD, NORTH_NORTH, NORTHWARD, SUMS_SIZE, type ResidualSums } from './residuals.js';

/** How the wind of one small scale varies. */
export interface Eddies {
  /** Between neighbouring levels. */
  correlation: number;
  /** The variance of a full sweep's error, as a share of that of the eddies. */
  noise: number;
}

/** For each level of a stack: a symmetric 2 × 2 matrix, and a vector. No stack has more than 64 levels. */
const eliminated = new Float64Array(5 * 64);

/**
 * Adds to `winds` the eddies that best explain the residuals in one stack.
 *
 * Each level's wind w is the one below it times ρ, plus something new. The most likely winds then solve the
 * block-tridiagonal system (d I + Σ b bᵀ / noise) wₖ − c (wₖ₋₁ + wₖ₊₁) = Σ r b / noise, with c = ρ / (1 − ρ²) and
 * d = 1 + c ρ for each neighbour.
 */
export function solveColumn(
  { first, lowest, highest }: Stack,
  sums: ResidualSums,
  { correlation, noise }: Eddies,
  winds: Float32Array,
): void {
  const top = highest - lowest;
  const coupling = correlation / (1 - correlation * correlation);
  const squared = coupling * coupling;
  const trust = 1 / noise;
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let u = 0;
  let v = 0;

  // Upward: each level's wind and covariance if the level above it were calm.
  for (let level = 0, at = SUMS_SIZE * first; level <= top; level++, at += SUMS_SIZE) {
    const diagonal = 1 + coupling * correlation * (level > 0 && level < top ? 2 : 1);
    const eastEast = diagonal + trust * sums[at + EAST_EAST] - squared * uu;
    const eastNorth = trust * sums[at + EAST_NORTH] - squared * uv;
    const northNorth = diagonal + trust * sums[at + NORTH_NORTH] - squared * vv;
    const eastward = trust * sums[at + EASTWARD] + coupling * u;
    const northward = trust * sums[at + NORTHWARD] + coupling * v;
    const perDeterminant = 1 / (eastEast * northNorth - eastNorth * eastNorth);
    eliminated[5 * level] = uu = northNorth * perDeterminant;
    eliminated[5 * level + 1] = uv = -eastNorth * perDeterminant;
    eliminated[5 * level + 2] = vv = eastEast * perDeterminant;
    eliminated[5 * level + 3] = u = uu * eastward + uv * northward;
    eliminated[5 * level + 4] = v = uv * eastward + vv * northward;
  }

  // Downward: with that covariance G, each wind gains c G wₖ₊₁.
  u = v = 0;
  for (let level = top, at = 5 * top; level >= 0; level--, at -= 5) {
    const nextU = eliminated[at + 3] + coupling * (eliminated[at] * u + eliminated[at + 1] * v);
    v = eliminated[at + 4] + coupling * (eliminated[at + 1] * u + eliminated[at + 2] * v);
    u = nextU;
    winds[2 * (first + level)] += u;
    winds[2 * (first + level) + 1] += v;
  }
}
