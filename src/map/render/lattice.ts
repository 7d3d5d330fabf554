// Where vectors stand: a lattice fixed to the Earth, whose points stay in place as finer ones come in between.
import type { WindDisplayOptions } from '../options.js';
import { windOver, type Sheet, type WindHit } from '../sheet.js';
import { isUncertain } from '../vectors.js';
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
  isDraft: boolean;
  /** The motion that is taken from every vector, in m/s. */
  stormU: number;
  stormV: number;
}

/** How far a vector can be believed, as `symbol.glsl` numbers it. A draft or old data are provisional. */
export const [FIRM, PROVISIONAL, UNCERTAIN] = [0, 1, 2];

/** What the shaders know of a vector. */
type VectorValues = [u: number, v: number, color: number, standing: number];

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

/** One point for each vector. */
export function vectorPoints(tile: WindTile, style: LatticeStyle, { ground, isRaised }: View): Points {
  const { cells, minQi } = style;
  const points = new Points(tile.box, (tile.isLarge ? 2 : 1) * cells * cells);
  let rowY = tile.box.top;
  forEachLatticePoint(tile, cells, (x, y) => {
    if (y !== rowY) points.endRow();
    rowY = y;
    const hit = windOver(tile.surfaces, longitudeOf(x), latitudeOf(y), minQi);
    if (!hit) return;
    const [u, v, color, standing] = vectorValues(hit, style);
    points.add(x, y, isRaised ? hit.height : ground.heightAt(x, y), u, v, color, standing);
  });
  return points;
}

export function vectorValues({ surface, index, height }: WindHit, style: LatticeStyle): VectorValues {
  const { fields, stale } = surface;
  const { colorBy, isDraft } = style;
  const u = fields.u[index] - style.stormU;
  const v = fields.v[index] - style.stormV;
  const speed = Math.sqrt(u * u + v * v);
  const color = colorBy === 'height' ? height : colorBy === 'speed' ? speed : (fields[colorBy]?.[index] ?? 0);
  if (isUncertain(speed, fields.qi[index], fields.error?.[index])) return [u, v, color, UNCERTAIN];
  return [u, v, color, isDraft || stale ? PROVISIONAL : FIRM];
}
