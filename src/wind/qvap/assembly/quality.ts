import { f1, f2, f3, fading, fullWeights, gateFields, gates, qi, sumsOf, u, v } from './memory';
import { field, Gate, LEAST_WEIGHT, sum, Vap } from './vap';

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

/**
 * Makes a ray's winds and quality from the sums of the second filter. `f2` comes in holding the gradient, and `f3` the
 * spectrum width or NaN. `perLevel` is 1 / cos(elevation).
 */
export function finishRay(ray: i32, perLevel: f32, minSupport: f64): void {
  const perTwo: f32 = weight1 + weight2 > 0 ? 1 / (weight1 + weight2) : 0;
  const perThree: f32 = 1 / (weight1 + weight2 + weight3);
  // The variance of the unsmoothed winds in the window, or what is left of a larger one nearer to the radar.
  let doubt: f32 = 0;
  let sums = sumsOf(ray);
  let gate = gateFields + 16 * ray * gates;
  for (let at = 0; at < 4 * gates; at += 4, sums += 32, gate += 16) {
    const weight = sum(sums, Vap.Weight);
    doubt *= load<f32>(fading + at);
    if (field(gate, Gate.Count) == 0 || weight < LEAST_WEIGHT + minSupport * load<f32>(fullWeights + at)) {
      leaveEmpty(at);
      continue;
    }
    const perWeight: f32 = 1 / f32(weight);
    const east = f32(sum(sums, Vap.Eastward)) * perWeight;
    const north = f32(sum(sums, Vap.Northward)) * perWeight;
    const squaredSpeed = east * east + north * north;
    const variance = f32(sum(sums, Vap.Squared)) * perWeight - squaredSpeed;
    if (variance > doubt) doubt = variance;

    const alignment = alignmentFactor(east * field(gate, Gate.Sine) + north * field(gate, Gate.Cosine), squaredSpeed);
    const flatness = linearFactor(load<f32>(f2 + at) * perGradient);
    const narrowness = linearFactor(load<f32>(f3 + at) * perWidth);
    const ofTwo = weight1 * alignment + weight2 * flatness;
    const mean = isNaN(narrowness) ? ofTwo * perTwo : (ofTwo + weight3 * narrowness) * perThree;
    const cap = uniformityCap(doubt * perVariance);
    store<f32>(u + at, east * perLevel);
    store<f32>(v + at, north * perLevel);
    store<f32>(qi + at, mean < cap ? mean : cap);
    store<f32>(f1 + at, alignment);
    store<f32>(f2 + at, flatness);
    store<f32>(f3 + at, narrowness);
  }
}

/** F1 (eq. 7): the share of the wind that lies along the beam, which the radar measures. 0 in a calm. */
function alignmentFactor(radial: f32, squaredSpeed: f32): f32 {
  return squaredSpeed > 1e-12 ? atMostOne(abs(radial) / sqrt(squaredSpeed)) : 0;
}

/** F2 and F3 (eqs. 8 and 9): 1 for no gradient or no spectrum width, and 0 from the limit upward. */
function linearFactor(shareOfLimit: f32): f32 {
  return 1 - atMostOne(abs(shareOfLimit));
}

/** The most that QI may be: near 1 for a small spread, and 0.5 at the limit. Takes (spread / limit)². */
function uniformityCap(squaredShare: f32): f32 {
  return 1 / (1 + squaredShare * squaredShare);
}

/** Faster than `min`, which must look for −0. */
function atMostOne(value: f32): f32 {
  return value > 1 ? 1 : value;
}

function leaveEmpty(at: i32): void {
  store<f32>(u + at, NaN);
  store<f32>(v + at, NaN);
  store<f32>(qi + at, NaN);
  store<f32>(f1 + at, NaN);
  store<f32>(f2 + at, NaN);
  store<f32>(f3 + at, NaN);
}
