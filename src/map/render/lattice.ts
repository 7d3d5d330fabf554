// Where vectors stand: a lattice fixed to the Earth, whose points stay in place as finer ones come in between.
import type { WindDisplayOptions } from '../options.js';
import { windOver, type Sheet, type WindHit } from '../sheet.js';
import { latitudeOf, longitudeOf } from './mercator.js';
import { Points } from './points.js';
import type { View } from './renderer.js';
import type { Tile } from './tiles.js';

export type WindTile = Tile<Sheet[number]>;

export interface LatticeStyle {
  /** Lattice cells along a tile's side. */
  cells: number;
  minQi: number;
  colorBy: WindDisplayOptions['colorBy'];
}

/** Calls `visit` at each cell's corner, and in a large tile at each cell's centre too. */
export function forEachLatticePoint(
  { box, isLarge }: WindTile,
  cells: number,
  visit: (x: number, y: number) => void,
): void {
  const step = (box.right - box.left) / cells;
  for (const shift of isLarge ? [0, 0.5] : [0]) {
    for (let row = shift; row < cells; row++) {
      for (let column = shift; column < cells; column++) visit(box.left + column * step, box.top + row * step);
    }
  }
}

/** One point a vector, with `u`, `v` and the value that colours it. */
export function vectorPoints(
  tile: WindTile,
  { cells, minQi, colorBy }: LatticeStyle,
  { ground, isRaised }: View,
): Points {
  const points = new Points(tile.box, (tile.isLarge ? 2 : 1) * cells * cells);
  let rowY = tile.box.top;
  forEachLatticePoint(tile, cells, (x, y) => {
    if (y !== rowY) points.endRow();
    rowY = y;
    const hit = windOver(tile.surfaces, longitudeOf(x), latitudeOf(y), minQi);
    if (!hit) return;
    const { u, v } = hit.surface.fields;
    points.add(
      x,
      y,
      isRaised ? hit.height : ground.heightAt(x, y),
      u[hit.index],
      v[hit.index],
      colorValue(hit, colorBy),
    );
  });
  return points;
}

export function colorValue({ surface: { fields }, index, height }: WindHit, colorBy: LatticeStyle['colorBy']): number {
  if (colorBy === 'height') return height;
  if (colorBy === 'speed') return Math.sqrt(fields.u[index] ** 2 + fields.v[index] ** 2);
  return fields[colorBy]?.[index] ?? 0;
}
