// Joins the winds retrieved on the low sweeps with those fitted to the steep ones.
import { qualityOfError } from '../wind/field.js';
import type { Winds } from '../wind/winds.js';
import { localWinds, pointOf, windVector, type LocalWinds, type MeanWind, type Neighbourhood } from './local-wind.js';
import { steepWinds } from './steep/steep-winds.js';

/** In m/s: the error taken for QVAP's winds where they are not checked, and so state none. */
const UNCHECKED_ERROR = 5;

/** Heights and places share a wind within this share of a layer's depth and of the radius. */
const RESOLUTION = 1 / 25;

export function wholeProfile(winds: Winds, around: Neighbourhood, withSteepSweeps: boolean): LocalWinds {
  const sources = [localWinds(winds, around), ...(withSteepSweeps ? steepWinds(winds, around) : [])];
  // A long list of reports comes back to the same air again and again.
  const means = new Map<string, MeanWind | undefined>();
  return {
    heights: [...new Set(sources.flatMap(({ heights }) => heights))].sort((a, b) => a - b),
    mean(height, place) {
      const slice = Math.round(height / around.step / RESOLUTION);
      const key = `${slice} ${place && pointOf(...place).map((part) => Math.round(part / around.radius / RESOLUTION))}`;
      if (!means.has(key)) {
        const found = sources.flatMap((source) => source.mean(slice * RESOLUTION * around.step, place) ?? []);
        means.set(key, found.length > 1 ? blend(found) : found[0]);
      }
      return means.get(key);
    },
  };
}

/**
 * Weights each wind by the inverse of its error's square. The winds share the eddies that none of them resolves, so
 * the error is never less than the least of theirs, and it grows where they disagree.
 */
function blend(winds: MeanWind[]): MeanWind {
  const variances = winds.map(({ error = UNCHECKED_ERROR }) => Math.max(error, 0.1) ** 2);
  const total = variances.reduce((sum, variance) => sum + 1 / variance, 0);
  const mean = (of: (wind: MeanWind) => number): number =>
    winds.reduce((sum, wind, index) => sum + of(wind) / variances[index], 0) / total;
  const wind = windVector({ u: mean(({ u }) => u), v: mean(({ v }) => v) });
  const error = Math.sqrt(Math.min(...variances) + mean(({ u, v }) => (u - wind.u) ** 2 + (v - wind.v) ** 2));
  const qi = Math.min(qualityOfError(error, wind.u, wind.v), Math.max(...winds.map((each) => each.qi)));
  const { fallSpeed } = winds.find((each) => each.fallSpeed !== undefined) ?? {};
  const count = winds.reduce((sum, each) => sum + each.count, 0);
  return { ...wind, qi, error, ...(fallSpeed !== undefined && { fallSpeed }), count };
}
