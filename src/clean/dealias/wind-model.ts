import type { Cell } from './cells.js';

// What winds are like before any is seen, as standard deviations in m/s and scales in metres.
const PROFILE = { speed: 8, gain: 0.002, depth: 6000 };
const EDDIES = { speed: 5, width: 80_000, depth: 2000 };
const FALL_SPEED = 4;
const CELL_ERROR = 2;
const GATE_ERROR = 8;

/** The covariance of two cells' radial velocities: a profile shared by the whole volume, plus eddies and falling rain. */
function covariance(a: Cell, b: Cell): number {
  const rise = Math.abs(a.height - b.height);
  const apart = Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
  const profile = usualSpeed(a) * usualSpeed(b) * Math.exp(-rise / PROFILE.depth);
  const eddies = EDDIES.speed ** 2 * Math.exp(-apart / EDDIES.width - rise / EDDIES.depth);
  return (profile + eddies) * (a.east * b.east + a.north * b.north) + FALL_SPEED ** 2 * a.up * b.up;
}

function usualSpeed({ height }: Cell): number {
  return PROFILE.speed + PROFILE.gain * Math.min(height, 8000);
}

/**
 * How a cell's velocity follows from those of `known` cells, as the next row of the covariance's Cholesky factor:
 * a weight for each known cell's surprise, and last the standard deviation that remains.
 */
export function factorRow(cell: Cell, known: Cell[], rows: Float64Array[]): Float64Array {
  const row = new Float64Array(rows.length + 1);
  let variance = covariance(cell, cell) + CELL_ERROR ** 2 + GATE_ERROR ** 2 / cell.gates;
  for (let at = 0; at < rows.length; at++) {
    row[at] = (covariance(cell, known[at]) - dot(row, rows[at], 0, at)) / rows[at][at];
    variance -= row[at] ** 2;
  }
  row[rows.length] = Math.sqrt(variance);
  return row;
}

export function dot(a: Float64Array, b: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += a[at] * b[at];
  return sum;
}
