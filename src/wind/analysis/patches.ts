import { extend, type Box } from '../plane.js';
import type { Observation } from './terms.js';

/** Cells further away than this many cell widths say nothing more. */
const REACH = 25;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** A part of the plane that is solved on its own. */
export interface Patch {
  /** Together these tile the whole plane. */
  box: Box;
  cells: Observation[];
  /** The box around its cells. */
  bounds: Box;
}

/** Cuts the plane into patches with equal numbers of cells, `most` or fewer. */
export function splitIntoPatches(
  cells: Observation[],
  most: number,
  box: Box = [-Infinity, -Infinity, Infinity, Infinity],
): Patch[] {
  const bounds: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of cells) extend(bounds, x, y);
  const count = Math.ceil(cells.length / most);
  if (count <= 1) return [{ box, cells, bounds }];

  const axis = bounds[2] - bounds[0] > bounds[3] - bounds[1] ? 0 : 1;
  const along = (cell: Observation): number => (axis === 0 ? cell.x : cell.y);
  const sorted = cells.toSorted((a, b) => along(a) - along(b));
  const cut = Math.round((cells.length * (count >> 1)) / count);
  const edge = along(sorted[cut]);
  return [
    ...splitIntoPatches(sorted.slice(0, cut), most, box.with(axis + 2, edge) as Box),
    ...splitIntoPatches(sorted.slice(cut), most, box.with(axis, edge) as Box),
  ];
}

/**
 * Picks `count` cells: nearly all in and beside a box, and ever fewer further out. One radar shows the wind across its
 * beam only through cells at other azimuths, so distant ones matter, though a sample of them will do.
 */
export function cellsAround(box: Box, patches: Patch[], cellWidth: number, count: number): Observation[] {
  const cells: Observation[] = [];
  const ranks: number[] = [];
  let lot = 0;
  for (const patch of patches) {
    if (gap(box, ...patch.bounds) > REACH * cellWidth) continue;
    for (const cell of patch.cells) {
      // The golden ratio's multiples fall more evenly than random numbers do.
      lot = (lot + GOLDEN_RATIO) % 1;
      cells.push(cell);
      ranks.push(lot * (cellWidth + gap(box, cell.x, cell.y, cell.x, cell.y)) ** 2);
    }
  }
  const worst = new Float64Array(ranks).sort()[count] ?? Infinity;
  return cells.filter((_, index) => ranks[index] < worst);
}

/** The distance between two boxes. */
export function gap(box: Box, west: number, south: number, east: number, north: number): number {
  return Math.sqrt(Math.max(0, box[0] - east, west - box[2]) ** 2 + Math.max(0, box[1] - north, south - box[3]) ** 2);
}
