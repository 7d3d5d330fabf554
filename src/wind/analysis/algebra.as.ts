// The analysis's inner loops, in AssemblyScript. algebra.ts is their interface, and lays out the memory.
export { factorise, invert, multiplyRows, solve, whiten } from './assembly/cholesky';
export { addCovarianceRow, covaryWithCells, weighHeight } from './assembly/covariance';

/** Gives the address of that many bytes, all 0. Call it once. */
export function reserve(bytes: i32): usize {
  const pagesInUse = memory.size();
  memory.grow((bytes >> 16) + 1);
  return pagesInUse << 16;
}
