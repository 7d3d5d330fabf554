import { groundDistance } from '../geo/beam.js';
import type { MaskOptions, Masks } from '../geo/masks/masks.js';
import { projector } from '../geo/position.js';
import { wrap180 } from '../radar/angles.js';
import { QvapError } from '../radar/errors.js';
import { farRange } from '../radar/grid.js';
import type { PolarGrid, Site, Sweep } from '../radar/volume.js';
import type { WindProfile, ProfileOptions } from '../verify/profile.js';
import type { Comparison } from '../verify/second-radar.js';
import type { SweepWinds, WindFields, Winds } from '../wind/winds.js';
import type { Bounds, RadarPairOptions, RadarSummary, SceneSummary, SweepField } from './protocol.js';

/** One of a radar's sweeps, or its slice at a height above sea level. */
export type Cut = { sweep: number; height?: undefined } | { height: number };

export type WindField = 'speed' | keyof WindFields;

export interface GateValues {
  grid: PolarGrid;
  values: Float32Array;
}

/**
 * The winds of some radars at one time, whether retrieved here or published. A `position` counts in
 * `summary.radars`; anything called `radar` or `against` is a radar's index. All arrays given out are new.
 */
export interface Scene {
  readonly summary: SceneSummary;
  /** Gives nothing for a radar whose failure has been reported. */
  windsOn(position: number, cut: Cut): Promise<SweepWinds | undefined>;
  /** Gives nothing for a radar that lacks the field. */
  valuesOn(position: number, cut: Cut, field: SweepField, against?: number): Promise<GateValues | undefined>;
  masks(options: MaskOptions): Promise<Masks>;
  compare(options: RadarPairOptions): Promise<Comparison>;
  profile(options: ProfileOptions, radar?: number): Promise<WindProfile>;
  /** All the winds, for a file. `withGates` asks for the measured gates as well. */
  allWinds(withGates: boolean): Promise<Winds>;
}

/** Where the radar with an index stands in the summary. */
export function positionOf({ radars }: SceneSummary, radar: number): number {
  const position = radars.findIndex(({ index }) => index === radar);
  if (position >= 0) return position;
  const loaded = radars.map(({ index }) => index).join(', ') || 'none';
  throw new QvapError('invalid-input', `there is no radar with the index ${radar}; those loaded are ${loaded}`);
}

export function windValues(winds: SweepWinds | undefined, field: WindField): GateValues | undefined {
  const values = field === 'speed' ? winds?.u.map((u, index) => Math.hypot(u, winds.v[index])) : winds?.[field];
  return winds && values && { grid: winds.grid, values };
}

export function summariseRadar(
  index: number,
  radar: { site: Site; simulated?: boolean; sweeps: (PolarGrid & Pick<Sweep, 'time' | 'nyquist'>)[] },
  cleaning: RadarSummary['sweeps'][number]['cleaning'][] = [],
): RadarSummary {
  const { site, sweeps } = radar;
  return {
    index,
    site,
    time: Math.min(...sweeps.map(({ time }) => time)),
    simulated: radar.simulated === true,
    sweeps: sweeps.map((sweep, position) => ({
      elevation: sweep.elevation,
      time: sweep.time,
      range: farRange(sweep),
      nyquist: sweep.nyquist,
      cleaning: cleaning[position],
    })),
    bounds: boundsOf(site, reachOf(site, sweeps)),
  };
}

/** The farthest ground distance of any sweep. */
export function reachOf(site: Site, sweeps: PolarGrid[]): number {
  return Math.max(...sweeps.map((sweep) => groundDistance(site.altitude, sweep.elevation, farRange(sweep))));
}

export function boundsOf(site: Site, reach: number): Bounds {
  const project = projector(site);
  const ring = Array.from({ length: 72 }, (_, step) => project(5 * step, reach));
  const longitudes = ring.map(([longitude]) => site.longitude + wrap180(longitude - site.longitude));
  const latitudes = ring.map(([, latitude]) => latitude);
  return [Math.min(...longitudes), Math.min(...latitudes), Math.max(...longitudes), Math.max(...latitudes)];
}

/** The box around some boxes, the short way round from the first. */
export function boundsAround(boxes: Bounds[]): Bounds | undefined {
  if (boxes.length === 0) return undefined;
  return boxes.reduce((all, [west, south, east, north]) => {
    const turn = 360 * Math.round((all[0] + all[2] - west - east) / 720);
    return [
      Math.min(all[0], west + turn),
      Math.min(all[1], south),
      Math.max(all[2], east + turn),
      Math.max(all[3], north),
    ];
  });
}
