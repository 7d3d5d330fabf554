import type { Cell } from '../cells.js';
import type { LocalScale } from './algebra.js';

/** The wind is a sum over three scales, each with a length in cell widths and a depth in metres. */
export const SCALES = [
  { length: 25, depth: 3000 },
  { length: 4.5, depth: 1000 },
  { length: 1, depth: 600 },
];

/**
 * A prior is a list of variances in m²/s². Each scale has three in a row, for a part that changes only with height,
 * a rotational part and a divergent part. Then come the flow toward rain, and the two parts of a cell's own error.
 */
export type Prior = Float64Array;
export const [LAYERED, ROTATIONAL, DIVERGENT, PARTS] = [0, 1, 2, 3];
export const INFLOW = PARTS * SCALES.length;
export const CELL_ERROR = INFLOW + 1;
export const SAMPLING_ERROR = INFLOW + 2;
export const TERMS = INFLOW + 3;

/** The strength of the flow toward rain changes from place to place as this scale does. */
const INFLOW_SCALE = 1;
/** No cell is believed to better than 0.03 m/s, which also keeps the matrices far from singular. */
const LEAST_ERROR_VARIANCE = 1e-3;

/** A place on the plane, and the weather there. */
export interface Place {
  x: number;
  y: number;
  /** The gradient of the smoothed rain. */
  rainEast: number;
  rainNorth: number;
  /** The strength of the eddies, as a multiple of what is usual in the echo. */
  activity: number;
}

/** A cell at its place. `inflow` is the rain's gradient along its beam. */
export type Observation = Cell & Place & { inflow: number };

/** What multiplies the prior's `CELL_ERROR`: a cell that varies much inside also strays further from a smooth wind. */
export function roughness({ variance }: Cell): number {
  return variance;
}

/** What multiplies the prior's `SAMPLING_ERROR`: few gates give a poor mean, even when they happen to agree. */
export function sparseness({ variance, gates }: Cell): number {
  return (variance + 1) / gates;
}

/** Of a cell's own error. */
export function cellVariance(cell: Cell, prior: Prior): number {
  return LEAST_ERROR_VARIANCE + prior[CELL_ERROR] * roughness(cell) + prior[SAMPLING_ERROR] * sparseness(cell);
}

/** One scale's part of a prior at a place. */
export function localScale(place: Place, prior: Prior, scale: number, cellWidth: number): LocalScale {
  const inflow = scale === INFLOW_SCALE ? prior[INFLOW] : 0;
  return {
    x: place.x,
    y: place.y,
    length: SCALES[scale].length * cellWidth,
    layered: prior[PARTS * scale + LAYERED],
    rotational: prior[PARTS * scale + ROTATIONAL] * place.activity,
    divergent: prior[PARTS * scale + DIVERGENT] * place.activity,
    inflowEast: inflow * place.rainEast,
    inflowNorth: inflow * place.rainNorth,
  };
}

/** The variance of u plus that of v, before any cell is known. */
export function priorVariance({ rainEast, rainNorth, activity }: Place, prior: Prior): number {
  let variance = prior[INFLOW] * (rainEast ** 2 + rainNorth ** 2);
  for (let term = 0; term < INFLOW; term++)
    variance += 2 * prior[term] * (term % PARTS === LAYERED ? 1 : activity ** 2);
  return variance;
}

/** The same for eddies below the smallest scale: half of its own, as variance goes with size^(2/3) (Kolmogorov). */
export function unresolvedVariance({ activity }: Place, prior: Prior): number {
  const smallest = PARTS * (SCALES.length - 1);
  return (prior[smallest + ROTATIONAL] + prior[smallest + DIVERGENT]) * activity ** 2;
}
