import { checkSweep, normaliseSite, normaliseSweep, wrapAzimuths } from '../../radar/validate.js';
import type { Site, Sweep } from '../../radar/volume.js';
import { bearingsOf } from './bearings.js';
import { Fields } from './filter.js';
import { qvapSettings, type QvapOptions } from './options.js';
import { smoothAndQualify, type QvapFields } from './smooth.js';
import { describeGates, solveVap } from './vap.js';
import { windowLayout } from './window.js';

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
  checkSweep(sweep, 'sweep');
  const sorted = normaliseSweep(sweep);
  const fields = retrieveSorted(sorted, options);
  if (sorted !== sweep) for (const field of Object.values(fields)) restoreRayOrder(field, sweep);
  return fields;
}

function restoreRayOrder(field: Float32Array, { azimuths, gates }: Sweep): void {
  const wrapped = wrapAzimuths(azimuths);
  const sorted = field.slice();
  [...wrapped.keys()]
    .sort((a, b) => wrapped[a] - wrapped[b])
    .forEach((ray, rank) => field.set(sorted.subarray(rank * gates, (rank + 1) * gates), ray * gates));
}

function retrieveSorted(sweep: Sweep, options: SweepQvapOptions): QvapFields {
  const settings = qvapSettings(options);
  const size = sweep.velocity.length;
  const field = (): Float32Array => new Float32Array(size);
  const fields: QvapFields = { u: field(), v: field(), qi: field(), f1: field(), f2: field() };
  if (sweep.spectrumWidth) fields.f3 = field();
  if (options.radial) fields.radial = field();

  const layout = windowLayout(sweep, settings.window);
  const [gates, winds] = workspace(Fields.Count * size);
  describeGates(sweep, bearingsOf(sweep, options.site && normaliseSite(options.site)), gates);
  solveVap(gates, layout, { winds, gradient: fields.f2, radial: fields.radial });
  smoothAndQualify({ sweep, layout, gates, winds }, settings, fields);
  return fields;
}

let spare: WeakRef<Float32Array> | undefined;

/** Two arrays of any content. Fresh memory costs as much as the filters, so the last is reused until it is collected. */
function workspace(length: number): [Float32Array, Float32Array] {
  let memory = spare?.deref();
  if (!memory || memory.length < 2 * length) spare = new WeakRef((memory = new Float32Array(2 * length)));
  return [memory.subarray(0, length), memory.subarray(length, 2 * length)];
}
