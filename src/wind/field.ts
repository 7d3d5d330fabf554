import type { EchoMap } from './echo-map.js';
import type { PlacedVolume, Plane } from './plane.js';

/** In a calm, `qi` is 0.5 at this error in m/s: about that of QVAP's winds at QI ≥ 0.5 on real rain. */
const HALF_QUALITY_ERROR = 6;
/** In a gale it is 0.5 at this share of the speed, which leaves the direction good to about 17°. */
const HALF_QUALITY_SHARE = 0.3;

/** `qi` for a wind that states an error: 1 / (1 + error² / (6² + (0.3 × speed)²)). */
export function qualityOfError(error: number, u = 0, v = 0): number {
  const tolerance = HALF_QUALITY_ERROR ** 2 + HALF_QUALITY_SHARE ** 2 * (u * u + v * v);
  return tolerance / (tolerance + error * error);
}

/** Where a sample of a field keeps each of its values. The gradients and their error are per second. */
export const [U, V, ERROR, DIVERGENCE, VORTICITY, GRADIENT_ERROR, SAMPLE_SIZE] = [0, 1, 2, 3, 4, 5, 6];

/** A wind that is known throughout the air, rather than on sweeps. */
export interface WindField {
  plane: Plane;
  echo: EchoMap;
  /** Writes the values at a point in or near the echo, and says whether there is a wind. */
  sample(x: number, y: number, height: number, values: Float64Array): boolean;
  /** Whether samples hold divergence and vorticity. */
  hasGradients?: boolean;
}

/** A volume with the field that it lies in. */
export interface PlacedField {
  volume: PlacedVolume;
  field: WindField;
}
