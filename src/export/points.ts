import { beamHeight, groundDistance } from '../geo/beam.js';
import { projector } from '../geo/position.js';
import { directionFrom, radians } from '../radar/angles.js';
import { QvapError } from '../radar/errors.js';
import { gateRange } from '../radar/grid.js';
import type { Site } from '../radar/volume.js';
import { windOfGate, type SweepWinds, type Wind, type WindMethod, type Winds } from '../wind/winds.js';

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
  speed: number;
  /** Where the wind comes from, in degrees clockwise from true north. */
  direction: number;
  /** Of the beam's centre, in metres above sea level. */
  height: number;
  /** The start of the sweep, as ISO 8601 in UTC. */
  time: string;
  radar: string;
  elevation: number;
  method: WindMethod;
  /** True when the wind rests on data that no radar measured. */
  simulated: boolean;
}

export interface WindPoint {
  longitude: number;
  latitude: number;
  properties: WindProperties;
}

export const DEFAULT_SPACING = 2000;

/** The chosen winds at their gates, by volume, sweep, ray and gate. */
export function* windPoints(winds: Winds, options: ExportOptions = {}): Generator<WindPoint> {
  const { minQi = 0, spacing = DEFAULT_SPACING, sweep: only } = options;
  if (!(minQi >= 0 && minQi <= 1)) throw new QvapError('invalid-input', `minQi must be from 0 to 1, not ${minQi}`);
  if (!(spacing >= 0)) throw new QvapError('invalid-input', `spacing must be 0 or more metres, not ${spacing}`);
  if (only !== undefined && !(Number.isInteger(only) && only >= 0)) {
    throw new QvapError('invalid-input', `sweep must be an index from 0, not ${only}`);
  }
  for (const [volume, { sweeps }] of winds.volumes.entries()) {
    for (const sweep of sweeps.keys()) {
      if (only !== undefined && sweep !== Math.min(only, sweeps.length - 1)) continue;
      yield* sweepPoints(winds, volume, sweep, { minQi, spacing });
    }
  }
}

/** Whether a volume's winds rest on simulated data. An analysis mixes all its volumes. */
export function isSimulated(winds: Winds, volume: number): boolean {
  const sources = winds.method === 'analysis' ? winds.volumes : [winds.volumes[volume]];
  return sources.some(({ simulated }) => simulated);
}

function* sweepPoints(
  winds: Winds,
  volume: number,
  sweep: number,
  { minQi, spacing }: { minQi: number; spacing: number },
): Generator<WindPoint> {
  const { site, sweeps } = winds.volumes[volume];
  const fields = winds.onSweep(volume, sweep);
  const { grid } = fields;
  const project = projector(site);
  const time = new Date(sweeps[sweep].time).toISOString();
  const simulated = isSimulated(winds, volume);
  const source = { time, radar: site.name, elevation: round(grid.elevation, 2), method: winds.method, simulated };

  for (const index of spacing > 0 ? spacedGates(site, fields, spacing) : fields.u.keys()) {
    const wind = windOfGate(fields, index);
    if (!wind || wind.qi < minQi) continue;
    const range = gateRange(grid, index % grid.gates);
    const azimuth = grid.azimuths[Math.floor(index / grid.gates)];
    const [longitude, latitude] = project(azimuth, groundDistance(site.altitude, grid.elevation, range));
    const height = round(beamHeight(site.altitude, grid.elevation, range), 0);
    const properties = Object.assign(describeWind(wind), { height }, source);
    yield { longitude: round(longitude, 5), latitude: round(latitude, 5), properties };
  }
}

/** Of the gates with a wind in each square on the ground, the one nearest to its centre. */
function spacedGates(site: Site, { grid, u }: SweepWinds, spacing: number): Int32Array {
  const side = Math.max(spacing, 1);
  const distances = Float64Array.from(
    { length: grid.gates },
    (_, gate) => groundDistance(site.altitude, grid.elevation, gateRange(grid, gate)) / side,
  );
  const columns = 2 * Math.ceil(Math.max(distances[grid.gates - 1], -distances[0])) + 1;
  const nearest = new Map<number, { index: number; offset: number }>();
  grid.azimuths.forEach((azimuth, ray) => {
    const [east, north] = [Math.sin(radians(azimuth)), Math.cos(radians(azimuth))];
    for (let gate = 0, index = ray * grid.gates; gate < grid.gates; gate++, index++) {
      if (Number.isNaN(u[index])) continue;
      const x = distances[gate] * east;
      const y = distances[gate] * north;
      const square = Math.round(y) * columns + Math.round(x);
      const offset = (x - Math.round(x)) ** 2 + (y - Math.round(y)) ** 2;
      if (offset < (nearest.get(square)?.offset ?? Infinity)) nearest.set(square, { index, offset });
    }
  });
  return Int32Array.from(nearest.values(), ({ index }) => index).sort();
}

function describeWind(wind: Wind): Wind & { speed: number; direction: number } {
  const described: Wind & { speed: number; direction: number } = {
    u: round(wind.u, 2),
    v: round(wind.v, 2),
    speed: round(Math.hypot(wind.u, wind.v), 2),
    direction: round(directionFrom(wind.u, wind.v), 1) % 360,
    qi: round(wind.qi, 3),
  };
  for (const name of ['f1', 'f2', 'f3', 'error'] as const) {
    const value = wind[name];
    if (value !== undefined && Number.isFinite(value)) described[name] = round(value, name === 'error' ? 2 : 3);
  }
  return described;
}

function round(value: number, decimals: number): number {
  // Adding 0 turns −0 into 0.
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}
