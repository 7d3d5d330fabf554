import { f2, gateFields, gates, scale, shift, sumsOf, vapFields, velocity } from './memory';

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

function sum(gate: usize, which: i32): f64 {
  return load<f64>(gate + 8 * which);
}

/** Makes a ray's fields for the first filter from `velocity`. The gates before `firstGate` are void. */
export function describeRay(ray: i32, east: f32, north: f32, firstGate: i32): void {
  const row = gateFields + 16 * ray * gates;
  for (let gate = 0; gate < gates; gate++) {
    const radial = load<f32>(velocity + 4 * gate);
    let fields = f32x4.splat(0);
    if (abs(radial) < FASTEST && gate >= firstGate) {
      const gateNorth = north * load<f32>(scale + 4 * gate) - load<f32>(shift + 4 * gate);
      const perLength: f32 = 1 / sqrt(east * east + gateNorth * gateNorth);
      fields = f32x4(radial, east * perLength, gateNorth * perLength, 1);
    }
    v128.store(row + 16 * gate, fields);
  }
}

/**
 * Solves eqs. 2 and 3 between the filtered rays A and B of Fig. 1, `separation` degrees apart. The sine and cosine are
 * filtered as the velocity is, so a uniform wind comes out exactly whatever the voids. Unfiltered, this is eqs. 4 and
 * 5. Leaves the gradient of eq. 8, in m/s per degree, in `f2`, and the filtered velocity in `velocity` if asked.
 */
export function solveRay(ray: i32, rayA: i32, rayB: i32, separation: f64, keepRadial: bool): void {
  const perDegree = separation > 0 ? 1 / separation : 0;
  const row = vapFields + 16 * ray * gates;
  for (let gate = 0, a = sumsOf(rayA), b = sumsOf(rayB); gate < gates; gate++, a += 32, b += 32) {
    const counts = sum(a, Gate.Count) * sum(b, Gate.Count);
    const perCounts = counts > 0 ? 1 / counts : 0;
    const radialA = sum(a, Gate.Radial) * perCounts;
    const radialB = sum(b, Gate.Radial) * perCounts;
    const weight = (sum(b, Gate.Sine) * sum(a, Gate.Cosine) - sum(a, Gate.Sine) * sum(b, Gate.Cosine)) * perCounts;
    let fields = f32x4.splat(0);
    if (weight > LEAST_WEIGHT) {
      const east = f32(radialB * sum(a, Gate.Cosine) - radialA * sum(b, Gate.Cosine));
      const north = f32(radialA * sum(b, Gate.Sine) - radialB * sum(a, Gate.Sine));
      fields = f32x4(east, north, (east * east + north * north) / f32(weight), f32(weight));
    }
    v128.store(row + 16 * gate, fields);
    store<f32>(f2 + 4 * gate, f32((radialB * sum(a, Gate.Count) - radialA * sum(b, Gate.Count)) * perDegree));
  }
  if (keepRadial) averageRay(ray);
}

function averageRay(ray: i32): void {
  for (let gate = 0, sums = sumsOf(ray); gate < gates; gate++, sums += 32) {
    const hasEcho = load<f32>(gateFields + 16 * (ray * gates + gate) + 4 * Gate.Count) > 0;
    store<f32>(velocity + 4 * gate, f32(hasEcho ? sum(sums, Gate.Radial) / sum(sums, Gate.Count) : NaN));
  }
}
