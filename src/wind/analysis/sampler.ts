import { DIVERGENCE, ERROR, GRADIENT_ERROR, U, V, VORTICITY, type FieldSampler } from '../field.js';
import type { Plane } from '../plane.js';
import type { Gridded } from './gridded.js';
import { levelOf } from './lattice.js';

/** The errors of the broad wind and of the eddies change by their own size over this many steps of the finest lattice. */
const [BROAD_STEPS, EDDY_STEPS] = [12, 2];
/** Noise in the gates makes the wind differ by about this many m/s from one step to the next, even where all is seen. */
const NOISE = 0.6;

/** Samples the wind and its error. `variances` holds the squared errors of the broad wind and of the eddies. */
export function windSampler(winds: Gridded, variances: Gridded): FieldSampler {
  const pair = new Float64Array(2);
  const { step } = winds.lattice;
  return (x, y, height, values) => {
    const level = levelOf(height);
    if (!winds.sample(x, y, level, pair)) return false;
    values[U] = pair[0];
    values[V] = pair[1];
    if (!variances.sample(x, y, level, pair)) return false;
    values[ERROR] = Math.sqrt(pair[0] + pair[1]);
    values[GRADIENT_ERROR] = Math.sqrt(pair[0] / BROAD_STEPS ** 2 + pair[1] / EDDY_STEPS ** 2 + NOISE ** 2) / step;
    return true;
  };
}

/** Also samples ∂u/∂x + ∂v/∂y and ∂v/∂x − ∂u/∂y, by differences over one step of the lattice to each side. */
export function withGradients(sample: FieldSampler, winds: Gridded, plane: Plane): FieldSampler {
  const [west, east, south, north] = Array.from({ length: 4 }, () => new Float64Array(2));
  const { step } = winds.lattice;
  return (x, y, height, values) => {
    if (!sample(x, y, height, values)) return false;
    const level = levelOf(height);
    // Beyond the lattice these give NaN.
    winds.sample(x - step, y, level, west);
    winds.sample(x + step, y, level, east);
    winds.sample(x, y - step, level, south);
    winds.sample(x, y + step, level, north);
    const perMetre = plane.scaleAt(y) / (2 * step);
    values[DIVERGENCE] = (east[0] - west[0] + north[1] - south[1]) * perMetre;
    values[VORTICITY] = (east[1] - west[1] - north[0] + south[0]) * perMetre;
    return true;
  };
}
