import type { CleaningReport, CleanOptions } from '../clean/clean.js';
import type { JobOptions, PolarGrid, Volume } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { RadarCorrection } from './corrections.js';
import type { QvapSettings } from './qvap/options.js';

/** A way to retrieve the wind: the paper's, one wind for each height, or one field from all radars. */
export type WindMethod = 'qvap' | 'profile' | 'analysis';

/** The horizontal wind at one place. */
export interface Wind {
  /** Eastward, in m/s. */
  u: number;
  /** Northward, in m/s. */
  v: number;
  /** The quality index, from 0 (poor) to 1. */
  qi: number;
  /** The expected RMS vector error in m/s. Unchecked QVAP states none. */
  error?: number;
  /** QVAP's first quality factor (eq. 7): 1 where the wind blows along the beam. */
  f1?: number;
  /** Its second (eq. 8): 1 where the velocity is flat in azimuth. */
  f2?: number;
  /** Its third (eq. 9): 1 where the spectrum is narrow. It needs spectrum width. */
  f3?: number;
  /** Per second. Only the analysis gives it, and only where it stands above its error. */
  divergence?: number;
  /** Per second, positive if anticlockwise. It is given under the same terms as `divergence`. */
  vorticity?: number;
}

/** Winds on a polar grid, indexed `[ray * gates + gate]`, with `NaN` where there is none. */
export interface WindFields {
  /** Eastward, in m/s. */
  u: Float32Array;
  /** Northward, in m/s. */
  v: Float32Array;
  /** The quality index, from 0 (poor) to 1. */
  qi: Float32Array;
  /** The expected RMS vector error in m/s. Unchecked QVAP states none. */
  error?: Float32Array;
  /** QVAP's first quality factor (eq. 7). */
  f1?: Float32Array;
  /** QVAP's second quality factor (eq. 8). */
  f2?: Float32Array;
  /** QVAP's third quality factor (eq. 9), which needs spectrum width. */
  f3?: Float32Array;
  /** Per second, from the analysis, where it stands above its error. */
  divergence?: Float32Array;
  /** Per second and positive if anticlockwise, under the same terms. */
  vorticity?: Float32Array;
}

/** Every field that a wind can have. */
export const WIND_FIELDS = ['u', 'v', 'qi', 'error', 'f1', 'f2', 'f3', 'divergence', 'vorticity'] as const;

/** The winds of one sweep, turned to true north. */
export interface SweepWinds extends WindFields {
  /** Where the gates lie. */
  grid: PolarGrid;
}

/** The options that winds were made with, as plain data with the defaults filled in. */
export interface WindSettings {
  /** How the wind was retrieved. */
  method: WindMethod;
  /** Steeper sweeps, in degrees, were left out. */
  maxElevation: number;
  /** Of no effect without terrain. */
  maxBlockage: number;
  /** Of the terrain, if there was one. */
  terrainName?: string;
  /** Of no effect on the other methods. */
  qvap: QvapSettings;
  /** The cleaning steps that were asked for. */
  clean: CleanOptions | false;
  /** Absent when there were none. */
  corrections?: RadarCorrection[];
}

/** The result of `retrieveWinds`, whatever the method. */
export interface Winds {
  /** How the wind was retrieved. */
  readonly method: WindMethod;
  /** The options that were used. */
  readonly options: WindSettings;
  /** What the winds were made from, in the order given: the low sweeps of each volume, cleaned. */
  readonly volumes: Volume[];
  /** The volumes as they were given, steep sweeps included. Their low sweeps have the same indexes as in `volumes`. */
  readonly measured: Volume[];
  /** What cleaning did to each sweep of each volume. A volume's list is empty when cleaning was off. */
  readonly cleaning: CleaningReport[][];
  /** Reasons for doubt, such as an unknown Nyquist velocity. Each names its radar. */
  readonly warnings: string[];
  /** The same warnings in the same order, each with its code and its radar. */
  readonly warningDetails: RadarWarning[];
  /** The wind at a point, or `undefined` where the radars say nothing. `height` is above sea level. */
  at(longitude: number, latitude: number, height: number): Wind | undefined;
  /** The winds at the gates of `volumes[volume].sweeps[sweep]`. Do not change the arrays. */
  onSweep(volume: number, sweep: number): SweepWinds;
}

/** The part of `Winds` that each method supplies. Each of its warnings has its `radar`. */
export type WindLookup = Pick<Winds, 'at' | 'onSweep'> & { warnings?: RadarWarning[] };

/** What a method is given besides its volumes. */
export interface MethodJob extends JobOptions {
  /** Takes an early result that the method will go on to check or refine. */
  onDraft?: (draft: WindLookup) => Promise<void>;
}

/** The first gate that lies beyond the antenna. Older radars record some before it. */
export function firstGateOut({ firstGate, gateSpacing }: PolarGrid): number {
  return Math.max(0, Math.floor(-firstGate / gateSpacing) + 1);
}

/** One gate's wind, or `undefined` if it has none. */
export function windOfGate(fields: WindFields, index: number): Wind | undefined {
  if (Number.isNaN(fields.u[index])) return undefined;
  const wind: Wind = { u: fields.u[index], v: fields.v[index], qi: fields.qi[index] };
  for (const name of WIND_FIELDS) {
    const value = fields[name]?.[index] ?? NaN;
    if (!Number.isNaN(value)) wind[name] = value;
  }
  return wind;
}
