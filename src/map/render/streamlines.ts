// Particles run along short streamlines that are traced once, so a frame of animation costs the CPU nothing.
import { windOver } from '../sheet.js';
import { forEachLatticePoint, UNCERTAIN, vectorValues, type LatticeStyle, type WindTile } from './lattice.js';
import { latitudeOf, longitudeOf } from './mercator.js';
import { Points } from './points.js';
import type { View } from './renderer.js';

/** As in `particle.vertex.glsl`. */
export const PATH_POINTS = 10;
/** The segments of a path that a particle and its tail can touch at once. */
export const TAIL_SEGMENTS = 5;
/** Lattice cells that a step covers for each m/s. */
const STEP_PER_SPEED = 0.04;
/** In m/s. An uncertain wind may be absurdly strong, and would draw the longest streak on the map. */
const FASTEST_UNCERTAIN = 8;

/**
 * `PATH_POINTS` points a particle, each with a vector's values. The particle's phase is the fraction of the last.
 * A path that leaves the winds stays where it ended.
 */
export function streamlinePoints(tile: WindTile, style: LatticeStyle, view: View): Points {
  const { cells, minQi } = style;
  const points = new Points(tile.box, (tile.isLarge ? 2 : 1) * cells * cells * PATH_POINTS);
  const cell = (tile.box.right - tile.box.left) / cells;
  const step = (STEP_PER_SPEED * cell) / (tile.isLarge ? Math.SQRT2 : 1);
  forEachLatticePoint(tile, cells, (latticeX, latticeY) => {
    let x = latticeX + cell * (scatter(latticeX, latticeY, 1) - 0.5);
    let y = latticeY + cell * (scatter(latticeX, latticeY, 2) - 0.5);
    let hit = windOver(tile.surfaces, longitudeOf(x), latitudeOf(y), minQi);
    const phase = 0.999 * scatter(latticeX, latticeY, 3);
    for (let point = 0; hit && point < PATH_POINTS; point++) {
      const [u, v, color, standing] = vectorValues(hit, style);
      points.add(x, y, view.isRaised ? hit.height : view.ground.heightAt(x, y), u, v, color, standing + phase);
      const stride = standing === UNCERTAIN ? step * Math.min(1, FASTEST_UNCERTAIN / Math.hypot(u, v)) : step;
      const [nextX, nextY] = [x + u * stride, y - v * stride];
      const next = windOver(tile.surfaces, longitudeOf(nextX), latitudeOf(nextY), minQi);
      // In the air, another radar's beam would be a jump in height.
      if (next && (!view.isRaised || next.surface === hit.surface)) [x, y, hit] = [nextX, nextY, next];
    }
  });
  return points;
}

/** A number from 0 to 1 that looks random, and is the same for a place each time. */
function scatter(x: number, y: number, salt: number): number {
  let hash = salt;
  for (const part of [x * 2 ** 32, y * 2 ** 32, salt]) {
    hash = Math.imul(hash ^ part, 0x9e3779b1);
    hash ^= hash >>> 15;
    hash = Math.imul(hash, 0x85ebca6b);
    hash ^= hash >>> 13;
  }
  return (hash >>> 0) / 2 ** 32;
}
