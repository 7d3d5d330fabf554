import { radians } from '../radar/angles.js';
import { gateRange } from '../radar/grid.js';
import type { Site, Sweep } from '../radar/volume.js';
import { bearingsOf } from './bearings.js';
import { sumWindows } from './filter.js';
import { qvapSettings, type QvapOptions } from './qvap-options.js';
import { windowLayout } from './window.js';
import type { WindFields } from './winds.js';

/** What QVAP gives for one sweep. `f3` is there when the sweep has spectrum width. */
export interface QvapFields extends WindFields {
  f1: Float32Array;
  f2: Float32Array;
  /** The radial velocity after the first filter (Fig. 2), if it was asked for. */
  radial?: Float32Array;
}

/** The options of `retrieveQvap`. */
export interface SweepQvapOptions extends QvapOptions {
  /** Turns the winds to true north at each gate. Without it, north is the radar's north. */
  site?: Site;
  /** Also gives the filtered radial velocity. */
  radial?: boolean;
}

/**
 * The paper's steps 2 to 4 on one cleaned sweep: filter, VAP, filter again, and the quality index.
 *
 * @example
 * const { u, v, qi } = retrieveQvap(volume.sweeps[0], { site: volume.site, window: { halfWidth: 5000 } });
 */
export function retrieveQvap(sweep: Sweep, options: SweepQvapOptions = {}): QvapFields {
  const { window, weights, gradientLimit, widthLimit, minSupport } = qvapSettings(options);
  const { gates, velocity, spectrumWidth } = sweep;
  const size = velocity.length;
  const layout = windowLayout(sweep, window);
  const { east, north, scale, shift } = bearingsOf(sweep, options.site);
  const sums = (): Float64Array => new Float64Array(size);
  const empty = (): Float32Array => new Float32Array(size).fill(NaN);
  const eachEcho = (visit: (index: number, sin: number, cos: number, ray: number) => void): void => {
    for (let ray = 0, index = 0; ray < east.length; ray++) {
      for (let gate = 0; gate < gates; gate++, index++) {
        if (!Number.isFinite(velocity[index]) || gateRange(sweep, gate) <= 0) continue;
        const up = north[ray] * scale[gate] - shift[gate];
        const length = Math.sqrt(east[ray] ** 2 + up ** 2);
        visit(index, east[ray] / length, up / length, ray);
      }
    }
  };

  const [radial, sine, cosine, count] = [sums(), sums(), sums(), sums()];
  eachEcho((index, sin, cos) => {
    radial[index] = velocity[index];
    sine[index] = sin;
    cosine[index] = cos;
    count[index] = 1;
  });
  for (const field of [radial, sine, cosine, count]) sumWindows(field, gates, layout);

  const [eastward, northward, determinant, full, gradient] = [sums(), sums(), sums(), sums(), sums()];
  for (let ray = 0, index = 0; ray < east.length; ray++) {
    for (let gate = 0; gate < gates; gate++, index++) {
      const a = layout.neighbours[2 * ray] * gates + gate;
      const b = layout.neighbours[2 * ray + 1] * gates + gate;
      full[index] = radians(layout.separations[ray]);
      const counts = count[a] * count[b];
      if (counts === 0) continue;
      eastward[index] = (radial[b] * cosine[a] - radial[a] * cosine[b]) / counts;
      northward[index] = (radial[a] * sine[b] - radial[b] * sine[a]) / counts;
      determinant[index] = (sine[b] * cosine[a] - sine[a] * cosine[b]) / counts;
      gradient[index] = (radial[b] / count[b] - radial[a] / count[a]) / layout.separations[ray];
    }
  }
  for (const field of [eastward, northward, determinant, full]) sumWindows(field, gates, layout);

  const fields: QvapFields = { u: empty(), v: empty(), qi: empty(), f1: empty(), f2: empty() };
  if (spectrumWidth) fields.f3 = empty();
  if (options.radial) fields.radial = empty();
  const level = Math.cos(radians(sweep.elevation));
  eachEcho((index, sin, cos) => {
    if (fields.radial) fields.radial[index] = radial[index] / count[index];
    if (!(determinant[index] > Math.max(1e-6, minSupport * full[index]))) return;
    const u = (fields.u[index] = eastward[index] / determinant[index] / level);
    const v = (fields.v[index] = northward[index] / determinant[index] / level);
    const f1 = (fields.f1[index] = Math.min(1, Math.abs(u * sin + v * cos) / Math.sqrt(u * u + v * v)) || 0);
    const f2 = (fields.f2[index] = Math.max(0, 1 - Math.abs(gradient[index]) / gradientLimit));
    let sum = weights.f1 * f1 + weights.f2 * f2;
    let total = weights.f1 + weights.f2;
    if (fields.f3 && spectrumWidth && spectrumWidth[index] >= 0) {
      sum += weights.f3 * (fields.f3[index] = Math.max(0, 1 - spectrumWidth[index] / widthLimit));
      total += weights.f3;
    }
    fields.qi[index] = sum / total || 0;
  });
  return fields;
}
