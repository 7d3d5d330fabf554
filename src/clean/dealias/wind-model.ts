import type { Cell } from './cells.js';

// What winds are like before any is seen: standard deviations in m/s, and the metres over which they change.
/** The profile that the whole volume shares. Its speed grows by `gain` a metre up to `top`. */
const PROFILE = { speed: 8, gain: 0.0013, top: 8000, depth: 6000 };
const EDDIES = { speed: 5, width: 80_000, depth: 2000 };
const FALL_SPEED = 4;
/** How far a cell strays from the wind around it, and a single gate. */
const CELL_ERROR = 1.5;
const GATE_ERROR = 8;

/**
 * The radial velocities of a list of cells as a Gaussian process, in the form of its covariance's Cholesky factor.
 * Each cell's velocity is what the cells before it foretell, plus a surprise with a standard deviation of 1.
 */
export class WindModel {
  /** For each cell, the weight of each earlier cell's surprise, and last that of its own, in m/s. */
  readonly rows: number[][] = [];

  constructor(readonly cells: Cell[]) {
    for (const cell of cells) this.rows.push(this.rowOf(cell));
  }

  /** The row that another cell would have at the end of the list. */
  rowOf(cell: Cell): number[] {
    const { rows, cells } = this;
    const row = zeros(rows.length + 1);
    let variance = covariance(cell, cell) + CELL_ERROR ** 2 + GATE_ERROR ** 2 / cell.gates;
    for (let at = 0; at < rows.length; at++) {
      row[at] = (covariance(cell, cells[at]) - dot(row, rows[at], 0, at)) / rows[at][at];
      variance -= row[at] * row[at];
    }
    row[rows.length] = Math.sqrt(variance);
    return row;
  }

  /** The surprise in a cell's velocity, given those of the cells from `first` up to it. */
  surprise(at: number, velocity: number, surprises: number[], first = 0): number {
    return (velocity - dot(this.rows[at], surprises, first, at)) / this.rows[at][at];
  }
}

function covariance(a: Cell, b: Cell): number {
  const rise = Math.abs(a.height - b.height);
  const apart = Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
  const profile = usualSpeed(a) * usualSpeed(b) * decay(rise / PROFILE.depth);
  const eddies = EDDIES.speed * EDDIES.speed * decay(apart / EDDIES.width + rise / EDDIES.depth);
  return (profile + eddies) * (a.east * b.east + a.north * b.north) + FALL_SPEED * FALL_SPEED * a.up * b.up;
}

/** Nearly exp(−scales), and far quicker. As a mixture of exponentials it is still a valid correlation. */
function decay(scales: number): number {
  const root = 4 / (4 + scales);
  return root * root * root * root;
}

function usualSpeed({ height }: Cell): number {
  return PROFILE.speed + PROFILE.gain * Math.min(height, PROFILE.top);
}

/** Plain arrays are far quicker to make and copy than typed ones. −0 makes this one hold doubles from the start. */
export function zeros(length: number): number[] {
  return new Array<number>(length).fill(-0);
}

export function dot(a: number[], b: number[], from: number, to: number): number {
  // Two sums do not wait for each other.
  let even = (to - from) & 1 ? a[to - 1] * b[to - 1] : 0;
  let odd = 0;
  for (let at = from; at < to - 1; at += 2) {
    even += a[at] * b[at];
    odd += a[at + 1] * b[at + 1];
  }
  return even + odd;
}
