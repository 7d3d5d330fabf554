import type { Stack } from './lattice.js';
import {
  EAST_EAST,
  EAST_NORTH,
  EASTWARD,
  NORTH_NORTH,
  NORTHWARD,
  SQUARES,
  SUMS_SIZE,
  type ResidualSums,
} from './residuals.js';

/** The variance of a full sweep's error, as a share of that of the eddies. */
export const SWEEP_NOISE = 0.3;
/** The correlation of the eddies between neighbouring levels, where the sweeps disagree and where they agree. */
const [SHALLOW, DEEP] = [0.35, 0.95];

/** For each level of a stack: a symmetric 2 × 2 matrix, and a vector. No stack has more than 64 levels. */
const eliminated = new Float64Array(5 * 64);

/**
 * The correlation between neighbouring levels of a stack. It follows the share of the residuals that one wind for all
 * heights explains: a vortex is deep, and the eddies of even rain are shallow.
 */
export function correlationIn({ first, lowest, highest }: Stack, sums: ResidualSums): number {
  let eastEast = SWEEP_NOISE;
  let eastNorth = 0;
  let northNorth = SWEEP_NOISE;
  let eastward = 0;
  let northward = 0;
  let squares = 0;
  for (let at = SUMS_SIZE * first, top = SUMS_SIZE * (first + highest - lowest); at <= top; at += SUMS_SIZE) {
    eastEast += sums[at + EAST_EAST];
    eastNorth += sums[at + EAST_NORTH];
    northNorth += sums[at + NORTH_NORTH];
    eastward += sums[at + EASTWARD];
    northward += sums[at + NORTHWARD];
    squares += sums[at + SQUARES];
  }
  const explained =
    (northNorth * eastward ** 2 - 2 * eastNorth * eastward * northward + eastEast * northward ** 2) /
    (eastEast * northNorth - eastNorth ** 2);
  return SHALLOW + (DEEP - SHALLOW) * (explained / Math.max(explained, squares) || 0);
}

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
  correlation: number,
  winds: Float32Array,
): void {
  const top = highest - lowest;
  const coupling = correlation / (1 - correlation * correlation);
  const squared = coupling * coupling;
  const trust = 1 / SWEEP_NOISE;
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
