import type { Cell } from '../cells.js';
import { padded } from './cholesky.js';

/** The wind is a sum over three scales, each with a length in cell widths and a depth in metres. */
export const SCALES = [
  { length: 15, depth: 3000 },
  { length: 5, depth: 1500 },
  { length: 1.5, depth: 700 },
];

/**
 * A prior is a list of variances in m²/s². Each scale has three in a row, for a part that changes only with height,
 * a rotational part and a divergent part. Then come the flow toward rain, and the two parts of a cell's own error.
 */
export type Prior = Float64Array;
export const [LAYERED, ROTATIONAL, DIVERGENT, PARTS] = [0, 1, 2, 3];
export const INFLOW = PARTS * SCALES.length;
export const CELL_ERROR = INFLOW + 1;
export const SAMPLING_ERROR = INFLOW + 2;
export const TERMS = INFLOW + 3;

/** The flow toward rain changes with height as this scale does. */
const INFLOW_SCALE = 1;
/** No cell is believed to better than 0.03 m/s, which also keeps the matrices far from singular. */
const LEAST_ERROR_VARIANCE = 1e-3;

/** A place on the plane, with the gradient of the smoothed rain there. */
export interface Place {
  x: number;
  y: number;
  rainEast: number;
  rainNorth: number;
}

export type Observation = Cell & Place;

/** What multiplies the prior's `CELL_ERROR`: a cell that varies much inside also strays further from a smooth wind. */
export function roughness({ variance }: Cell): number {
  return variance;
}

/** What multiplies the prior's `SAMPLING_ERROR`: few gates give a poor mean, even when they happen to agree. */
export function sparseness({ variance, gates }: Cell): number {
  return (variance + 1) / gates;
}

/** The covariances of the wind anywhere with the radial velocities of some cells. */
export class Covariance {
  /** The side of the cells' matrix. */
  readonly size: number;
  /** From `lookFrom`, at `[scale * size + cell]`: the covariances of u and v with the cell, were it at their height. */
  readonly east: Float64Array;
  readonly north: Float64Array;
  private readonly columns: Record<'x' | 'y' | 'height' | 'east' | 'north' | 'inflow', Float64Array>;

  constructor(
    readonly cells: Observation[],
    private readonly cellWidth: number,
  ) {
    this.size = padded(cells.length);
    this.east = new Float64Array(SCALES.length * this.size);
    this.north = new Float64Array(SCALES.length * this.size);
    const column = (of: (cell: Observation) => number): Float64Array => new Float64Array(cells.map(of));
    this.columns = {
      x: column(({ x }) => x),
      y: column(({ y }) => y),
      height: column(({ height }) => height),
      east: column(({ east }) => east),
      north: column(({ north }) => north),
      inflow: column(({ east, north, rainEast, rainNorth }) => east * rainEast + north * rainNorth),
    };
  }

  /** The cells' radial velocities, padded to `size`. */
  radials(): Float64Array {
    return new Float64Array(this.size).map((_, cell) => this.cells[cell]?.radial ?? 0);
  }

  /** Fills `east` and `north` for a place. */
  lookFrom(place: Place, prior: Prior): void {
    for (let scale = 0; scale < SCALES.length; scale++) this.fillScale(place, prior, scale, this.cells.length);
  }

  /** Fills `weights`, laid out as `east` is, with how much of each covariance remains at a height. */
  weighHeights(height: number, weights: Float64Array): void {
    const heights = this.columns.height;
    SCALES.forEach(({ depth }, scale) => {
      for (let cell = 0; cell < heights.length; cell++) {
        weights[scale * this.size + cell] = verticalCorrelation(height - heights[cell], depth);
      }
    });
  }

  /** Fills the lower triangle of `matrix` with the covariances among the cells, their own errors left out. */
  fillMatrix(prior: Prior, matrix: Float64Array): void {
    const { size, cells, east, north } = this;
    const heights = this.columns.height;
    matrix.fill(0, 0, size * size);
    SCALES.forEach(({ depth }, scale) => {
      const isAbsent = prior.subarray(PARTS * scale, PARTS * (scale + 1)).every((variance) => variance === 0);
      if (isAbsent && !(scale === INFLOW_SCALE && prior[INFLOW] > 0)) return;
      for (let row = 0; row < cells.length; row++) {
        const { east: rowEast, north: rowNorth, height } = cells[row];
        this.fillScale(cells[row], prior, scale, row + 1);
        for (let cell = 0, at = scale * size; cell <= row; cell++, at++) {
          const level = rowEast * east[at] + rowNorth * north[at];
          matrix[row * size + cell] += level * verticalCorrelation(height - heights[cell], depth);
        }
      }
    });
  }

  /** Adds the cells' own errors to the diagonal of `matrix`. */
  addErrors(prior: Prior, matrix: Float64Array): void {
    for (let row = 0; row < this.size; row++) {
      const cell = this.cells[row];
      const variance = cell ? prior[CELL_ERROR] * roughness(cell) + prior[SAMPLING_ERROR] * sparseness(cell) : 0;
      matrix[row * this.size + row] += LEAST_ERROR_VARIANCE + variance;
    }
  }

  /**
   * The stream function and the velocity potential have covariances ∝ q = 1 / (1 + |d|² / 4), for an offset d in the
   * scale's lengths. The wind's are then q² (I − q d dᵀ) if divergent, and q² (I − q |d|² I + q d dᵀ) if rotational.
   */
  private fillScale(place: Place, prior: Prior, scale: number, count: number): void {
    const { x, y, east, north, inflow } = this.columns;
    const { x: placeX, y: placeY } = place;
    const { east: toEast, north: toNorth } = this;
    const perLength = 1 / (SCALES[scale].length * this.cellWidth);
    const layered = prior[PARTS * scale + LAYERED];
    const rotational = prior[PARTS * scale + ROTATIONAL];
    const divergent = prior[PARTS * scale + DIVERGENT];
    const rainEast = scale === INFLOW_SCALE ? prior[INFLOW] * place.rainEast : 0;
    const rainNorth = scale === INFLOW_SCALE ? prior[INFLOW] * place.rainNorth : 0;
    for (let cell = 0, at = scale * this.size; cell < count; cell++, at++) {
      const dx = (placeX - x[cell]) * perLength;
      const dy = (placeY - y[cell]) * perLength;
      const squared = dx * dx + dy * dy;
      const q = 4 / (4 + squared);
      const alongBeam = layered + q * q * (divergent + rotational * (1 - q * squared));
      const alongOffset = q * q * q * (rotational - divergent) * (dx * east[cell] + dy * north[cell]);
      toEast[at] = alongBeam * east[cell] + alongOffset * dx + rainEast * inflow[cell];
      toNorth[at] = alongBeam * north[cell] + alongOffset * dy + rainNorth * inflow[cell];
    }
  }
}

/** The variance of u plus that of v, before any cell is known. */
export function priorVariance({ rainEast, rainNorth }: Place, prior: Prior): number {
  let variance = prior[INFLOW] * (rainEast ** 2 + rainNorth ** 2);
  for (let term = 0; term < INFLOW; term++) variance += 2 * prior[term];
  return variance;
}

/** The same for eddies below the smallest scale: half of its own, as variance goes with size^(2/3) (Kolmogorov). */
export function unresolvedVariance(prior: Prior): number {
  const smallest = PARTS * (SCALES.length - 1);
  return prior[smallest + ROTATIONAL] + prior[smallest + DIVERGENT];
}

function verticalCorrelation(rise: number, depth: number): number {
  return (2 * depth * depth) / (2 * depth * depth + rise * rise);
}
