// What the data on show are like as a whole: how strong, and where. A sample is enough for that.
import { EARTH_RADIUS } from '../geo/beam.js';
import { radians, wrap180 } from '../radar/angles.js';
import { gateRange } from '../radar/grid.js';
import type { Bounds, RadarSummary, Surface } from '../worker/protocol.js';

const SAMPLES = 20_000;
const GOLDEN_TURN = 0.618034;
/** The shares of the echo that may lie beyond a scale's end, and beyond a side of the bounds: stray gates, as a rule. */
const OFF_SCALE = 0.003;
const OUT_OF_BOUNDS = 0.01;
const METRES_PER_DEGREE = radians(EARTH_RADIUS);

/** The finite values of `valueAt` at gates that are spread evenly over the ground, in ascending order. */
export function sampled<Data extends Surface>(
  surfaces: Data[],
  valueAt: (surface: Data, index: number) => number,
): Float64Array {
  const values: number[] = [];
  const count = Math.ceil(SAMPLES / surfaces.length);
  for (const surface of surfaces) {
    const { azimuths, gates } = surface.grid;
    // A sunflower's spiral, on which each seed has the same area.
    for (let seed = 0; seed < count; seed++) {
      const ray = Math.floor(((seed * GOLDEN_TURN) % 1) * azimuths.length);
      const value = valueAt(surface, ray * gates + Math.floor(gates * Math.sqrt(seed / count)));
      if (Number.isFinite(value)) values.push(value);
    }
  }
  return Float64Array.from(values).sort();
}

/** The lowest and highest of sorted values, strays aside. Both are `undefined` if there are none. */
export function extremesOf(sorted: Float64Array, strayShare = OFF_SCALE): [low?: number, high?: number] {
  const strays = Math.floor(strayShare * sorted.length);
  return [sorted[strays], sorted[sorted.length - 1 - strays]];
}

/** Around the gates that show, or else around the radars' coverage. */
export function echoBounds<Data extends Surface>(
  surfaces: Data[],
  isShown: (surface: Data, index: number) => boolean,
  radars: RadarSummary[],
): Bounds | undefined {
  if (radars.length === 0) return undefined;
  // Neighbours on both sides of 180° go on one copy of the world.
  const first = radars[0].site.longitude;
  const near = (longitude: number): number => first + wrap180(longitude - first);
  const placeOf = ({ site, grid }: Surface, index: number): number[] => {
    const azimuth = radians(grid.azimuths[Math.floor(index / grid.gates)]);
    const arc = gateRange(grid, index % grid.gates) / METRES_PER_DEGREE;
    const latitude = site.latitude + arc * Math.cos(azimuth);
    return [near(site.longitude) + (arc * Math.sin(azimuth)) / Math.cos(radians(latitude)), latitude];
  };
  const [[west = 0, east = 0], [south = 0, north = 0]] = [0, 1].map((axis) =>
    extremesOf(
      sampled(surfaces, (surface, index) => (isShown(surface, index) ? placeOf(surface, index)[axis] : NaN)),
      OUT_OF_BOUNDS,
    ),
  );
  if (west < east && south < north && north < 90 && south > -90) return [west, south, east, north];
  const side = (position: number): number[] =>
    radars.map(({ bounds, site }) => bounds[position] + (position % 2 ? 0 : near(site.longitude) - site.longitude));
  return [Math.min(...side(0)), Math.min(...side(1)), Math.max(...side(2)), Math.max(...side(3))];
}
