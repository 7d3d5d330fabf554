// Matrices are stored row by row, and `size` is a multiple of BLOCK.
import { addProduct, at, get, pair, set } from './doubles';

/** Rows are worked on four at a time, which keeps their sums in registers. */
const BLOCK = 4;
/** The results of `multiply`: two for each row of its `a`. */
const PRODUCTS = memory.data(2 * BLOCK * 8, 16);

/** Replaces the lower triangle of a positive definite matrix K by L, where K = L Lᵀ. */
export function factorise(matrix: usize, size: i32): void {
  for (let block = 0; block < size; block += BLOCK) {
    const rows = at(matrix, block * size);
    substitute(matrix, size, rows, 0, block);
    for (let column = block; column < block + BLOCK; column++) {
      const pivotRow = at(matrix, column * size);
      multiply(rows, pivotRow, size, 0, block);
      for (let row = column; row < block + BLOCK; row++) {
        let rest = get(matrix, row * size + column) - get(PRODUCTS, 2 * (row - block));
        for (let inner = block; inner < column; inner++) rest -= get(matrix, row * size + inner) * get(pivotRow, inner);
        set(matrix, row * size + column, row == column ? Math.sqrt(rest) : rest / get(pivotRow, column));
      }
    }
  }
}

/** Replaces each of `count` rows b by L⁻¹b. Up to three rows after them change too. */
export function whiten(factor: usize, size: i32, rows: usize, count: i32): void {
  for (let block = 0; block < count; block += BLOCK) substitute(factor, size, at(rows, block * size), 0, size);
}

/** Replaces b by K⁻¹b. */
export function solve(factor: usize, size: i32, vector: usize): void {
  for (let row = 0; row < size; row++) {
    let rest = get(vector, row);
    for (let column = 0; column < row; column++) rest -= get(factor, row * size + column) * get(vector, column);
    set(vector, row, rest / get(factor, row * size + row));
  }
  for (let row = size - 1; row >= 0; row--) {
    const value = get(vector, row) / get(factor, row * size + row);
    set(vector, row, value);
    for (let column = 0; column < row; column++) {
      set(vector, column, get(vector, column) - get(factor, row * size + column) * value);
    }
  }
}

/** Replaces L by the lower triangle of K⁻¹. `work` is as large as the matrix. */
export function invert(factor: usize, size: i32, work: usize): void {
  memory.fill(work, 0, (size * size) << 3);
  for (let row = 0; row < size; row++) set(work, row * size + row, 1);
  for (let block = 0; block < size; block += BLOCK) substitute(factor, size, at(work, block * size), block, size);
  for (let block = 0; block < size; block += BLOCK) {
    for (let column = 0; column < block + BLOCK; column += 2) {
      multiply(at(work, block * size), at(work, column * size), size, block, size);
      for (let row = 0; row < BLOCK; row++) {
        v128.store(at(factor, (block + row) * size + column), pair(PRODUCTS, 2 * row));
      }
    }
  }
}

/** For each of `count` rows, writes its dot products with both of `twoRows`. */
export function multiplyRows(rows: usize, count: i32, twoRows: usize, size: i32, results: usize): void {
  for (let block = 0; block < count; block += BLOCK) {
    multiply(at(rows, block * size), twoRows, size, 0, size);
    memory.copy(at(results, 2 * block), PRODUCTS, 2 * BLOCK * 8);
  }
}

/** Forward substitution of four rows over the columns `from` to `to`. They are 0 before `from`. */
function substitute(factor: usize, size: i32, rows: usize, from: i32, to: i32): void {
  for (let column = from; column < to; column += 2) {
    const pivot = column * size + column;
    const firstScale = 1 / get(factor, pivot);
    const secondScale = 1 / get(factor, pivot + size + 1);
    multiply(rows, at(factor, column * size), size, from, column);
    for (let row = 0; row < BLOCK; row++) {
      const target = at(rows, row * size + column);
      const first = (get(target, 0) - get(PRODUCTS, 2 * row)) * firstScale;
      set(target, 0, first);
      set(target, 1, (get(target, 1) - get(PRODUCTS, 2 * row + 1) - first * get(factor, pivot + size)) * secondScale);
    }
  }
}

/** The dot products of four rows at `a` with two rows at `b`, over the columns `from` to `to`, both even. */
// prettier-ignore
function multiply(a: usize, b: usize, size: i32, from: i32, to: i32): void {
  const a1 = at(a, size), a2 = at(a1, size), a3 = at(a2, size), b1 = at(b, size);
  let p0 = f64x2.splat(0), p1 = p0, p2 = p0, p3 = p0, q0 = p0, q1 = p0, q2 = p0, q3 = p0;
  for (let byte: usize = from << 3, end: usize = to << 3; byte < end; byte += 16) {
    const p = v128.load(b + byte), q = v128.load(b1 + byte);
    let row = v128.load(a + byte);
    p0 = addProduct(p0, row, p); q0 = addProduct(q0, row, q);
    row = v128.load(a1 + byte);
    p1 = addProduct(p1, row, p); q1 = addProduct(q1, row, q);
    row = v128.load(a2 + byte);
    p2 = addProduct(p2, row, p); q2 = addProduct(q2, row, q);
    row = v128.load(a3 + byte);
    p3 = addProduct(p3, row, p); q3 = addProduct(q3, row, q);
  }
  keepTotals(0, p0, q0); keepTotals(1, p1, q1); keepTotals(2, p2, q2); keepTotals(3, p3, q3);
}

function keepTotals(row: i32, p: v128, q: v128): void {
  v128.store(at(PRODUCTS, 2 * row), f64x2.add(v128.shuffle<f64>(p, q, 0, 2), v128.shuffle<f64>(p, q, 1, 3)));
}
