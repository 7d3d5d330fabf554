import { wrap360 } from '../radar/angles.js';
import { rayStep } from '../radar/grid.js';

/** Rays further apart than this many usual steps are not neighbours. */
const WIDEST_STEP = 3.5;

/** For each ray, the ray on either side of it, through north too; −1 at the edge of a sector. */
export interface AdjacentRays {
  before: Int32Array;
  after: Int32Array;
}

export function adjacentRays(azimuths: Float32Array): AdjacentRays {
  const rays = azimuths.length;
  const reach = WIDEST_STEP * rayStep(azimuths);
  const before = new Int32Array(rays).fill(-1);
  const after = before.slice();
  for (let ray = 0; ray < rays && rays > 1; ray++) {
    const next = (ray + 1) % rays;
    if (wrap360(azimuths[next] - azimuths[ray]) > reach) continue;
    after[ray] = next;
    before[next] = ray;
  }
  return { before, after };
}

/** For each ray, the rays within `half` steps of it, itself included. */
export function rayWindows(azimuths: Float32Array, half: number): number[][] {
  const { before, after } = adjacentRays(azimuths);
  return Array.from(azimuths, (_, ray) => {
    const window = [ray];
    for (const side of [before, after]) {
      for (let step = 0, next = side[ray]; step < half && next >= 0; step++, next = side[next]) window.push(next);
    }
    return window;
  });
}

/** How far apart two velocities are, the short way round the folding `interval` (twice the Nyquist velocity). */
export function separation(a: number, b: number, interval: number): number {
  const direct = Math.abs(a - b);
  return direct + direct > interval ? interval - direct : direct;
}

/** The root of an item's set in a union-find forest. */
export function rootOf(parents: Int32Array | number[], item: number): number {
  while (parents[item] !== item) item = parents[item] = parents[parents[item]];
  return item;
}
