import { gridOf } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';
import type { EchoMap } from './echo-map.js';
import type { PlacedVolume, Plane, Track } from './plane.js';
import { beamPath, isWeather } from './runs.js';
import type { SweepWinds, Wind, WindLookup } from './winds.js';

/** In a calm, `qi` is 0.5 at this error in m/s: about that of QVAP's winds at QI ≥ 0.5 on real rain. */
const HALF_QUALITY_ERROR = 6;
/** In a gale it is 0.5 at this share of the speed, which leaves the direction good to about 17°. */
const HALF_QUALITY_SHARE = 0.3;
const KNOTS_ACROSS_TILE = 8;

/** `qi` for a wind that states an error: 1 / (1 + error² / (6² + (0.3 × speed)²)). */
export function qualityOfError(error: number, u = 0, v = 0): number {
  const tolerance = HALF_QUALITY_ERROR ** 2 + HALF_QUALITY_SHARE ** 2 * (u * u + v * v);
  return tolerance / (tolerance + error * error);
}

/** Where a sample of a field keeps each of its values. The gradients and their error are per second. */
export const [U, V, ERROR, DIVERGENCE, VORTICITY, GRADIENT_ERROR, SAMPLE_SIZE] = [0, 1, 2, 3, 4, 5, 6];

/** Writes the values at a point in or near the echo, and says whether there is a wind. */
export type FieldSampler = (x: number, y: number, height: number, values: Float64Array) => boolean;

/** A wind that is known throughout the air, rather than on sweeps. */
export interface WindField {
  plane: Plane;
  echo: EchoMap;
  sample: FieldSampler;
  /** Whether samples hold divergence and vorticity. */
  hasGradients?: boolean;
}

/** A volume with the field that it lies in. */
export interface PlacedField {
  volume: PlacedVolume;
  field: WindField;
}

/** Where fields overlap, the least error wins. */
export function fieldLookup(radars: PlacedField[]): WindLookup {
  const fields = [...new Set(radars.map(({ field }) => field))];
  const sampled = radars.map((): SweepWinds[] => []);
  const values = new Float64Array(SAMPLE_SIZE);
  return {
    at(longitude, latitude, height) {
      let best: Wind | undefined;
      for (const { plane, echo, sample, hasGradients } of fields) {
        const x = plane.x(longitude);
        const y = plane.y(latitude);
        if (!echo.covers(x, y, height) || !sample(x, y, height, values)) continue;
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
  forEachGate(radar, sweep, (index, values) => {
    u[index] = values[U];
    v[index] = values[V];
    error[index] = values[ERROR];
    qi[index] = qualityOfError(values[ERROR], values[U], values[V]);
    if (gradients && standsOut(values, DIVERGENCE)) gradients.divergence[index] = values[DIVERGENCE];
    if (gradients && standsOut(values, VORTICITY)) gradients.vorticity[index] = values[VORTICITY];
  });
  return { grid: gridOf(sweep), u, v, qi, error, ...gradients };
}

/**
 * Visits each gate that has a velocity, on every `rayStep`th ray, with the field's values there, or NaN. The field is
 * smooth, so gates between knots along the beam are interpolated.
 */
export function forEachGate(
  { volume, field: { sample, echo } }: PlacedField,
  sweep: Sweep,
  visit: (index: number, values: Float64Array) => void,
  rayStep = 1,
): void {
  const { distances, heights, first } = beamPath(volume.site.altitude, sweep);
  const { gates, velocity } = sweep;
  const stride = Math.max(1, Math.round(echo.step / KNOTS_ACROSS_TILE / sweep.gateSpacing));
  let [near, far] = [new Float64Array(SAMPLE_SIZE), new Float64Array(SAMPLE_SIZE)];
  const between = new Float64Array(SAMPLE_SIZE);
  const sampleGate = ({ x, y, dx, dy, ddx, ddy }: Track, gate: number, values: Float64Array): void => {
    const along = distances[gate];
    const found =
      isWeather(heights[gate]) &&
      sample(x + along * (dx + along * ddx), y + along * (dy + along * ddy), heights[gate], values);
    if (!found) values.fill(NaN);
  };

  for (let ray = 0; ray < sweep.azimuths.length; ray += rayStep) {
    const track = volume.trackAt(sweep.azimuths[ray], sweep.time);
    let nearGate = -1;
    let farGate = -1;
    for (let gate = first, index = ray * gates + first; gate < gates; gate++, index++) {
      if (!Number.isFinite(velocity[index])) continue;
      if (gate >= farGate) {
        if (gate === farGate) [near, far] = [far, near];
        else sampleGate(track, gate, near);
        nearGate = gate;
        farGate = Math.min(gates - 1, gate + stride);
        sampleGate(track, farGate, far);
      }
      // Where the field ends before the next knot, the last one stands.
      if (gate === nearGate || Number.isNaN(far[U])) {
        visit(index, near);
        continue;
      }
      const share = (gate - nearGate) / (farGate - nearGate);
      for (let part = 0; part < SAMPLE_SIZE; part++) between[part] = near[part] + share * (far[part] - near[part]);
      visit(index, between);
    }
  }
}
