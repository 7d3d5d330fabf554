// The ground around a site, on a polar lattice that does not depend on any sweep, so that all sweeps and times share it.
import { wrap180 } from '../../radar/angles.js';
import type { JobOptions, Site } from '../../radar/volume.js';
import { projector } from '../position.js';
import { memo, type Memo } from './memo.js';
import type { Heights, Places, Terrain } from './terrain.js';

/** Spoke `s` leaves the site at azimuth (s + 0.5) · 360° / SPOKES. */
export const SPOKES = 720;
const FIRST_RING = 32_000;
/** Each ring ends twice as far out as the last, with this many steps to its outer radius. */
const STEPS_PER_RADIUS = 256;
/** Only every so many steps are projected; between them a spoke is straight in longitude and latitude. */
const STEPS_PER_KNOT = 16;
const KEPT_BYTES = 32 * 2 ** 20;

/** Heights are indexed `[spoke * steps + step]`, and lie at ground distances of `near + (step + 0.5) * spacing`. */
export interface ReliefRing extends Heights {
  near: number;
  spacing: number;
  steps: number;
}

const memos = new WeakMap<Terrain, Memo<ReliefRing>>();

/** Rings of ground from a site out to at least `distance`. */
export async function reliefAround(
  terrain: Terrain,
  site: Site,
  distance: number,
  options: JobOptions,
): Promise<ReliefRing[]> {
  const recall =
    memos.get(terrain) ?? memo(KEPT_BYTES, ({ heights, problem }) => ({ bytes: heights.byteLength, problem }));
  memos.set(terrain, recall);
  const rings: ReliefRing[] = [];
  for (let near = 0, far = FIRST_RING; near < distance; near = far, far *= 2) {
    const spacing = far / STEPS_PER_RADIUS;
    const layout = { near, spacing, steps: (far - near) / spacing };
    const read = async (): Promise<ReliefRing> => {
      const heights = await terrain.heightsAt(placesOf(site, layout), { signal: options.signal });
      options.onProgress?.({ stage: 'terrain', fraction: Math.min(1, far / distance) });
      return { ...layout, ...heights };
    };
    rings.push(await recall(`${site.longitude} ${site.latitude} ${far}`, read));
  }
  return rings;
}

function placesOf(site: Site, { near, spacing, steps }: Omit<ReliefRing, keyof Heights>): Places {
  const project = projector(site);
  const longitudes = new Float64Array(SPOKES * steps);
  const latitudes = new Float64Array(SPOKES * steps);
  for (let spoke = 0; spoke < SPOKES; spoke++) {
    const knot = (step: number): number[] => project(((spoke + 0.5) * 360) / SPOKES, near + (step + 0.5) * spacing);
    let to = knot(0);
    for (let first = 0; first < steps; first += STEPS_PER_KNOT) {
      const from = to;
      to = knot(first + STEPS_PER_KNOT);
      for (let step = 0; step < STEPS_PER_KNOT; step++) {
        const share = step / STEPS_PER_KNOT;
        longitudes[spoke * steps + first + step] = wrap180(from[0] + share * wrap180(to[0] - from[0]));
        latitudes[spoke * steps + first + step] = from[1] + share * (to[1] - from[1]);
      }
    }
  }
  return { longitudes, latitudes, spacing };
}
