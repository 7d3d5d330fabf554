import { instantiate } from '../../radar/wasm.js';
import wasm from './solver.generated.js';
import {
  cellVariance,
  DIVERGENT,
  INFLOW,
  INFLOW_SCALE,
  LAYERED,
  PARTS,
  ROTATIONAL,
  SCALES,
  type Observation,
  type Place,
  type Prior,
} from './terms.js';

/** The most cells that are solved together, and the most rows that `whiten` takes. */
export const MOST_CELLS = 256;
/** The most heights that `weighHeights` takes. */
const MOST_HEIGHTS = 80;

type Routine =
  | 'reserve'
  | 'factorise'
  | 'whiten'
  | 'solve'
  | 'invert'
  | 'multiplyRows'
  | 'covaryWithCells'
  | 'weighHeight'
  | 'addCovarianceRow';
/** They take numbers and addresses, as assembly/ describes. */
type Routines = Record<Routine, (...values: number[]) => number> & { memory: WebAssembly.Memory };

/** Lengths in doubles. The routines work on four rows at a time, and may run that far past the last. */
const BUFFERS = {
  columns: 6 * MOST_CELLS,
  alpha: MOST_CELLS,
  covariances: 2 * SCALES.length * MOST_CELLS,
  weights: (MOST_HEIGHTS + 4) * SCALES.length * MOST_CELLS,
  matrix: MOST_CELLS ** 2,
  rows: MOST_CELLS ** 2,
};

/** The linear algebra of one set of cells at a time. K is their covariance matrix, and y their radial velocities. */
export class Solver {
  cells: Observation[] = [];
  /** The length of a row: the number of cells, rounded up to a multiple of 4. */
  size = 0;
  /** `matrix` holds a lower triangle, and `alpha` K⁻¹y. `rows` is the caller's to fill for `whiten`. */
  readonly buffers = {} as Record<keyof typeof BUFFERS, Float64Array>;
  private readonly routines = instantiate<Routines>(wasm);

  constructor(readonly cellWidth: number) {
    let address = this.routines.reserve(8 * Object.values(BUFFERS).reduce((sum, length) => sum + length));
    for (const name of Object.keys(BUFFERS) as (keyof typeof BUFFERS)[]) {
      this.buffers[name] = new Float64Array(this.routines.memory.buffer, address, BUFFERS[name]);
      address += 8 * BUFFERS[name];
    }
  }

  load(cells: Observation[]): void {
    const size = (this.size = 4 * Math.ceil(cells.length / 4));
    const columns = this.buffers.columns.fill(0);
    this.cells = cells;
    cells.forEach(({ x, y, east, north, rainEast, rainNorth, height }, cell) => {
      [x, y, east, north, east * rainEast + north * rainNorth, height].forEach(
        (value, column) => (columns[column * size + cell] = value),
      );
    });
  }

  /** Puts in `matrix` the covariances of the wind among the cells, without the cells' own errors. */
  fillMatrix(prior: Prior): void {
    const { size, cells, routines } = this;
    const { matrix, covariances, rows } = this.buffers;
    const [target, source, weights] = [matrix.byteOffset, covariances.byteOffset, rows.byteOffset];
    matrix.fill(0, 0, size * size);
    SCALES.forEach(({ depth }, scale) => {
      const hasInflow = scale === INFLOW_SCALE && prior[INFLOW] > 0;
      if (!hasInflow && prior.subarray(PARTS * scale, PARTS * (scale + 1)).every((variance) => variance === 0)) return;
      cells.forEach((cell, row) => {
        this.covary(cell, prior, scale, row + 1);
        this.weigh(cell.height, depth, row + 1, weights);
        routines.addCovarianceRow(
          source + 8 * scale * size,
          SCALES.length * size,
          weights,
          row + 1,
          cell.east,
          cell.north,
          target + 8 * row * size,
        );
      });
    });
  }

  /** Puts K's Cholesky factor L in `matrix`, and fills `alpha`. */
  factorise(prior: Prior): void {
    const { size, cells } = this;
    const { matrix, alpha } = this.buffers;
    this.fillMatrix(prior);
    for (let row = 0; row < size; row++) {
      matrix[row * size + row] += row < cells.length ? cellVariance(cells[row], prior) : 1;
      alpha[row] = row < cells.length ? cells[row].radial : 0;
    }
    this.routines.factorise(matrix.byteOffset, size);
    this.routines.solve(matrix.byteOffset, size, alpha.byteOffset);
  }

  /** Replaces L by K⁻¹. */
  invert(): void {
    this.routines.invert(this.buffers.matrix.byteOffset, this.size, this.buffers.rows.byteOffset);
  }

  /** Replaces each of the first `count` of `rows`, b, by L⁻¹b. */
  whiten(count: number): void {
    this.routines.whiten(this.buffers.matrix.byteOffset, this.size, this.buffers.rows.byteOffset, count);
  }

  /** The dot product of two of `rows`. */
  dot(first: number, second: number): number {
    const { size } = this;
    const { rows } = this.buffers;
    let sum = 0;
    for (let cell = 0; cell < size; cell++) sum += rows[first * size + cell] * rows[second * size + cell];
    return sum;
  }

  /** Sets the heights that `windsAt` and `covariancesAt` number. The first needs `withAlpha`, the second not. */
  weighHeights(heights: number[], withAlpha: boolean): void {
    const { size } = this;
    const { weights, alpha } = this.buffers;
    for (let row = 0; row < SCALES.length * heights.length; row++) {
      const height = heights[Math.floor(row / SCALES.length)];
      this.weigh(height, SCALES[row % SCALES.length].depth, size, weights.byteOffset + 8 * row * size);
      if (withAlpha) for (let cell = 0; cell < size; cell++) weights[row * size + cell] *= alpha[cell];
    }
  }

  /** Puts at the start of `rows` the most likely wind, kᵀK⁻¹y, at `count` heights from `first`: u and v in turn. */
  windsAt(place: Place, prior: Prior, first: number, count: number): void {
    const { weights, covariances, rows } = this.buffers;
    const length = SCALES.length * this.size;
    for (let scale = 0; scale < SCALES.length; scale++) this.covary(place, prior, scale, this.size);
    this.routines.multiplyRows(
      weights.byteOffset + 8 * first * length,
      count,
      covariances.byteOffset,
      length,
      rows.byteOffset,
    );
  }

  /** Puts in `rows` the covariances k of the wind with the cells, at `count` heights from `first`: u and v in turn. */
  covariancesAt(place: Place, prior: Prior, first: number, count: number): void {
    const { size } = this;
    const { weights, covariances, rows } = this.buffers;
    rows.fill(0, 0, 2 * count * size);
    for (let scale = 0; scale < SCALES.length; scale++) {
      this.covary(place, prior, scale, size);
      const source = covariances.byteOffset + 8 * scale * size;
      for (let row = 0; row < 2 * count; row++) {
        const level = weights.byteOffset + 8 * ((first + (row >> 1)) * SCALES.length + scale) * size;
        this.routines.addCovarianceRow(
          source,
          SCALES.length * size,
          level,
          size,
          1 - (row & 1),
          row & 1,
          rows.byteOffset + 8 * row * size,
        );
      }
    }
  }

  /** Fills one scale's part of `covariances`, which has a row for u and one for v, for the first `count` cells. */
  private covary({ x, y, rainEast, rainNorth }: Place, prior: Prior, scale: number, count: number): void {
    const { size } = this;
    const { columns, covariances } = this.buffers;
    const inflow = scale === INFLOW_SCALE ? prior[INFLOW] : 0;
    const parts = PARTS * scale;
    // prettier-ignore
    this.routines.covaryWithCells(
      columns.byteOffset, size, count, covariances.byteOffset + 8 * scale * size, SCALES.length * size,
      x, y, SCALES[scale].length * this.cellWidth,
      prior[parts + LAYERED], prior[parts + ROTATIONAL], prior[parts + DIVERGENT], inflow * rainEast, inflow * rainNorth,
    );
  }

  private weigh(height: number, depth: number, count: number, target: number): void {
    this.routines.weighHeight(this.buffers.columns.byteOffset + 8 * 5 * this.size, count, height, depth, target);
  }
}
