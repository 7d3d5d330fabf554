import type { EchoMap } from '../echo-map.js';
import type { Box } from '../plane.js';

/** Levels lie 230 m apart at sea level and 640 m apart at 10 km, where only distant, wide beams reach. */
const LEVEL_BASE = -1500;
const LEVEL_SCALE = 3;
/** Stacks are indexed in square blocks with a side of 2⁴, so that the empty part of the plane costs next to nothing. */
const BLOCK_BITS = 4;
const BLOCK_MASK = (1 << BLOCK_BITS) - 1;

/** The vertical coordinate of all lattices. */
export function levelOf(height: number): number {
  return Math.sqrt(Math.max(0, height - LEVEL_BASE)) / LEVEL_SCALE;
}

export function heightOf(level: number): number {
  return (LEVEL_SCALE * level) ** 2 + LEVEL_BASE;
}

/** The nodes of a lattice over one place. */
export interface Stack {
  column: number;
  row: number;
  x: number;
  y: number;
  /** The levels of its lowest and highest node, in units of the lattice's `rise`. */
  lowest: number;
  highest: number;
  /** The number of its lowest node. */
  first: number;
}

/** Nodes that enclose all echo, and no others. */
export class Lattice {
  readonly nodes: number = 0;
  readonly stacks: Stack[] = [];
  readonly west: number;
  readonly south: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly blocksInRow: number;
  private readonly blocks: ((Stack | undefined)[] | undefined)[];

  /** Nodes stand `step` metres apart, and `rise` levels above each other. */
  constructor(
    echo: EchoMap,
    readonly step: number,
    readonly rise = 1,
  ) {
    this.west = echo.west;
    this.south = echo.south;
    const perTile = echo.step / step;
    this.columns = Math.ceil((echo.columns + 1) * perTile) + 1;
    this.rows = Math.ceil((echo.rows + 1) * perTile) + 1;
    this.blocksInRow = (this.columns >> BLOCK_BITS) + 1;
    this.blocks = Array.from({ length: this.blocksInRow * ((this.rows >> BLOCK_BITS) + 1) });
    // The echo speaks for half a tile around it.
    const from = (tile: number): number => Math.max(0, Math.floor((tile - 0.5) * perTile + 1e-6));
    const to = (tile: number): number => Math.ceil((tile + 1.5) * perTile - 1e-6);
    for (let tile = 0; tile < echo.top.length; tile++) {
      if (echo.bottom[tile] > echo.top[tile]) continue;
      const [across, up] = [tile % echo.columns, Math.floor(tile / echo.columns)];
      const lowest = Math.floor(levelOf(echo.bottom[tile]) / rise);
      const highest = Math.floor(levelOf(echo.top[tile]) / rise) + 1;
      for (let row = from(up); row <= to(up); row++) {
        for (let column = from(across); column <= to(across); column++) this.grow(column, row, lowest, highest);
      }
    }
    for (const stack of this.stacks) {
      stack.first = this.nodes;
      this.nodes += stack.highest - stack.lowest + 1;
    }
  }

  stackAt(column: number, row: number): Stack | undefined {
    if (column < 0 || column >= this.columns || row < 0 || row >= this.rows) return undefined;
    const block = this.blocks[(row >> BLOCK_BITS) * this.blocksInRow + (column >> BLOCK_BITS)];
    return block?.[((row & BLOCK_MASK) << BLOCK_BITS) | (column & BLOCK_MASK)];
  }

  /** The stacks in a box, without those on its east and north edges. */
  stacksIn([west, south, east, north]: Box): Stack[] {
    const index = (offset: number, count: number): number =>
      Math.max(0, Math.min(count, Math.ceil(offset / this.step)));
    const [from, to] = [west, east].map((x) => index(x - this.west, this.columns));
    const found = [];
    for (let row = index(south - this.south, this.rows); row < index(north - this.south, this.rows); row++) {
      for (let column = from; column < to; column++) {
        const stack = this.stackAt(column, row);
        if (stack) found.push(stack);
      }
    }
    return found;
  }

  /**
   * Carries values, `size` to a node, between this lattice and `finer`, which has half its step. With `'spread'` the
   * coarse values are interpolated and added to the fine ones; with `'gather'` each coarse node gains the mean of the
   * fine ones around it, under the same weights.
   */
  transfer(way: 'spread' | 'gather', coarse: Float32Array, finer: Lattice, fine: Float32Array, size: number): void {
    for (const { column, row, first, lowest, highest } of finer.stacks) {
      const weight = (column & 1 ? 0.5 : 1) * (row & 1 ? 0.5 : 1);
      const count = size * (highest - lowest + 1);
      for (let up = row >> 1; up <= (row + 1) >> 1; up++) {
        for (let across = column >> 1; across <= (column + 1) >> 1; across++) {
          // It spans all levels of the fine stacks around it.
          const corner = this.stackAt(across, up);
          if (!corner) continue;
          const start = size * (corner.first + lowest - corner.lowest);
          if (way === 'spread') addScaled(fine, size * first, coarse, start, count, weight);
          else addScaled(coarse, start, fine, size * first, count, weight / 4);
        }
      }
    }
  }

  /** The heights that some stacks span, from the bottom up, and the level of the first. */
  levelsOf(stacks: Stack[]): { lowest: number; heights: number[] } {
    const lowest = stacks.reduce((least, stack) => Math.min(least, stack.lowest), Infinity);
    const highest = stacks.reduce((most, stack) => Math.max(most, stack.highest), -Infinity);
    const heights = [];
    for (let level = lowest; level <= highest; level++) heights.push(heightOf(level * this.rise));
    return { lowest, heights };
  }

  private grow(column: number, row: number, lowest: number, highest: number): void {
    const stack = this.stackAt(column, row);
    if (stack) {
      stack.lowest = Math.min(stack.lowest, lowest);
      stack.highest = Math.max(stack.highest, highest);
      return;
    }
    const x = this.west + column * this.step;
    const added = { column, row, x, y: this.south + row * this.step, lowest, highest, first: 0 };
    const index = (row >> BLOCK_BITS) * this.blocksInRow + (column >> BLOCK_BITS);
    const block = (this.blocks[index] ??= new Array<Stack | undefined>(1 << (2 * BLOCK_BITS)));
    block[((row & BLOCK_MASK) << BLOCK_BITS) | (column & BLOCK_MASK)] = added;
    this.stacks.push(added);
  }
}

function addScaled(
  to: Float32Array,
  at: number,
  from: Float32Array,
  start: number,
  count: number,
  weight: number,
): void {
  for (let index = 0; index < count; index++) to[at + index] += weight * from[start + index];
}
