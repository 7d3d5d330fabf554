// Each loop takes four gates at a time, in the lanes of a vector. The rows have room for that.
import { startSums, sumAlong, turnWindow } from './filter';
import { add, div, highs, lows, mul, splat, sub, twoByTwo, zipHighs, zipLows } from './lanes';
import { f1, f2, f3, fading, fullWeights, qi, spectrumWidth, u, v, variances } from './memory';
import { gateFields, gateLengths, gradients, inFours, stride, sumsOf, vapFields, vapLengths } from './memory';
import { LEAST_WEIGHT, Vap } from './vap';

let weight1: f32 = 0;
let weight2: f32 = 0;
let weight3: f32 = 0;
let perGradient: f32 = 0;
let perWidth: f32 = 0;
let perVariance: f32 = 0;

/** Takes the weights of eq. 10, and the limits of the gradient, the spectrum width and the spread. */
export function setQuality(w1: f32, w2: f32, w3: f32, gradientLimit: f32, widthLimit: f32, spreadLimit: f32): void {
  weight1 = w1;
  weight2 = w2;
  weight3 = w3;
  perGradient = 1 / gradientLimit;
  perWidth = 1 / widthLimit;
  perVariance = 1 / (spreadLimit * spreadLimit);
}

/** Makes a ray's winds and quality with the second filter. Rays must come in order. `perLevel` is 1 / cos(elevation). */
export function finishRay(ray: i32, perLevel: f32, minSupport: f32): void {
  const count = inFours(load<i32>(gateLengths + 4 * ray));
  if (ray == 0) startSums(vapFields, vapLengths, 0);
  turnWindow(ray);
  sumAlong(ray, count);
  smoothWinds(ray, count, perLevel, minSupport);
  carryVariancesOutward(count);
  for (let at = 0; at < 4 * count; at += 16) {
    const mean = weightedMean(v128.load(f1 + at), v128.load(f2 + at), v128.load(f3 + at));
    v128.store(qi + at, f32x4.pmin(mean, uniformityCap(v128.load(variances + at))));
  }
  // The results still hold the last ray's, which may have been longer.
  for (let at = 4 * count, end = 4 * (ray == 0 ? stride : load<i32>(gateLengths + 4 * ray - 4)); at < end; at += 16) {
    v128.store(u + at, splat(NaN));
    v128.store(v + at, splat(NaN));
    v128.store(qi + at, splat(NaN));
    v128.store(f1 + at, splat(NaN));
    v128.store(f2 + at, splat(NaN));
    v128.store(f3 + at, splat(NaN));
  }
}

/** Writes u, v, their variance and the three factors. */
function smoothWinds(ray: i32, count: i32, perLevel: f32, minSupport: f32): void {
  let sums = sumsOf(ray);
  let fields = gateFields + 16 * ray * stride;
  const gradientRow = gradients + 4 * ray * stride;
  for (let at = 0; at < 4 * count; at += 16, sums += 128, fields += 64) {
    // Four gates with four fields each are turned into four fields with four gates each.
    const nearWinds = twoByTwo(sums + 8 * Vap.Eastward);
    const farWinds = twoByTwo(sums + 64 + 8 * Vap.Eastward);
    const nearWeights = twoByTwo(sums + 8 * Vap.Squared);
    const farWeights = twoByTwo(sums + 64 + 8 * Vap.Squared);
    const nearCosines = zipHighs(v128.load(fields), v128.load(fields, 16));
    const farCosines = zipHighs(v128.load(fields, 32), v128.load(fields, 48));
    const sine = highs(
      zipLows(v128.load(fields), v128.load(fields, 16)),
      zipLows(v128.load(fields, 32), v128.load(fields, 48)),
    );
    const cosine = lows(nearCosines, farCosines);
    const hasEcho = highs(nearCosines, farCosines);
    const weight = highs(nearWeights, farWeights);

    const least = add(splat(f32(LEAST_WEIGHT)), mul(splat(minSupport), v128.load(fullWeights + at)));
    // Adding this empties the gates that have no wind.
    const gaps = v128.andnot(splat(NaN), f32x4.ge(mul(weight, hasEcho), least));
    const perWeight = add(div(splat(1), weight), gaps);
    const east = mul(lows(nearWinds, farWinds), perWeight);
    const north = mul(highs(nearWinds, farWinds), perWeight);
    const squaredSpeed = add(mul(east, east), mul(north, north));
    v128.store(u + at, mul(east, splat(perLevel)));
    v128.store(v + at, mul(north, splat(perLevel)));
    v128.store(variances + at, sub(mul(lows(nearWeights, farWeights), perWeight), squaredSpeed));
    v128.store(f1 + at, alignmentFactor(add(mul(east, sine), mul(north, cosine)), squaredSpeed));
    v128.store(f2 + at, add(linearFactor(v128.load(gradientRow + at), perGradient), gaps));
    v128.store(f3 + at, add(linearFactor(v128.load(spectrumWidth + at), perWidth), gaps));
  }
}

/** Beyond a vortex a ring can look uniform and still mislead, so a variance fades only slowly along the beam. */
function carryVariancesOutward(count: i32): void {
  let carried = splat(0);
  for (let at = 0; at < 4 * count; at += 4) {
    carried = f32x4.pmax(mul(carried, v128.load32_zero(fading + at)), v128.load32_zero(variances + at));
    v128.store32_lane(variances + at, carried, 0);
  }
}

/** F1 (eq. 7): the share of the wind that lies along the beam, which the radar measures. 0 in a calm. */
function alignmentFactor(radial: v128, squaredSpeed: v128): v128 {
  const share = f32x4.pmin(div(f32x4.abs(radial), f32x4.sqrt(squaredSpeed)), splat(1));
  return v128.andnot(share, f32x4.le(squaredSpeed, splat(1e-12)));
}

/** F2 and F3 (eqs. 8 and 9): 1 for no gradient or no spectrum width, and 0 from the limit upward. */
function linearFactor(value: v128, perLimit: f32): v128 {
  return sub(splat(1), f32x4.pmin(mul(f32x4.abs(value), splat(perLimit)), splat(1)));
}

/** Eq. 10. Where F3 is missing it drops out, and so does its weight. */
function weightedMean(alignment: v128, flatness: v128, narrowness: v128): v128 {
  const hasWidth = f32x4.eq(narrowness, narrowness);
  const ofTwo = add(mul(splat(weight1), alignment), mul(splat(weight2), flatness));
  const total = add(splat(weight1 + weight2), v128.and(splat(weight3), hasWidth));
  const sum = add(ofTwo, v128.and(mul(splat(weight3), narrowness), hasWidth));
  return f32x4.pmin(div(sum, f32x4.pmax(total, splat(1e-30))), splat(1));
}

/** The most that QI may be, given the variance of the unsmoothed winds: near 1 if small, and 0.5 at the limit. */
function uniformityCap(variance: v128): v128 {
  const squaredShare = mul(variance, splat(perVariance));
  return div(splat(1), add(splat(1), mul(squaredShare, squaredShare)));
}
