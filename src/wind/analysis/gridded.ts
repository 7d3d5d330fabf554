import type { Lattice } from './lattice.js';

/** A pair of numbers, such as u and v, at each node of a lattice. */
export class Gridded {
  readonly values: Float32Array;

  constructor(readonly lattice: Lattice) {
    this.values = new Float32Array(2 * lattice.nodes);
  }

  /** Interpolates among the nodes that there are around a point, and says whether there are any. */
  sample(x: number, y: number, level: number, pair: Float64Array): boolean {
    const { lattice, values } = this;
    const across = (x - lattice.west) / lattice.step;
    const up = (y - lattice.south) / lattice.step;
    const column = Math.floor(across);
    const row = Math.floor(up);
    const rung = level / lattice.rise;
    let first = 0;
    let second = 0;
    let total = 0;
    for (let corner = 0; corner < 4; corner++) {
      const stack = lattice.stackAt(column + (corner & 1), row + (corner >> 1));
      if (!stack) continue;
      const weight = (corner & 1 ? across - column : column + 1 - across) * (corner >> 1 ? up - row : row + 1 - up);
      const above = rung < stack.lowest ? 0 : (rung < stack.highest ? rung : stack.highest - 1e-9) - stack.lowest;
      const at = 2 * (stack.first + (above | 0));
      const share = above - (above | 0);
      first += weight * (values[at] + share * (values[at + 2] - values[at]));
      second += weight * (values[at + 1] + share * (values[at + 3] - values[at + 1]));
      total += weight;
    }
    pair[0] = first / total;
    pair[1] = second / total;
    return total > 0;
  }

  /** The same field on a lattice with the same `rise` and half the step. */
  onto(lattice: Lattice): Gridded {
    const carried = new Gridded(lattice);
    this.lattice.transfer('spread', this.values, lattice, carried.values, 2);
    return carried;
  }
}
