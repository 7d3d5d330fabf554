import { Algebra, BLOCK, CELL_ROWS, type Matrix } from './algebra.js';
import { cellVariance, localScale, SCALES, type Observation, type Place, type Prior } from './terms.js';

/** The most cells that are solved together, and the most rows that `whitened` takes. */
export const MOST_CELLS = 256;
/** The most heights that `windsAt` and `explainedAt` take. */
const MOST_HEIGHTS = 64;
const EAST = { east: 1, north: 0 };
const NORTH = { east: 0, north: 1 };

let spareMemory: Algebra | undefined;

/** Room for the matrices of one solver at a time. Analyses that run at once each get their own. */
export function solverMemory(): Algebra {
  const memory = spareMemory ?? new Algebra(MOST_CELLS * (2 * MOST_CELLS + SCALES.length * MOST_HEIGHTS + 128));
  spareMemory = undefined;
  return memory;
}

/** Keeps it for the next analysis. If it were collected, the engine would drop the fast code of all that calls it. */
export function releaseSolverMemory(memory: Algebra): void {
  spareMemory = memory;
}

/**
 * Statistical interpolation of one set of cells. K is the covariance matrix of their radial velocities y, L its
 * Cholesky factor, and k holds the covariances of y with the wind at some place.
 */
export class Solver {
  /** α = K⁻¹y, in its first row. */
  readonly alpha: Matrix;
  private readonly table: Matrix;
  /** K, then L, then perhaps K⁻¹: always the lower triangle. */
  private readonly square: Matrix;
  private readonly rows: Matrix;
  /** For u and for v, the horizontal part of k, scale after scale. */
  private readonly horizontal: Matrix;
  /** For each height, the vertical part of k, scale after scale. */
  private readonly vertical: Matrix;
  /** The number of cells, rounded up to whole blocks. */
  private readonly size: number;

  /** It takes over `algebra` from the solver before it. */
  constructor(
    private readonly algebra: Algebra,
    readonly cells: Observation[],
    readonly cellWidth: number,
  ) {
    const size = (this.size = BLOCK * Math.ceil(cells.length / BLOCK));
    algebra.clear();
    this.table = algebra.matrix(CELL_ROWS.length, size);
    this.alpha = algebra.matrix(1, size);
    this.square = algebra.matrix(size, size);
    this.rows = algebra.matrix(MOST_CELLS, size);
    this.horizontal = algebra.matrix(2, SCALES.length * size);
    this.vertical = algebra.matrix(MOST_HEIGHTS, SCALES.length * size);
    this.table.values.fill(0);
    CELL_ROWS.forEach((name, row) => cells.forEach((cell, column) => this.table.set(row, column, cell[name])));
  }

  /** K without the cells' own errors. It lasts until the next call of this or `condition`. */
  windCovariance(prior: Prior): Matrix {
    this.square.values.fill(0);
    for (let row = 0; row < this.cells.length; row++) {
      const cell = this.cells[row];
      this.covaryHorizontally(cell, prior, row + 1);
      this.covaryVertically(cell.height, 0, row + 1);
      this.algebra.addAlong(cell, this.horizontal, [this.vertical, 0], [this.square, row], row + 1);
    }
    return this.square;
  }

  /** Finds L and α under a prior. All that follows needs them. */
  condition(prior: Prior): void {
    const covariance = this.windCovariance(prior);
    for (let row = 0; row < this.size; row++) {
      const cell = this.cells.at(row);
      covariance.set(row, row, covariance.get(row, row) + (cell ? cellVariance(cell, prior) : 1));
      this.alpha.set(0, row, cell?.radial ?? 0);
    }
    this.algebra.factorise(covariance);
    this.algebra.solve(covariance, this.alpha);
  }

  /** K⁻¹. It takes the place of L. */
  inverse(): Matrix {
    this.algebra.invert(this.square, this.rows);
    return this.square;
  }

  /** L⁻¹b for each of some vectors b, which are given by their entry for each cell. Row dot row is then bᵀK⁻¹b. */
  whitened(vectors: ((cell: Observation) => number)[]): Matrix {
    const { rows, cells } = this;
    rows.values.fill(0, 0, vectors.length * this.size);
    vectors.forEach((entry, row) => cells.forEach((cell, column) => rows.set(row, column, entry(cell))));
    this.algebra.whiten(this.square, rows, vectors.length);
    return rows;
  }

  /** Chooses the heights of `windsAt`. It shares its memory with `prepareExplained`, so each undoes the other. */
  prepareWinds(heights: number[]): void {
    const { vertical, size } = this;
    const alpha = this.alpha.values;
    for (let row = 0; row < heights.length; row++) {
      this.covaryVertically(heights[row], row, size);
      const weights = vertical.row(row);
      for (let part = 0; part < weights.length; part += size) {
        for (let cell = 0; cell < size; cell++) weights[part + cell] *= alpha[cell];
      }
    }
  }

  /** The most likely wind, kᵀα, over a place: u and v in turn, at `count` of the heights from `first` on. */
  windsAt(place: Place, prior: Prior, first: number, count: number): Float64Array {
    this.covaryHorizontally(place, prior, this.size);
    this.algebra.multiply(this.vertical, first, count, this.horizontal, this.rows);
    return this.rows.values;
  }

  /** Chooses the heights of `explainedAt`. */
  prepareExplained(heights: number[]): void {
    for (let row = 0; row < heights.length; row++) this.covaryVertically(heights[row], row, this.size);
  }

  /** The variance of u and v that the cells explain, kᵀK⁻¹k, over a place, at heights chosen as in `windsAt`. */
  explainedAt(place: Place, prior: Prior, first: number, count: number): number[] {
    const { algebra, horizontal, vertical, rows, size } = this;
    this.covaryHorizontally(place, prior, size);
    rows.values.fill(0, 0, 2 * count * size);
    for (let level = 0; level < count; level++) {
      algebra.addAlong(EAST, horizontal, [vertical, first + level], [rows, 2 * level], size);
      algebra.addAlong(NORTH, horizontal, [vertical, first + level], [rows, 2 * level + 1], size);
    }
    algebra.whiten(this.square, rows, 2 * count);
    const variances = [];
    for (let row = 0; row < 2 * count; row += 2) variances.push(rows.dot(row, row) + rows.dot(row + 1, row + 1));
    return variances;
  }

  private covaryHorizontally(place: Place, prior: Prior, count: number): void {
    for (let scale = 0; scale < SCALES.length; scale++) {
      this.algebra.covary(localScale(place, prior, scale, this.cellWidth), this.table, count, this.horizontal, scale);
    }
  }

  private covaryVertically(height: number, row: number, count: number): void {
    SCALES.forEach(({ depth }, scale) =>
      this.algebra.weigh(height, depth, this.table, count, this.vertical, row, scale),
    );
  }
}
