/** Rows are worked on four at a time, which keeps their sums in registers. */
const BLOCK = 4;

/** A count of rows or columns, rounded up to whole blocks. */
export function padded(count: number): number {
  return BLOCK * Math.ceil(count / BLOCK);
}

/** Replaces the lower triangle of a positive definite matrix K by L, where K = L Lᵀ. `size` is `padded`. */
export function factorise(matrix: Float64Array, size: number): void {
  for (let block = 0; block < size; block += BLOCK) {
    substitute(matrix, size, matrix, block * size, 0, block);
    for (let row = block; row < block + BLOCK; row++) {
      for (let column = block; column <= row; column++) {
        const rest = matrix[row * size + column] - dot(matrix, row * size, matrix, column * size, column);
        matrix[row * size + column] = column < row ? rest / matrix[column * size + column] : Math.sqrt(rest);
      }
    }
  }
}

/** Replaces each of the first `count` rows b by L⁻¹b. `rows` has room for `padded(count)` of them. */
export function whiten(factor: Float64Array, size: number, rows: Float64Array, count: number): void {
  for (let block = 0; block < count; block += BLOCK) substitute(factor, size, rows, block * size, 0, size);
}

/** Gives K⁻¹b. */
export function solve(factor: Float64Array, size: number, vector: Float64Array): Float64Array {
  const result = vector.slice();
  for (let row = 0; row < size; row++) {
    result[row] = (result[row] - dot(factor, row * size, result, 0, row)) / factor[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    const value = (result[row] /= factor[row * size + row]);
    for (let column = 0; column < row; column++) result[column] -= factor[row * size + column] * value;
  }
  return result;
}

/** Replaces L by the lower triangle of K⁻¹. `work` is as large as the matrix. */
export function invert(factor: Float64Array, size: number, work: Float64Array): void {
  work.fill(0, 0, size * size);
  for (let row = 0; row < size; row++) work[row * size + row] = 1;
  for (let block = 0; block < size; block += BLOCK) substitute(factor, size, work, block * size, block, size);
  for (let block = 0; block < size; block += BLOCK) {
    for (let column = 0; column < block + BLOCK; column += 2) {
      multiply(work, block * size, work, column * size, size, block, size);
      for (let row = 0; row < BLOCK; row++) {
        factor[(block + row) * size + column] = products[row];
        factor[(block + row) * size + column + 1] = products[BLOCK + row];
      }
    }
  }
}

export function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += a[aStart + at] * b[bStart + at];
  return sum;
}

/** Forward substitution of the four rows from `start`, over the columns `from` to `to`. They are 0 before `from`. */
function substitute(
  factor: Float64Array,
  size: number,
  rows: Float64Array,
  start: number,
  from: number,
  to: number,
): void {
  for (let column = from; column < to; column += 2) {
    multiply(rows, start, factor, column * size, size, from, column);
    const pivot = column * size + column;
    const firstScale = 1 / factor[pivot];
    const secondScale = 1 / factor[pivot + size + 1];
    for (let row = 0, at = start + column; row < BLOCK; row++, at += size) {
      const first = (rows[at] = (rows[at] - products[row]) * firstScale);
      rows[at + 1] = (rows[at + 1] - products[BLOCK + row] - first * factor[pivot + size]) * secondScale;
    }
  }
}

const products = new Float64Array(2 * BLOCK);

/** Puts in `products` the dot products of four rows of `a` with two rows of `b`, over the columns `from` to `to`. */
// prettier-ignore
function multiply(a: Float64Array, aStart: number, b: Float64Array, bStart: number, size: number, from: number, to: number): void {
  let p0 = 0, p1 = 0, p2 = 0, p3 = 0, q0 = 0, q1 = 0, q2 = 0, q3 = 0;
  for (let at = from; at < to; at++) {
    // `| 0` spares the engine its checks for overflow.
    const i = (aStart + at) | 0, j = (bStart + at) | 0;
    const a0 = a[i], a1 = a[(i + size) | 0], a2 = a[(i + 2 * size) | 0], a3 = a[(i + 3 * size) | 0];
    const p = b[j], q = b[(j + size) | 0];
    p0 += a0 * p; p1 += a1 * p; p2 += a2 * p; p3 += a3 * p;
    q0 += a0 * q; q1 += a1 * q; q2 += a2 * q; q3 += a3 * q;
  }
  products[0] = p0; products[1] = p1; products[2] = p2; products[3] = p3;
  products[4] = q0; products[5] = q1; products[6] = q2; products[7] = q3;
}
