import type { JobOptions } from '../../radar/volume.js';

/** Places whose height is wanted. */
export interface Places {
  longitudes: Float64Array;
  latitudes: Float64Array;
  /** Metres between neighbours; finer detail need not be read. */
  spacing: number;
}

export interface Heights {
  /** Metres above sea level for each place; `NaN` where unknown. */
  heights: Float32Array;
  /** Why some are unknown, when asking again later may help. */
  problem?: string;
}

/** Heights of the ground, from `terrainFromGeoTiff`. Keep one object for all calls, since results are cached with it. */
export interface Terrain {
  /** Names it in warnings. */
  name: string;
  /** The height of the ground at each of some places. */
  heightsAt(places: Places, options: JobOptions): Promise<Heights>;
}

/** No ground is higher. */
export const HIGHEST_GROUND = 9000;
const DEEPEST_SEA = -11_000;
/** Marks a void in many files that do not say so. */
const USUAL_VOID = -9999;

export function heightOrNaN(value: number): number {
  return value >= DEEPEST_SEA && value <= HIGHEST_GROUND && value !== USUAL_VOID ? value : NaN;
}
