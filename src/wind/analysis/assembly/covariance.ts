// Each loop takes two cells at a time, and so may do one more than `count`.
import { addProduct, at, pair } from './doubles';

/**
 * The covariances of u and v at a place with the radial velocity of each cell, for one scale and at the cell's height.
 * `cells` holds x, y, east, north, inflow and activity in rows of `size`; `results` gets u's, and v's `apart` further on.
 *
 * The stream function and the velocity potential have covariances ∝ q = 1 / (1 + |d|² / 4), for an offset d in the
 * scale's lengths. The wind's are then q² (I − q d dᵀ) if divergent, and q² (I − q |d|² I + q d dᵀ) if rotational,
 * each times the cell's activity. The strength of the flow toward rain has the covariance q².
 */
// prettier-ignore
export function covaryWithCells(
  cells: usize, size: i32, count: i32, results: usize, apart: i32,
  x: f64, y: f64, length: f64, layered: f64, rotational: f64, divergent: f64, inflowEast: f64, inflowNorth: f64,
): void {
  const placeX = f64x2.splat(x), placeY = f64x2.splat(y), perLength = f64x2.splat(1 / length), four = f64x2.splat(4);
  const everywhere = f64x2.splat(layered), turning = f64x2.splat(rotational);
  const sum = f64x2.splat(rotational + divergent), excess = f64x2.splat(rotational - divergent);
  const towardEast = f64x2.splat(inflowEast), towardNorth = f64x2.splat(inflowNorth);
  for (let cell = 0; cell < count; cell += 2) {
    const dx = f64x2.mul(f64x2.sub(placeX, pair(cells, cell)), perLength);
    const dy = f64x2.mul(f64x2.sub(placeY, pair(cells, size + cell)), perLength);
    const east = pair(cells, 2 * size + cell), north = pair(cells, 3 * size + cell);
    const squared = addProduct(f64x2.mul(dx, dx), dy, dy);
    const q = f64x2.div(four, f64x2.add(four, squared)), q2 = f64x2.mul(q, q);
    const inflow = f64x2.mul(q2, pair(cells, 4 * size + cell)), eddies = f64x2.mul(q2, pair(cells, 5 * size + cell));
    const alongBeam = addProduct(everywhere, eddies, f64x2.sub(sum, f64x2.mul(turning, f64x2.mul(q, squared))));
    const alongOffset = f64x2.mul(f64x2.mul(eddies, q), f64x2.mul(excess, addProduct(f64x2.mul(dx, east), dy, north)));
    v128.store(at(results, cell), addProduct(addProduct(f64x2.mul(alongBeam, east), alongOffset, dx), towardEast, inflow));
    v128.store(at(results, apart + cell), addProduct(addProduct(f64x2.mul(alongBeam, north), alongOffset, dy), towardNorth, inflow));
  }
}

/** For each cell, the share of a covariance that remains at a height: 1 / (1 + Δz² / 2 depth²). */
export function weighHeight(heights: usize, count: i32, height: f64, depth: f64, results: usize): void {
  const level = f64x2.splat(height);
  const spread = f64x2.splat(2 * depth * depth);
  for (let cell = 0; cell < count; cell += 2) {
    const rise = f64x2.sub(level, pair(heights, cell));
    v128.store(at(results, cell), f64x2.div(spread, addProduct(spread, rise, rise)));
  }
}

/** Adds to `row` the covariances of the wind along (east, north), given those of u and v and their `weights`. */
// prettier-ignore
export function addCovarianceRow(
  covariances: usize, apart: i32, weights: usize, count: i32, east: f64, north: f64, row: usize,
): void {
  const ofU = f64x2.splat(east), ofV = f64x2.splat(north);
  for (let cell = 0; cell < count; cell += 2) {
    const along = addProduct(f64x2.mul(ofU, pair(covariances, cell)), ofV, pair(covariances, apart + cell));
    v128.store(at(row, cell), addProduct(pair(row, cell), along, pair(weights, cell)));
  }
}
