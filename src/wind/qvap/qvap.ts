import { radians } from '../../radar/angles.js';
import { checkSweep, normaliseSite, normaliseSweep, wrapAzimuths } from '../../radar/validate.js';
import type { Site, Sweep } from '../../radar/volume.js';
import type { WindFields } from '../winds.js';
import { bearingsOf } from './bearings.js';
import { kernelFor, type Kernel } from './kernel.js';
import { qvapSettings, type QvapOptions, type QvapSettings } from './options.js';
import { windowLayout, type WindowLayout } from './window.js';

const RESULTS = ['u', 'v', 'qi', 'f1', 'f2', 'f3'] as const;

/** What QVAP gives for one sweep. */
export interface QvapFields extends WindFields {
  /** The radial velocity after the first filter (Fig. 2), if it was asked for. */
  radial?: Float32Array;
}

/** The options of `retrieveQvap`. */
export interface SweepQvapOptions extends QvapOptions {
  /** Turns the winds to true north at each gate. Without it, north is the radar's north. */
  site?: Site;
  /** Also gives `f1` and `f2`, and `f3` if the sweep has spectrum width. */
  factors?: boolean;
  /** Also gives the filtered radial velocity. */
  radial?: boolean;
}

/**
 * The paper's steps 2 to 4 on one cleaned sweep: filter, VAP, filter again, and the quality index. It gives the paper's
 * QI; `retrieveWinds` also cleans the sweep and checks each vector.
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
    .forEach((ray, rank) => field.set(rayOf(sorted, rank, gates), ray * gates));
}

/** Gives the same as `plainQvap` in plain.ts, which is the one to read. */
function retrieveSorted(sweep: Sweep, options: SweepQvapOptions): QvapFields {
  const settings = qvapSettings(options);
  const field = (): Float32Array => new Float32Array(sweep.velocity.length);
  const fields: QvapFields = { u: field(), v: field(), qi: field() };
  if (options.factors) Object.assign(fields, { f1: field(), f2: field() });
  if (options.factors && sweep.spectrumWidth) fields.f3 = field();
  if (options.radial) fields.radial = field();

  const layout = windowLayout(sweep, settings.window);
  const bearings = bearingsOf(sweep, options.site && normaliseSite(options.site));
  const kernel = kernelFor(layout, bearings);
  for (let ray = 0; ray < layout.rays; ray++) {
    kernel.rows.velocity.set(rayOf(sweep.velocity, ray, sweep.gates));
    kernel.rows.velocity.fill(NaN, 0, bearings.firstGate);
    kernel.routines.describeRay(ray, bearings.east[ray], bearings.north[ray]);
  }
  filterAndSolve(kernel, layout, fields);
  filterAndQualify(kernel, sweep, settings, fields);
  return fields;
}

/** The first filter and VAP. */
function filterAndSolve({ routines, rows }: Kernel, { rays, gates, steps }: WindowLayout, fields: QvapFields): void {
  for (let ray = 0; ray < rays; ray++) {
    const toBefore = steps[ray];
    const toAfter = steps[(ray + 1) % rays];
    // At a sector's edge the ray stands in for its missing neighbour.
    const before = toBefore < Infinity ? ray - 1 : ray;
    const after = toAfter < Infinity ? ray + 1 : ray;
    const separation = (before < ray ? toBefore : 0) + (after > ray ? toAfter : 0);
    routines.solveRay(ray, before, after, separation);
    if (!fields.radial) continue;
    routines.averageRay(ray);
    fields.radial.set(rows.radial, ray * gates);
  }
}

/** The second filter and the quality index. */
function filterAndQualify({ routines, rows }: Kernel, sweep: Sweep, settings: QvapSettings, fields: QvapFields): void {
  const { gates, spectrumWidth } = sweep;
  const { weights, gradientLimit, widthLimit, spreadLimit, minSupport } = settings;
  const perLevel = 1 / Math.cos(radians(sweep.elevation));
  routines.setQuality(weights.f1, weights.f2, weights.f3, gradientLimit, widthLimit, spreadLimit || Infinity);
  rows.spectrumWidth.fill(NaN);
  const results = RESULTS.flatMap((name) => (fields[name] ? { row: rows[name], field: fields[name] } : []));
  for (let ray = 0; ray < sweep.azimuths.length; ray++) {
    if (spectrumWidth) rows.spectrumWidth.set(rayOf(spectrumWidth, ray, gates));
    routines.finishRay(ray, perLevel, minSupport);
    for (const { row, field } of results) field.set(row, ray * gates);
  }
}

function rayOf(field: Float32Array, ray: number, gates: number): Float32Array {
  return field.subarray(ray * gates, (ray + 1) * gates);
}
