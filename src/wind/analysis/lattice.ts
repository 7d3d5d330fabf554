import type { EchoMap } from '../echo-map.js';
import type { Box } from '../plane.js';

/** The nodes of a lattice over one place. */
export interface Stack {
  x: number;
  y: number;
  /** The heights of its lowest and highest node, in units of the lattice's `rise`. */
  lowest: number;
  highest: number;
  /** The number of its lowest node. */
  first: number;
}

/** Nodes that enclose all echo, and no others. A field on it is an array with one value for each node. */
export class Lattice {
  readonly nodes: number = 0;
  private readonly step: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly stacks: (Stack | undefined)[];

  /** Nodes stand `tiles` tiles of `echo` apart, and `rise` metres above each other. */
  constructor(
    private readonly echo: EchoMap,
    tiles: number,
    private readonly rise: number,
  ) {
    this.step = tiles * echo.step;
    this.columns = Math.ceil(echo.columns / tiles) + 1;
    this.rows = Math.ceil(echo.rows / tiles) + 1;
    this.stacks = new Array<Stack | undefined>(this.columns * this.rows).fill(undefined);
    for (let tile = 0; tile < echo.top.length; tile++) {
      if (echo.bottom[tile] > echo.top[tile]) continue;
      const [column, row] = [Math.floor((tile % echo.columns) / tiles), Math.floor(tile / echo.columns / tiles)];
      for (let corner = 0; corner < 4; corner++) {
        this.grow(column + (corner & 1), row + (corner >> 1), echo.bottom[tile], echo.top[tile]);
      }
    }
    for (const stack of this.stacks) {
      if (!stack) continue;
      stack.first = this.nodes;
      this.nodes += stack.highest - stack.lowest + 1;
    }
  }

  /** The stacks in a box, without those on its east and north edges. */
  stacksIn([west, south, east, north]: Box): Stack[] {
    const index = (offset: number, count: number): number =>
      Math.max(0, Math.min(count, Math.ceil(offset / this.step)));
    const [from, to] = [west, east].map((x) => index(x - this.echo.west, this.columns));
    const found = [];
    for (let row = index(south - this.echo.south, this.rows); row < index(north - this.echo.south, this.rows); row++) {
      found.push(...this.stacks.slice(row * this.columns + from, row * this.columns + to));
    }
    return found.filter((stack) => stack !== undefined);
  }

  /** Interpolates fields among the nodes that there are around a point, into `values` from `offset` on. */
  sample(fields: Float32Array[], x: number, y: number, height: number, values: Float64Array, offset: number): boolean {
    const across = (x - this.echo.west) / this.step;
    const up = (y - this.echo.south) / this.step;
    const column = Math.floor(across);
    const row = Math.floor(up);
    const level = height / this.rise;
    let total = 0;
    for (let part = 0; part < fields.length; part++) values[offset + part] = 0;
    for (let corner = 0; corner < 4; corner++) {
      const stack = this.stacks[(row + (corner >> 1)) * this.columns + column + (corner & 1)];
      if (!stack) continue;
      const weight = (corner & 1 ? across - column : column + 1 - across) * (corner >> 1 ? up - row : row + 1 - up);
      const above = level < stack.lowest ? 0 : (level < stack.highest ? level : stack.highest - 1e-9) - stack.lowest;
      const node = stack.first + (above | 0);
      const share = above - (above | 0);
      for (let part = 0; part < fields.length; part++) {
        const field = fields[part];
        values[offset + part] += weight * (field[node] + share * (field[node + 1] - field[node]));
      }
      total += weight;
    }
    for (let part = 0; part < fields.length; part++) values[offset + part] /= total;
    return total > 0;
  }

  /** The heights that some stacks span, from the bottom up, and the level of the first. */
  levelsOf(stacks: Stack[]): { lowest: number; heights: number[] } {
    const lowest = stacks.reduce((least, stack) => Math.min(least, stack.lowest), Infinity);
    const highest = stacks.reduce((most, stack) => Math.max(most, stack.highest), -Infinity);
    const heights = [];
    for (let level = lowest; level <= highest; level++) heights.push(level * this.rise);
    return { lowest, heights };
  }

  private grow(column: number, row: number, bottom: number, top: number): void {
    const [lowest, highest] = [Math.floor(bottom / this.rise), Math.ceil(top / this.rise)];
    const [x, y] = [this.echo.west + column * this.step, this.echo.south + row * this.step];
    const stack = (this.stacks[row * this.columns + column] ??= { x, y, lowest, highest, first: 0 });
    stack.lowest = Math.min(stack.lowest, lowest);
    stack.highest = Math.max(stack.highest, highest);
  }
}
