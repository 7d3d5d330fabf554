import type { Sweep } from '../../radar/volume.js';
import type { Bearings } from './bearings.js';
import { Fields, RunningSums } from './filter.js';
import type { WindowLayout } from './window.js';

/** The fields of the first filter: a gate's radial velocity, its beam's direction, and 1. All are 0 in a void. */
export const enum Gate {
  Radial,
  Sine,
  Cosine,
  Count,
}

/** The fields of the second: the unsmoothed u, v and u² + v², each times the weight, and the weight. */
export const enum Vap {
  Eastward,
  Northward,
  Squared,
  Weight,
}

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
      const at = Fields.Count * index;
      const radial = velocity[index];
      if (Math.abs(radial) < FASTEST && gate >= firstGate) {
        const gateNorth = rayNorth * scale[gate] - shift[gate];
        const perLength = 1 / Math.sqrt(rayEast * rayEast + gateNorth * gateNorth);
        gates[at + Gate.Radial] = radial;
        gates[at + Gate.Sine] = rayEast * perLength;
        gates[at + Gate.Cosine] = gateNorth * perLength;
        gates[at + Gate.Count] = 1;
      } else {
        gates[at + Gate.Radial] = gates[at + Gate.Sine] = gates[at + Gate.Cosine] = gates[at + Gate.Count] = 0;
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
  let [before, here, after] = Array.from({ length: 3 }, () => new Float64Array(Fields.Count * layout.gates));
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
  for (let at = 0, index = start; at < a.length; at += Fields.Count, index++) {
    const out = Fields.Count * index;
    const counts = a[at + Gate.Count] * b[at + Gate.Count];
    const perCounts = counts > 0 ? 1 / counts : 0;
    const radialA = a[at + Gate.Radial];
    const radialB = b[at + Gate.Radial];
    const determinant = (b[at + Gate.Sine] * a[at + Gate.Cosine] - a[at + Gate.Sine] * b[at + Gate.Cosine]) * perCounts;
    gradient[index] = (radialB * a[at + Gate.Count] - radialA * b[at + Gate.Count]) * perCounts * perDegree;
    if (determinant > LEAST_WEIGHT) {
      const eastward = (radialB * a[at + Gate.Cosine] - radialA * b[at + Gate.Cosine]) * perCounts;
      const northward = (radialA * b[at + Gate.Sine] - radialB * a[at + Gate.Sine]) * perCounts;
      winds[out + Vap.Eastward] = eastward;
      winds[out + Vap.Northward] = northward;
      winds[out + Vap.Squared] = (eastward * eastward + northward * northward) / determinant;
      winds[out + Vap.Weight] = determinant;
    } else {
      winds[out + Vap.Eastward] = winds[out + Vap.Northward] = winds[out + Vap.Squared] = winds[out + Vap.Weight] = 0;
    }
  }
}

function keepRadial(sums: Float64Array, gates: Float32Array, start: number, radial: Float32Array): void {
  for (let at = 0, index = start; at < sums.length; at += Fields.Count, index++) {
    radial[index] = gates[Fields.Count * index + Gate.Count] ? sums[at + Gate.Radial] / sums[at + Gate.Count] : NaN;
  }
}
