import type { Sweep } from '../../radar/volume.js';
import type { Bearings } from './bearings.js';
import { FIELDS, RunningSums } from './filter.js';
import type { WindowLayout } from './window.js';

/** The fields of the first filter: a gate's radial velocity, its beam's direction, and 1. All are 0 in a void. */
export const RADIAL = 0;
export const SINE = 1;
export const COSINE = 2;
export const COUNT = 3;

/** The fields of the second: the unsmoothed u, v and u² + v², each times the weight, and the weight. */
export const EASTWARD = 0;
export const NORTHWARD = 1;
export const SQUARED = 2;
export const WEIGHT = 3;

/** A determinant this small is rounding. */
export const LEAST_WEIGHT = 1e-7;
/** Faster is no wind but a code for "missing", and would swamp the running sums. */
const FASTEST = 1000;

/** Fills `gates` with the fields of the first filter. */
export function describeGates({ velocity, gates: count }: Sweep, bearings: Bearings, gates: Float32Array): void {
  const { east, north, scale, shift, firstGate } = bearings;
  for (let ray = 0, index = 0; ray < east.length; ray++) {
    const rayEast = east[ray];
    const rayNorth = north[ray];
    for (let gate = 0; gate < count; gate++, index++) {
      const at = FIELDS * index;
      const radial = velocity[index];
      if (Math.abs(radial) < FASTEST && gate >= firstGate) {
        const gateNorth = rayNorth * scale[gate] - shift[gate];
        const perLength = 1 / Math.sqrt(rayEast * rayEast + gateNorth * gateNorth);
        gates[at + RADIAL] = radial;
        gates[at + SINE] = rayEast * perLength;
        gates[at + COSINE] = gateNorth * perLength;
        gates[at + COUNT] = 1;
      } else {
        gates[at + RADIAL] = gates[at + SINE] = gates[at + COSINE] = gates[at + COUNT] = 0;
      }
    }
  }
}

/** Where `solveVap` writes. */
export interface VapResults {
  /** The fields of the second filter. */
  winds: Float32Array;
  /** Of the filtered radial velocity, in m/s per degree (eq. 8). */
  gradient: Float32Array;
  /** The filtered radial velocity. */
  radial?: Float32Array;
}

/**
 * Filters the gates (eq. 6) and solves eqs. 2 and 3 between the rays on both sides of each. The sine and cosine are
 * filtered as the velocity is, so a uniform wind comes out exactly whatever the voids. Unfiltered, this is eqs. 4 and 5.
 */
export function solveVap(gates: Float32Array, layout: WindowLayout, results: VapResults): void {
  const sums = new RunningSums(gates, layout);
  let [before, here, after] = Array.from({ length: 3 }, () => new Float64Array(FIELDS * layout.gates));
  sums.sumRay(-1, here);
  sums.sumRay(0, after);
  for (let ray = 0; ray < layout.rays; ray++) {
    [before, here, after] = [here, after, before];
    sums.sumRay(ray + 1, after);
    const [toBefore, toAfter] = [layout.steps[ray], layout.steps[(ray + 1) % layout.rays]];
    // At a sector's edge the ray stands in for its missing neighbour.
    const [a, b] = [toBefore === Infinity ? here : before, toAfter === Infinity ? here : after];
    solveRay(a, b, (a === here ? 0 : toBefore) + (b === here ? 0 : toAfter), ray * layout.gates, results);
    if (results.radial) keepRadial(here, gates, ray * layout.gates, results.radial);
  }
}

/** `a` and `b` hold the window sums of the rays A and B of Fig. 1, which lie `separation` degrees apart. */
function solveRay(a: Float64Array, b: Float64Array, separation: number, start: number, results: VapResults): void {
  const { winds, gradient } = results;
  const perDegree = separation > 0 ? 1 / separation : 0;
  for (let at = 0, index = start; at < a.length; at += FIELDS, index++) {
    const out = FIELDS * index;
    const counts = a[at + COUNT] * b[at + COUNT];
    const perCounts = counts > 0 ? 1 / counts : 0;
    const radialA = a[at + RADIAL];
    const radialB = b[at + RADIAL];
    const determinant = (b[at + SINE] * a[at + COSINE] - a[at + SINE] * b[at + COSINE]) * perCounts;
    gradient[index] = (radialB * a[at + COUNT] - radialA * b[at + COUNT]) * perCounts * perDegree;
    if (determinant > LEAST_WEIGHT) {
      const eastward = (radialB * a[at + COSINE] - radialA * b[at + COSINE]) * perCounts;
      const northward = (radialA * b[at + SINE] - radialB * a[at + SINE]) * perCounts;
      winds[out + EASTWARD] = eastward;
      winds[out + NORTHWARD] = northward;
      winds[out + SQUARED] = (eastward * eastward + northward * northward) / determinant;
      winds[out + WEIGHT] = determinant;
    } else {
      winds[out + EASTWARD] = winds[out + NORTHWARD] = winds[out + SQUARED] = winds[out + WEIGHT] = 0;
    }
  }
}

function keepRadial(sums: Float64Array, gates: Float32Array, start: number, radial: Float32Array): void {
  for (let at = 0, index = start; at < sums.length; at += FIELDS, index++) {
    radial[index] = gates[FIELDS * index + COUNT] ? sums[at + RADIAL] / sums[at + COUNT] : NaN;
  }
}
