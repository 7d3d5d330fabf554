import { radians } from '../../radar/angles.js';
import type { Sweep } from '../../radar/volume.js';
import type { WindFields } from '../winds.js';
import { Fields, RunningSums } from './filter.js';
import type { QvapSettings } from './options.js';
import { alignmentFactor, linearFactor, uniformityCap } from './quality.js';
import { Gate, LEAST_WEIGHT, Vap } from './vap.js';
import type { WindowLayout } from './window.js';

/** What QVAP gives for one sweep. `f3` is there when the sweep has spectrum width. */
export interface QvapFields extends WindFields {
  f1: Float32Array;
  f2: Float32Array;
  /** The radial velocity after the first filter (Fig. 2), if it was asked for. */
  radial?: Float32Array;
}

/** What the earlier steps made of a sweep. */
export interface Unsmoothed {
  sweep: Sweep;
  layout: WindowLayout;
  /** The fields of the first filter and of the second. */
  gates: Float32Array;
  winds: Float32Array;
}

/** The second filter and the quality index. `fields.f2` comes in holding the gradients. */
export function smoothAndQualify(input: Unsmoothed, settings: QvapSettings, fields: QvapFields): void {
  const { layout } = input;
  const running = new RunningSums(input.winds, layout);
  const sums = new Float64Array(Fields.Count * layout.gates);
  for (let ray = 0; ray < layout.rays; ray++) {
    running.sumRay(ray, sums);
    finishRay(sums, ray * layout.gates, input, settings, fields);
  }
}

function finishRay(
  sums: Float64Array,
  start: number,
  { sweep, layout, gates }: Unsmoothed,
  settings: QvapSettings,
  { u, v, qi, f1, f2, f3 }: QvapFields,
): void {
  const { spectrumWidth } = sweep;
  const { fullWeights, fading } = layout;
  const { f1: weight1, f2: weight2, f3: weight3 } = settings.weights;
  const perTwo = weight1 + weight2 > 0 ? 1 / (weight1 + weight2) : 0;
  const perThree = 1 / (weight1 + weight2 + weight3);
  const perGradient = 1 / settings.gradientLimit;
  const perWidth = 1 / settings.widthLimit;
  const perSpread = settings.spreadLimit === false ? 0 : settings.spreadLimit ** -2;
  const perLevel = 1 / Math.cos(radians(sweep.elevation));
  const minSupport = settings.minSupport;
  // The variance of the unsmoothed winds in the window, or what is left of a larger one nearer to the radar.
  let spread = 0;

  for (let gate = 0, at = 0, index = start; gate < fullWeights.length; gate++, at += Fields.Count, index++) {
    const weight = sums[at + Vap.Weight];
    spread *= fading[gate];
    if (gates[Fields.Count * index + Gate.Count] === 0 || weight < LEAST_WEIGHT + minSupport * fullWeights[gate]) {
      u[index] = v[index] = qi[index] = f1[index] = f2[index] = NaN;
      if (f3) f3[index] = NaN;
      continue;
    }
    const perWeight = 1 / weight;
    const east = sums[at + Vap.Eastward] * perWeight;
    const north = sums[at + Vap.Northward] * perWeight;
    const squaredSpeed = east * east + north * north;
    const variance = sums[at + Vap.Squared] * perWeight - squaredSpeed;
    if (variance > spread) spread = variance;
    u[index] = east * perLevel;
    v[index] = north * perLevel;

    const radial = east * gates[Fields.Count * index + Gate.Sine] + north * gates[Fields.Count * index + Gate.Cosine];
    const weighted =
      weight1 * (f1[index] = alignmentFactor(radial, squaredSpeed)) +
      weight2 * (f2[index] = linearFactor(f2[index] * perGradient));
    let mean = weighted * perTwo;
    if (f3 && spectrumWidth) {
      const factor = (f3[index] = linearFactor(spectrumWidth[index] * perWidth));
      if (factor >= 0) mean = (weighted + weight3 * factor) * perThree;
    }
    const cap = uniformityCap(spread * perSpread);
    qi[index] = mean < cap ? mean : cap;
  }
}
