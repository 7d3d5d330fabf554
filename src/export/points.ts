import { directionFrom } from '../radar/angles.js';
import { QvapError } from '../radar/errors.js';
import { sampleSweep } from '../verify/samples.js';
import type { Wind, WindMethod, Winds } from '../wind/winds.js';
import { isSimulated, warningCodes } from './provenance.js';

/** Which winds go into a GeoJSON or CSV export. */
export interface ExportOptions {
  /** Winds with a lower QI are left out. 0 by default. */
  minQi?: number;
  /** One wind for each square of this many metres in each sweep: 2,000 by default, and 0 for every gate. */
  spacing?: number;
  /** Only the sweep with this index; a radar with fewer sweeps gives its last. All sweeps by default. */
  sweep?: number;
}

/** What an export says of each wind. */
export interface WindProperties extends Wind {
  /** In m/s. */
  speed: number;
  /** Where the wind comes from, in degrees clockwise from true north. */
  direction: number;
  /** Of the beam's centre, in metres above sea level. */
  height: number;
  /** The start of the sweep, as ISO 8601 in UTC. */
  time: string;
  /** The radar's name. */
  radar: string;
  /** Of the sweep, in degrees. */
  elevation: number;
  /** How the wind was retrieved. */
  method: WindMethod;
  /** True when the wind rests on data that no radar measured. */
  simulated: boolean;
  /** The codes of the warnings that concern this wind's radar, between spaces. Absent when there are none. */
  warnings?: string;
}

export interface WindPoint {
  longitude: number;
  latitude: number;
  properties: WindProperties;
}

export const DEFAULT_SPACING = 2000;

/** The fields that a wind may lack, each with its decimals. */
const OPTIONAL = [
  ['f1', 3],
  ['f2', 3],
  ['f3', 3],
  ['error', 2],
  ['divergence', 6],
  ['vorticity', 6],
] as const;

/** The chosen winds at their gates, by volume, sweep, ray and gate. */
export function* windPoints(winds: Winds, options?: ExportOptions): Generator<WindPoint> {
  for (const volume of winds.volumes.keys()) yield* volumePoints(winds, volume, options);
}

export function* volumePoints(winds: Winds, volume: number, options: ExportOptions = {}): Generator<WindPoint> {
  const { minQi = 0, spacing = DEFAULT_SPACING, sweep: only } = options;
  checkMinQi(minQi);
  if (!(spacing >= 0)) throw new QvapError('invalid-input', `spacing must be 0 or more metres, not ${spacing}`);
  if (only !== undefined && !(Number.isInteger(only) && only >= 0)) {
    throw new QvapError('invalid-input', `sweep must be an index from 0, not ${only}`);
  }
  const { sweeps } = winds.volumes[volume];
  for (const sweep of only === undefined ? sweeps.keys() : [Math.min(only, sweeps.length - 1)]) {
    yield* sweepPoints(winds, volume, sweep, { minQi, spacing });
  }
}

export function checkMinQi(minQi: number): void {
  if (!(minQi >= 0 && minQi <= 1)) throw new QvapError('invalid-input', `minQi must be from 0 to 1, not ${minQi}`);
}

function* sweepPoints(
  winds: Winds,
  volume: number,
  sweep: number,
  { minQi, spacing }: { minQi: number; spacing: number },
): Generator<WindPoint> {
  const { site, sweeps } = winds.volumes[volume];
  const warnings = warningCodes(winds, volume);
  const source = {
    time: new Date(sweeps[sweep].time).toISOString(),
    radar: site.name,
    elevation: round(sweeps[sweep].elevation, 2),
    method: winds.method,
    simulated: isSimulated(winds, volume),
    ...(warnings && { warnings }),
  };
  for (const { longitude, latitude, height, wind } of sampleSweep(site, winds.onSweep(volume, sweep), spacing)) {
    if (wind.qi < minQi) continue;
    const properties = Object.assign(describeWind(wind), { height: round(height, 0) }, source);
    yield { longitude: round(longitude, 5), latitude: round(latitude, 5), properties };
  }
}

function describeWind(wind: Wind): Wind & { speed: number; direction: number } {
  const described: Wind & { speed: number; direction: number } = {
    u: round(wind.u, 2),
    v: round(wind.v, 2),
    speed: round(Math.hypot(wind.u, wind.v), 2),
    direction: round(directionFrom(wind.u, wind.v), 1) % 360,
    qi: round(wind.qi, 3),
  };
  for (const [name, decimals] of OPTIONAL) {
    const value = wind[name];
    if (value !== undefined && Number.isFinite(value)) described[name] = round(value, decimals);
  }
  return described;
}

export function round(value: number, decimals: number): number {
  // Adding 0 turns −0 into 0.
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}
