// The one place that knows addresses in the WebAssembly module. test/wind/plain-analysis.ts has the same in plain code.
import { instantiate } from '../../radar/wasm.js';
import wasm from './algebra.generated.js';

type Address = number;

/** As assembly/ describes them. */
// prettier-ignore
interface Routines {
  memory: WebAssembly.Memory;
  reserve(bytes: number): Address;
  factorise(matrix: Address, size: number): void;
  solve(factor: Address, size: number, vector: Address): void;
  invert(factor: Address, size: number, work: Address): void;
  whiten(factor: Address, size: number, rows: Address, count: number): void;
  multiplyRows(rows: Address, count: number, twoRows: Address, size: number, results: Address): void;
  weighHeight(heights: Address, count: number, height: number, depth: number, results: Address): void;
  covaryWithCells(
    cells: Address, size: number, count: number, results: Address, apart: number, x: number, y: number, length: number,
    layered: number, rotational: number, divergent: number, inflowEast: number, inflowNorth: number,
  ): void;
  addCovarianceRow(
    covariances: Address, apart: number, weights: Address, count: number, east: number, north: number, row: Address,
  ): void;
}

/** The routines work on this many rows and columns at a time. */
export const BLOCK = 4;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Doubles, row by row. */
export class Matrix {
  readonly start: Address;

  constructor(
    readonly values: Float64Array,
    readonly columns: number,
  ) {
    this.start = values.byteOffset;
  }

  row(row: number): Float64Array {
    return this.values.subarray(row * this.columns, (row + 1) * this.columns);
  }

  get(row: number, column: number): number {
    return this.values[row * this.columns + column];
  }

  set(row: number, column: number, value: number): void {
    this.values[row * this.columns + column] = value;
  }

  /** The dot product of two of its rows. */
  dot(first: number, second: number): number {
    return dot(this.row(first), this.row(second));
  }
}

export function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}

/** The rows of a table of cells. `inflow` is the gradient of the rain along the beam. */
export const CELL_ROWS = ['x', 'y', 'east', 'north', 'inflow', 'activity', 'height'] as const;

/** The wind of one scale at one place: its length in metres, and the variances of its parts in m²/s². */
export interface LocalScale {
  x: number;
  y: number;
  length: number;
  layered: number;
  rotational: number;
  divergent: number;
  /** The variance of the flow toward rain, times the rain's gradient. */
  inflowEast: number;
  inflowNorth: number;
}

/** Fast operations on the matrices that it hands out. K is positive definite, and L its Cholesky factor: K = L Lᵀ. */
export class Algebra {
  private readonly routines = instantiate<Routines>(wasm);
  private readonly start: Address;
  private next: Address;

  /** `capacity` is the number of doubles in all matrices together. */
  constructor(capacity: number) {
    this.next = this.start = this.routines.reserve(BYTES * capacity);
  }

  /** A matrix of unknown contents, with spare rows below for the routines to run into. `columns` fills whole blocks. */
  matrix(rows: number, columns: number): Matrix {
    const values = new Float64Array(this.routines.memory.buffer, this.next, (rows + BLOCK) * columns);
    this.next += values.byteLength;
    return new Matrix(values, columns);
  }

  /** Takes back every matrix. */
  clear(): void {
    this.next = this.start;
  }

  /** Replaces the lower triangle of K by L. */
  factorise(matrix: Matrix): void {
    this.routines.factorise(address(matrix), matrix.columns);
  }

  /** Replaces the first row of `vector`, b, by K⁻¹b. */
  solve(factor: Matrix, vector: Matrix): void {
    this.routines.solve(address(factor), factor.columns, address(vector));
  }

  /** Replaces L by the lower triangle of K⁻¹. `work` is as large as L. */
  invert(factor: Matrix, work: Matrix): void {
    this.routines.invert(address(factor), factor.columns, address(work));
  }

  /** Replaces each of the first `count` rows, b, by L⁻¹b. */
  whiten(factor: Matrix, rows: Matrix, count: number): void {
    this.routines.whiten(address(factor), factor.columns, address(rows), count);
  }

  /** Writes to `products` the dot products of `count` rows, from `first` on, with each of the two rows of `pair`. */
  multiply(rows: Matrix, first: number, count: number, pair: Matrix, products: Matrix): void {
    this.routines.multiplyRows(address(rows, first), count, address(pair), rows.columns, address(products));
  }

  /**
   * Writes to a part of the two rows of `covariances` those of u and of v with the first `count` cells, as if all were
   * at one height. Each part is as long as a row of `cells`.
   */
  covary(scale: LocalScale, cells: Matrix, count: number, covariances: Matrix, part: number): void {
    // prettier-ignore
    this.routines.covaryWithCells(
      address(cells), cells.columns, count, address(covariances, 0, part * cells.columns), covariances.columns,
      scale.x, scale.y, scale.length, scale.layered, scale.rotational, scale.divergent, scale.inflowEast, scale.inflowNorth,
    );
  }

  /** Writes to a part of a row of `weights` the share of each cell's covariance that remains at a height. */
  weigh(height: number, depth: number, cells: Matrix, count: number, weights: Matrix, row: number, part: number): void {
    const heights = address(cells, CELL_ROWS.indexOf('height'));
    this.routines.weighHeight(heights, count, height, depth, address(weights, row, part * cells.columns));
  }

  /**
   * Adds to the first `count` entries of a row the covariances of the wind in a direction: those of u and v, times a
   * row of `weights`, summed over all their parts.
   */
  addAlong(
    { east, north }: { east: number; north: number },
    covariances: Matrix,
    [weights, weightRow]: [Matrix, number],
    [target, row]: [Matrix, number],
    count: number,
  ): void {
    for (let column = 0; column < covariances.columns; column += target.columns) {
      const [source, shares] = [address(covariances, 0, column), address(weights, weightRow, column)];
      this.routines.addCovarianceRow(source, covariances.columns, shares, count, east, north, address(target, row));
    }
  }
}

function address({ start, columns }: Matrix, row = 0, column = 0): Address {
  return start + BYTES * (row * columns + column);
}
