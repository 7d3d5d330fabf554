import { wrap180, wrap360 } from './angles.js';
import { QvapError } from './errors.js';
import { volumeBudget } from './limits.js';
import type { Site, Sweep, Volume } from './volume.js';

const FIELDS = ['velocity', 'spectrumWidth', 'reflectivity', 'correlation'] as const;

/**
 * Checks a volume built from arrays, and gives it in normal form: `Float32Array`s, with `NaN` for `null`, and rays
 * and sweeps in order. A volume already in that form comes back as the same object.
 */
export function normaliseVolume(volume: Volume): Volume {
  if (typeof volume !== 'object' || volume === null) refuse('a volume must be an object with a site and sweeps');
  const site = normaliseSite(volume.site);
  if (!Array.isArray(volume.sweeps) || volume.sweeps.length === 0) refuse('sweeps must list at least one sweep');
  const spend = volumeBudget();
  const sweeps = volume.sweeps.map((sweep, index) => {
    checkSweep(sweep, `sweeps[${index}]`);
    spend(sweep.azimuths.length, sweep.gates);
    return normaliseSweep(sweep);
  });
  sweeps.sort(byElevationThenTime);
  const isSame = site === volume.site && sweeps.every((sweep, index) => sweep === volume.sweeps[index]);
  return isSame ? volume : { ...volume, site, sweeps };
}

/** Checks a site, and gives it with a name and a longitude within ±180°. */
export function normaliseSite(site: Site): Site {
  if (typeof site !== 'object' || site === null) refuse('site must be { name, longitude, latitude, altitude }');
  checkNumber(site.longitude, 'site.longitude', -360, 360, 'degrees');
  checkNumber(site.latitude, 'site.latitude', -90, 90, 'degrees');
  checkNumber(site.altitude, 'site.altitude', -500, 30_000, 'metres');
  const longitude = Math.abs(site.longitude) > 180 ? wrap180(site.longitude) : site.longitude;
  const name = String(site.name ?? 'Radar');
  return name === site.name && longitude === site.longitude ? site : { ...site, name, longitude };
}

export function byElevationThenTime(a: Sweep, b: Sweep): number {
  return a.elevation - b.elevation || a.time - b.time;
}

/** Throws unless a sweep's numbers are possible and its arrays fit them. `label` names it in the message. */
export function checkSweep(sweep: Sweep, label: string): void {
  if (typeof sweep !== 'object' || sweep === null) refuse(`${label} must be an object`);
  checkNumber(sweep.time, `${label}.time`, -1e14, 1e14, 'ms since 1970');
  checkNumber(sweep.elevation, `${label}.elevation`, -90, 90, 'degrees');
  checkNumber(sweep.firstGate, `${label}.firstGate`, -1e5, 1e6, 'metres');
  checkNumber(sweep.gateSpacing, `${label}.gateSpacing`, 1.1, 2e4, 'metres');
  if (sweep.nyquist !== undefined) checkNumber(sweep.nyquist, `${label}.nyquist`, 0.1, 1000, 'm/s');
  if (sweep.beamWidth !== undefined) checkNumber(sweep.beamWidth, `${label}.beamWidth`, 0.001, 30, 'degrees');
  if (!Number.isInteger(sweep.gates) || sweep.gates < 1) refuse(`${label}.gates must be a whole number above 0`);
  if (!isList(sweep.azimuths) || sweep.azimuths.length === 0 || !sweep.azimuths.every(Number.isFinite)) {
    refuse(`${label}.azimuths must be an array with one angle in degrees for each ray`);
  }
  const rays = sweep.azimuths.length;
  const { rayNyquists } = sweep;
  if (rayNyquists !== undefined) {
    if (!isList(rayNyquists) || rayNyquists.length !== rays) refuse(`${label}.rayNyquists needs a value for each ray`);
    for (const each of rayNyquists) checkNumber(each, `each of ${label}.rayNyquists`, 0.1, 1000, 'm/s');
  }
  for (const name of FIELDS) {
    const field = sweep[name];
    if (field === undefined && name !== 'velocity') continue;
    if (isList(field) && field.length === rays * sweep.gates) continue;
    const found = isList(field) ? `has ${field.length}` : 'is not an array';
    refuse(`${label}.${name} needs ${rays} rays × ${sweep.gates} gates = ${rays * sweep.gates} values, but ${found}`);
  }
}

export function normaliseSweep(sweep: Sweep): Sweep {
  const { azimuths, gates, rayNyquists } = sweep;
  const isInOrder = azimuths.every((azimuth, ray) => azimuth >= (azimuths[ray - 1] ?? 0) && azimuth < 360);
  const arrays = [azimuths, rayNyquists, ...FIELDS.map((name) => sweep[name])];
  if (isInOrder && arrays.every((array) => array === undefined || array instanceof Float32Array)) return sweep;

  const wrapped = wrapAzimuths(azimuths);
  const order = [...wrapped.keys()].sort((a, b) => wrapped[a] - wrapped[b]);
  const normal = { ...sweep, azimuths: Float32Array.from(order, (ray) => wrapped[ray]) };
  if (rayNyquists) normal.rayNyquists = Float32Array.from(order, (ray) => rayNyquists[ray]);
  for (const name of FIELDS) {
    const field = sweep[name];
    if (!field) continue;
    normal[name] = new Float32Array(field.length).map((_, index) => {
      const value = field[order[Math.floor(index / gates)] * gates + (index % gates)];
      return Number.isFinite(value) ? value : NaN;
    });
  }
  return normal;
}

/** From 0 up to 360°, also after rounding to single precision. */
export function wrapAzimuths(azimuths: ArrayLike<number>): Float32Array {
  return Float32Array.from(azimuths, (azimuth) => Math.fround(wrap360(azimuth)) % 360);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function checkNumber(value: unknown, label: string, least: number, most: number, unit: string): void {
  if (typeof value === 'number' && value >= least && value <= most) return;
  const found = typeof value === 'number' || value === undefined ? value : `a value of type ${typeof value}`;
  const span = most < 1e9 ? ` from ${least} to ${most}` : '';
  refuse(`${label} must be a number${span}, in ${unit}, not ${found}`);
}

function refuse(reason: string): never {
  throw new QvapError('invalid-input', reason);
}
