// Covers what is in view of some surfaces with Mercator tiles of about one size on screen, however the map is tilted.
import { radians } from '../../radar/angles.js';
import type { PlacedSurface } from '../sheet.js';
import type { Camera, Clip } from './camera.js';
import { GLOBE_RADIUS, latitudeOf, longitudeOf, overlapOf, type Box } from './mercator.js';
import type { View } from './renderer.js';

export interface Tile<Surface> {
  key: string;
  box: Box;
  /** Larger on screen than asked for, though not enough to split. */
  isLarge: boolean;
  /** Those that reach into this tile. */
  surfaces: Surface[];
}

/** A surface in one copy of the world. */
interface Patch<Surface> {
  surface: Surface;
  box: Box;
}

/** How many copies of the world to look at on each side. */
const WORLD_COPIES = 4;
/** Levels past the map's zoom, for what is close to the camera. */
const EXTRA_LEVELS = 7;
/** With `isLarge`, sizes come in steps of √2, so none is further than 2^¼ from the wanted one. */
const HALF_STEP = 2 ** 0.25;
const HIGHEST_TERRAIN = 9000;

/** `size` is a tile's side, and `margin` how far beyond the view to go, both in CSS pixels. */
export function coveringTiles<Surface extends PlacedSurface>(
  surfaces: Surface[],
  view: View,
  size: number,
  margin: number,
): Tile<Surface>[] {
  const tiles: Tile<Surface>[] = [];
  const { camera } = view;

  const visit = (level: number, column: number, row: number, candidates: Patch<Surface>[]): void => {
    const side = 2 ** -level;
    const box = { left: column * side, top: row * side, right: (column + 1) * side, bottom: (row + 1) * side };
    const patches = candidates.filter((patch) => overlapOf(patch.box, box));
    const largest =
      level < camera.zoom + Math.log2(512 / size) + EXTRA_LEVELS ? size * Math.SQRT2 * HALF_STEP : Infinity;
    let onScreen = 0;
    // One patch is enough to split a tile, which spares a look at each radar of a whole network.
    for (const patch of patches) {
      if (onScreen <= largest) onScreen = Math.max(onScreen, screenScale(patch, box, view, margin) * side);
    }
    if (!(onScreen > 0)) return;
    if (onScreen > largest) {
      for (let child = 0; child < 4; child++)
        visit(level + 1, 2 * column + (child & 1), 2 * row + (child >> 1), patches);
      return;
    }
    const isLarge = onScreen > size * HALF_STEP;
    const inTile = [...new Set(patches.map((patch) => patch.surface))];
    tiles.push({ key: `${level}/${column}/${row}/${isLarge}`, box, isLarge, surfaces: inTile });
  };

  const patches = surfaces.flatMap((surface) => copiesOf(surface, camera));
  // A single flat world ends at 180°.
  const worlds = camera.hasWorldCopies ? WORLD_COPIES : Math.ceil(camera.globeness);
  const middle = worlds > 0 ? Math.floor(camera.center[0]) : 0;
  for (let world = middle - worlds; world <= middle + worlds; world++) visit(0, world, 0, patches);
  return tiles;
}

function copiesOf<Surface extends PlacedSurface>(surface: Surface, camera: Camera): Patch<Surface>[] {
  const { box } = surface;
  const nearest = Math.round(camera.center[0] - (box.left + box.right) / 2);
  const reach = camera.globeness > 0 ? 0 : WORLD_COPIES;
  return Array.from({ length: 2 * reach + 1 }, (_, copy) => {
    const shift = nearest - reach + copy;
    return { surface, box: { ...box, left: box.left + shift, right: box.right + shift } };
  });
}

/** CSS pixels to a Mercator unit where a patch lies in a tile, or 0 if that part is out of view. */
function screenScale(patch: Patch<PlacedSurface>, tile: Box, view: View, margin: number): number {
  const { left, top, right, bottom } = overlapOf(patch.box, tile) as Box;
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  const { middle, low, high } = heightsIn(patch.surface, x, y, Math.hypot(right - left, bottom - top) / 2, view);
  const { camera } = view;
  const cornersAt = (height: number): Clip[] => [
    camera.project(left, top, height),
    camera.project(right, top, height),
    camera.project(left, bottom, height),
    camera.project(right, bottom, height),
  ];
  const corners = cornersAt(middle);
  const isOut = (hull: Clip[]): boolean => isOutOfView(hull, camera, margin);
  if (isOut(corners) && (low === high || isOut(cornersAt(low).concat(cornersAt(high))))) return 0;

  const depths = corners.map((corner) => corner[3]);
  const [nearest, farthest] = [Math.min(...depths), Math.max(...depths)];
  if (nearest <= 0) return Infinity;
  // The centre decides, unless one side is so much nearer to the camera that the tile must split for its sake.
  return localScale(camera, x, y, middle) * Math.max(1, farthest / nearest / 2);
}

/** The drawn height at a point, and bounds on it within `radius` Mercator units. */
function heightsIn(
  surface: PlacedSurface,
  x: number,
  y: number,
  radius: number,
  { ground, isRaised, camera }: View,
): { middle: number; low: number; high: number } {
  const latitude = latitudeOf(y);
  const metres = radius * 2 * Math.PI * GLOBE_RADIUS * Math.cos(radians(latitude));
  // The globe bulges between the corners.
  const bulge = (camera.globeness * metres ** 2) / (2 * GLOBE_RADIUS);
  const exaggeration = ground.exaggeration();
  if (!isRaised) {
    const middle = ground.heightAt(x, y);
    const relief = ground.hasTerrain() ? exaggeration * Math.min(metres, HIGHEST_TERRAIN) : 0;
    return { middle, low: middle - relief, high: middle + relief + bulge };
  }
  const { distance } = surface.locate(longitudeOf(x), latitude);
  const heights = [distance, Math.max(0, distance - metres), distance + metres].map(
    (each) => exaggeration * surface.heightAt(each),
  );
  return { middle: heights[0], low: Math.min(...heights), high: Math.max(...heights) + bulge };
}

function isOutOfView(hull: Clip[], { width, height }: Camera, margin: number): boolean {
  const isBeyond = (axis: number, limit: number): boolean =>
    hull.every((corner) => corner[axis] > limit * corner[3]) ||
    hull.every((corner) => corner[axis] < -limit * corner[3]);
  return isBeyond(0, 1 + (2 * margin) / width) || isBeyond(1, 1 + (2 * margin) / height) || isBeyond(2, 1);
}

/** The root of the area on screen of a small Mercator square, which evens out foreshortening. */
function localScale(camera: Camera, x: number, y: number, height: number): number {
  const step = 2 ** -(camera.zoom + 9);
  const origin = camera.project(x, y, height);
  const east = camera.project(x + step, y, height);
  const south = camera.project(x, y + step, height);
  const moved = (point: Clip, axis: number): number => point[axis] / point[3] - origin[axis] / origin[3];
  const area = moved(east, 0) * moved(south, 1) - moved(east, 1) * moved(south, 0);
  return Math.sqrt(Math.abs(area) * camera.width * camera.height) / 2 / step;
}
