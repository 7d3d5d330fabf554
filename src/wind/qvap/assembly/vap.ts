import { acrossAt, startSums, sumAlong, turnWindow } from './filter';
import { add, div, highs, lows, mul, splat, sub, zipHighs, zipLows } from './lanes';
import { gates, halfGates, inFours, radial, scale, shift, stride, sumsOf, velocity } from './memory';
import { gateFields, gateLengths, gradients, vapFields, vapLengths } from './memory';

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
const FASTEST: f32 = 1000;

/** For the ray being solved and the two beside it: the gate from which their windows are empty. */
let reachBefore = 0;
let reachHere = 0;
let reachAfter = 0;

/** Makes a ray's fields for the first filter from `velocity`. */
export function describeRay(ray: i32, east: f32, north: f32): void {
  let length = gates;
  while (length > 0 && !(abs(load<f32>(velocity + 4 * length - 4)) < FASTEST)) length--;
  store<i32>(gateLengths + 4 * ray, length);
  for (let at = 0, row = gateFields + 16 * ray * stride; at < 4 * length; at += 16, row += 64) {
    const measured = v128.load(velocity + at);
    const hasEcho = f32x4.lt(f32x4.abs(measured), splat(FASTEST));
    const gateNorth = sub(mul(splat(north), v128.load(scale + at)), v128.load(shift + at));
    const perLength = div(splat(1), f32x4.sqrt(add(splat(east * east), mul(gateNorth, gateNorth))));
    const radials = v128.and(measured, hasEcho);
    const sines = v128.and(mul(splat(east), perLength), hasEcho);
    const cosines = v128.and(mul(gateNorth, perLength), hasEcho);
    const counts = v128.and(splat(1), hasEcho);
    v128.store(row, lows(zipLows(radials, sines), zipLows(cosines, counts)));
    v128.store(row, highs(zipLows(radials, sines), zipLows(cosines, counts)), 16);
    v128.store(row, lows(zipHighs(radials, sines), zipHighs(cosines, counts)), 32);
    v128.store(row, highs(zipHighs(radials, sines), zipHighs(cosines, counts)), 48);
  }
}

/** Runs the first filter on the next ray, as far out as its windows hold any echo. */
function filterRay(ray: i32): void {
  turnWindow(ray);
  let length = gates;
  while (length > 0 && load<f64>(acrossAt(length - 1), 8 * Gate.Count) == 0) length--;
  reachBefore = reachHere;
  reachHere = reachAfter;
  reachAfter = length > 0 ? inFours(min(gates, length + halfGates)) : 0;
  sumAlong(ray, reachAfter);
}

/**
 * Filters, and solves eqs. 2 and 3 between the rays A and B of Fig. 1, `separation` degrees apart. Each is the ray
 * itself or the one beside it, and rays must come in order. The sine and cosine are filtered as the velocity is, so a
 * uniform wind comes out exactly whatever the voids. Unfiltered, this is eqs. 4 and 5.
 */
export function solveRay(ray: i32, rayA: i32, rayB: i32, separation: f64): void {
  if (ray == 0) {
    startSums(gateFields, gateLengths, -1);
    filterRay(-1);
    filterRay(0);
  }
  filterRay(ray + 1);
  const length = min(rayA < ray ? reachBefore : reachHere, rayB > ray ? reachAfter : reachHere);
  store<i32>(vapLengths + 4 * ray, min(length, gates));
  const perDegree = f64x2.splat(separation > 0 ? 1 / separation : 0);
  let row = vapFields + 16 * ray * stride;
  let gradient = gradients + 4 * ray * stride;
  // Two gates at a time, in the lanes of a vector of doubles.
  for (let a = sumsOf(rayA), b = sumsOf(rayB), end = a + 32 * length; a < end; a += 64, b += 64, row += 32) {
    const counts = f64x2.mul(twoSums(a, Gate.Count), twoSums(b, Gate.Count));
    const perCounts = v128.and(f64x2.div(f64x2.splat(1), counts), f64x2.gt(counts, f64x2.splat(0)));
    const radialA = f64x2.mul(twoSums(a, Gate.Radial), perCounts);
    const radialB = f64x2.mul(twoSums(b, Gate.Radial), perCounts);
    const sineA = twoSums(a, Gate.Sine);
    const sineB = twoSums(b, Gate.Sine);
    const cosineA = twoSums(a, Gate.Cosine);
    const cosineB = twoSums(b, Gate.Cosine);
    const determinant = f64x2.mul(cross(sineB, cosineA, sineA, cosineB), perCounts);
    const east = f32x4.demote_f64x2_zero(cross(radialB, cosineA, radialA, cosineB));
    const north = f32x4.demote_f64x2_zero(cross(radialA, sineB, radialB, sineA));
    const weight = f32x4.demote_f64x2_zero(determinant);
    const squared = div(add(mul(east, east), mul(north, north)), weight);
    const isSolved = f64x2.gt(determinant, f64x2.splat(LEAST_WEIGHT));
    const winds = v128.and(zipLows(east, north), isSolved);
    const weights = v128.and(zipLows(squared, weight), isSolved);
    v128.store(row, lows(winds, weights));
    v128.store(row, highs(winds, weights), 16);
    const rise = cross(radialB, twoSums(a, Gate.Count), radialA, twoSums(b, Gate.Count));
    v128.store64_lane(gradient, f32x4.demote_f64x2_zero(f64x2.mul(rise, perDegree)), 0);
    gradient += 8;
  }
  memory.fill(gradient, 0, 4 * max(0, load<i32>(gateLengths + 4 * ray) - length));
}

/** Writes the filtered velocity of the ray that was solved last to `radial`. */
export function averageRay(ray: i32): void {
  const length = load<i32>(gateLengths + 4 * ray);
  for (let gate = 0, sums = sumsOf(ray); gate < gates; gate++, sums += 32) {
    const hasEcho = gate < length && load<f32>(gateFields + 16 * (ray * stride + gate), 4 * Gate.Count) > 0;
    store<f32>(
      radial + 4 * gate,
      f32(hasEcho ? load<f64>(sums, 8 * Gate.Radial) / load<f64>(sums, 8 * Gate.Count) : NaN),
    );
  }
}

/** One field's sums at two gates in a row. */
function twoSums(sums: usize, which: i32): v128 {
  return v128.load64_lane(sums + 8 * which + 32, v128.load64_zero(sums + 8 * which), 1);
}

/** a b − c d. */
function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}
