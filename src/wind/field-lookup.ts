import { gridOf } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';
import {
  DIVERGENCE,
  ERROR,
  GRADIENT_ERROR,
  qualityOfError,
  SAMPLE_SIZE,
  U,
  V,
  VORTICITY,
  type PlacedField,
} from './field.js';
import { GateWalk } from './gate-walk.js';
import type { SweepWinds, Wind, WindLookup } from './winds.js';

/** Where fields overlap, the least error wins. */
export function fieldLookup(radars: PlacedField[]): WindLookup {
  const fields = [...new Set(radars.map(({ field }) => field))];
  const sampled = radars.map((): SweepWinds[] => []);
  const values = new Float64Array(SAMPLE_SIZE);
  return {
    at(longitude, latitude, height) {
      let best: Wind | undefined;
      for (const field of fields) {
        const { plane, echo, hasGradients } = field;
        const x = plane.x(longitude);
        const y = plane.y(latitude);
        if (!echo.covers(x, y, height) || !field.sample(x, y, height, values)) continue;
        if (!(values[ERROR] < (best?.error ?? Infinity))) continue;
        const [u, v, error] = values;
        best = { u, v, qi: qualityOfError(error, u, v), error };
        if (hasGradients && standsOut(values, DIVERGENCE)) best.divergence = values[DIVERGENCE];
        if (hasGradients && standsOut(values, VORTICITY)) best.vorticity = values[VORTICITY];
      }
      return best;
    },
    onSweep: (radar, sweep) =>
      (sampled[radar][sweep] ??= sampleSweep(radars[radar], radars[radar].volume.sweeps[sweep])),
  };
}

function standsOut(values: Float64Array, gradient: number): boolean {
  return Math.abs(values[gradient]) > values[GRADIENT_ERROR];
}

function sampleSweep(radar: PlacedField, sweep: Sweep): SweepWinds {
  const empty = (): Float32Array => new Float32Array(sweep.velocity.length).fill(NaN);
  const [u, v, qi, error] = [empty(), empty(), empty(), empty()];
  const gradients = radar.field.hasGradients ? { divergence: empty(), vorticity: empty() } : undefined;
  for (const walk = new GateWalk(radar, sweep); walk.next();) {
    const { index, values } = walk;
    u[index] = values[U];
    v[index] = values[V];
    error[index] = values[ERROR];
    qi[index] = qualityOfError(values[ERROR], values[U], values[V]);
    if (gradients && standsOut(values, DIVERGENCE)) gradients.divergence[index] = values[DIVERGENCE];
    if (gradients && standsOut(values, VORTICITY)) gradients.vorticity[index] = values[VORTICITY];
  }
  return { grid: gridOf(sweep), u, v, qi, error, ...gradients };
}
