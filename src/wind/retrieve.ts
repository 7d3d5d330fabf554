import { cleanVolume, type CleanOptions } from '../clean/clean.js';
import { checkpoint } from '../radar/checkpoint.js';
import { QvapError } from '../radar/errors.js';
import { gridOf } from '../radar/grid.js';
import type { JobOptions, Volume } from '../radar/volume.js';
import { normaliseVolume } from '../radar/validate.js';
import { analysisWinds } from './analysis/analysis.js';
import { profileWinds } from './profile.js';
import { nearestSweepWind } from './nearest-sweep.js';
import { qvapSettings, within, type QvapOptions, type QvapSettings } from './qvap-options.js';
import { retrieveQvap } from './qvap.js';
import type { SweepWinds, WindLookup, WindMethod, Winds, WindSettings } from './winds.js';

/** The options of `retrieveWinds`. */
export interface WindOptions extends JobOptions {
  /** `'qvap'` by default. */
  method?: WindMethod;
  /** Steeper sweeps are left out, since falling rain enters their velocities. 5° by default. */
  maxElevation?: number;
  qvap?: QvapOptions;
  /** Which cleaning steps run: all by default, none with `false`. */
  clean?: CleanOptions | false;
}

export const DEFAULT_MAX_ELEVATION = 5;
/** A sweep planned at the limit is often stored as slightly steeper. */
const ELEVATION_SLACK = 0.05;

type Method = (volumes: Volume[], settings: WindSettings, job: JobOptions) => Promise<WindLookup>;

const METHODS: Partial<Record<WindMethod, Method>> = {
  qvap: (volumes, { qvap }, job) => qvapWinds(volumes, qvap, job),
  profile: (volumes, _, job) => profileWinds(volumes, job),
  analysis: (volumes, _, job) => analysisWinds(volumes, job),
};

/**
 * The whole job: cleans the low sweeps of one volume for each radar, and retrieves the wind.
 *
 * @example
 * const winds = await retrieveWinds([await readVolume(bytes)]);
 * const wind = winds.at(-123.2, 48.6, 1000);
 */
export async function retrieveWinds(volumes: Volume[], options: WindOptions = {}): Promise<Winds> {
  const settings = windSettings(options);
  const method = METHODS[settings.method];
  if (!method) {
    const known = Object.keys(METHODS).join(', ');
    throw new QvapError('invalid-input', `method must be one of ${known}, not "${String(settings.method)}"`);
  }
  if (!Array.isArray(volumes) || volumes.length === 0) {
    throw new QvapError('invalid-input', 'retrieveWinds needs a list of one or more volumes');
  }
  const low = volumes.map((volume) => lowSweeps(normaliseVolume(volume), settings.maxElevation));

  const prepared: ReturnType<typeof cleanVolume>[] = [];
  for (const volume of low) {
    await checkpoint(options.signal);
    options.onProgress?.({ stage: 'clean', fraction: prepared.length / low.length });
    prepared.push(settings.clean ? cleanVolume(volume, settings.clean) : { volume, reports: [], warnings: [] });
  }

  const cleaned = prepared.map(({ volume }) => volume);
  const { at, onSweep } = await method(cleaned, settings, options);
  return {
    method: settings.method,
    options: settings,
    volumes: cleaned,
    measured: low,
    cleaning: prepared.map(({ reports }) => reports),
    warnings: prepared.flatMap(({ volume, warnings }) => naming(volume, [...(volume.warnings ?? []), ...warnings])),
    at,
    onSweep(volume, sweep) {
      if (cleaned[volume]?.sweeps[sweep]) return onSweep(volume, sweep);
      throw new QvapError('invalid-input', `these winds have no sweep ${sweep} in volume ${volume}`);
    },
  };
}

function windSettings(options: WindOptions): WindSettings {
  return {
    method: options.method ?? 'qvap',
    maxElevation: within('maxElevation', options.maxElevation ?? DEFAULT_MAX_ELEVATION, -90, 90),
    qvap: qvapSettings(options.qvap),
    clean: options.clean === false ? false : { ...options.clean },
  };
}

function lowSweeps(volume: Volume, maxElevation: number): Volume {
  const sweeps = volume.sweeps.filter(({ elevation }) => elevation <= maxElevation + ELEVATION_SLACK);
  if (sweeps.length > 0) return { ...volume, sweeps };
  const lowest = volume.sweeps[0].elevation.toFixed(1);
  const reason = `its lowest sweep is at ${lowest}°, above the limit of ${maxElevation}° for winds; raise maxElevation to use it`;
  throw new QvapError('invalid-input', `${volume.site.name}: ${reason}`);
}

/** Each warning once, with its radar's name. */
function naming({ site }: Volume, warnings: string[]): string[] {
  return [...new Set(warnings.map((warning) => (warning.includes(site.name) ? warning : `${site.name}: ${warning}`)))];
}

async function qvapWinds(volumes: Volume[], settings: QvapSettings, job: JobOptions): Promise<WindLookup> {
  const total = volumes.reduce((count, { sweeps }) => count + sweeps.length, 0);
  const radars = volumes.map(({ site }) => ({ site, sweeps: [] as SweepWinds[] }));
  let done = 0;
  for (const [index, { site, sweeps }] of volumes.entries()) {
    for (const sweep of sweeps) {
      await checkpoint(job.signal);
      radars[index].sweeps.push({ grid: gridOf(sweep), ...retrieveQvap(sweep, { ...settings, site }) });
      job.onProgress?.({ stage: 'retrieve', fraction: ++done / total });
    }
  }
  return { at: nearestSweepWind(radars), onSweep: (volume, sweep) => radars[volume].sweeps[sweep] };
}
