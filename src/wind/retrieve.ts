import { removeBlockedGates } from '../clean/blocked.js';
import { cleanVolume, type CleaningReport, type CleanOptions } from '../clean/clean.js';
import { isWanted } from '../formats/volume/assemble.js';
import { DEFAULT_MAX_BLOCKAGE } from '../geo/terrain/blockage.js';
import type { Terrain } from '../geo/terrain/terrain.js';
import { checkpoint } from '../radar/checkpoint.js';
import { QvapError } from '../radar/errors.js';
import { normaliseVolume } from '../radar/validate.js';
import type { JobOptions, Progress, Volume } from '../radar/volume.js';
import { distinctWarnings, ofRadar, withCode, type RadarWarning } from '../radar/warnings.js';
import { assessRadars, type Assessment } from '../trust/assess.js';
import { analysisWinds } from './analysis/analysis.js';
import { checkCorrections, corrected, correctionFor, type RadarCorrection } from './corrections.js';
import { profileWinds } from './profile.js';
import { qvapWinds } from './qvap/lookup.js';
import { qvapSettings, within, type QvapOptions } from './qvap/options.js';
import { withSuspectWinds } from './suspect.js';
import type { MethodJob, WindLookup, WindMethod, Winds, WindSettings } from './winds.js';

/** The options of `retrieveWinds`. */
export interface WindOptions extends JobOptions {
  /** How the wind is retrieved: `'qvap'` by default. */
  method?: WindMethod;
  /** Steeper sweeps are left out, since falling rain enters their velocities. 5° by default. */
  maxElevation?: number;
  /** QVAP's window, weights and limits, and whether its vectors are checked. */
  qvap?: QvapOptions;
  /** Which cleaning steps run: all by default, none with `false`. */
  clean?: CleanOptions | false;
  /** Gates that the terrain hides are left out. */
  terrain?: Terrain;
  /** The share of a beam that terrain may cut off before its gates count as hidden. 0.5 by default. */
  maxBlockage?: number;
  /** Turns the sign or sets the Nyquist velocity of some of the radars. */
  corrections?: RadarCorrection[];
  /** The same radars 2 to 20 minutes earlier or later, as measured. The echo's motion shows the velocity's sign. */
  previous?: Volume[];
  /** @internal Takes QVAP's winds before they are checked, and the coarse analysis before it is refined. */
  onDraft?: (draft: Winds) => Promise<void>;
}

export const DEFAULT_MAX_ELEVATION = 5;

type Method = (volumes: Volume[], settings: WindSettings, job: MethodJob) => Promise<WindLookup>;

export const METHODS: Record<WindMethod, Method> = {
  qvap: (volumes, { qvap }, job) => qvapWinds(volumes, qvap, job),
  profile: (volumes, _, job) => profileWinds(volumes, job),
  analysis: (volumes, _, job) => analysisWinds(volumes, job),
};

/**
 * The whole job: cleans the low sweeps of one volume for each radar, and retrieves the wind. Birds, a faulty radar
 * and a reversed sign give a warning and a low QI.
 *
 * @example
 * const winds = await retrieveWinds([await readVolume(bytes)]);
 * const wind = winds.at(-123.2, 48.6, 1000);
 */
export async function retrieveWinds(volumes: Volume[], options: WindOptions = {}): Promise<Winds> {
  const settings = windSettings(options);
  if (!Array.isArray(volumes) || volumes.length === 0) {
    throw new QvapError('invalid-input', 'retrieveWinds needs a list of one or more volumes');
  }
  const measured = volumes.map(normaliseVolume);
  const previous = otherTimes(options.previous);
  const corrections = measured.map(({ site }, index) => correctionFor(settings.corrections ?? [], index, site.name));
  const whole = measured.map((volume, index) => corrected(volume, corrections[index]));
  const low = whole.map((volume) => lowSweeps(volume, settings.maxElevation));

  const prepared: Prepared[] = [];
  for (const volume of low) {
    const begin = (stage: Progress['stage']): void =>
      options.onProgress?.({ stage, fraction: prepared.length / low.length });
    prepared.push(await prepare(volume, settings, options, begin));
  }

  const cleaned = prepared.map(({ volume }) => volume);
  const assessments = assessRadars(
    corrections.map(({ reverseSign }, at) => ({
      whole: whole[at],
      low: low[at],
      cleaned: cleaned[at],
      isTurned: reverseSign,
    })),
    previous,
  );
  const doubts = prepared.flatMap(({ warnings }, radar) =>
    [...assessments[radar].warnings, ...warnings].map((warning) => ({ ...warning, radar })),
  );
  const assemble = ({ at, onSweep, warnings = [] }: WindLookup): Winds => {
    const warningDetails = distinctWarnings(
      [...doubts, ...warnings].map((each) => ofRadar(each, each.radar ?? 0, cleaned[each.radar ?? 0].site.name)),
    );
    return {
      method: settings.method,
      options: settings,
      volumes: cleaned,
      measured,
      cleaning: prepared.map(({ reports }) => reports),
      warnings: warningDetails.map(({ message }) => message),
      warningDetails,
      at,
      onSweep(volume, sweep) {
        if (cleaned[volume]?.sweeps[sweep]) return onSweep(volume, sweep);
        throw new QvapError('invalid-input', `these winds have no sweep ${sweep} in volume ${volume}`);
      },
    };
  };
  const { signal, onProgress, onDraft } = options;
  const job: MethodJob = { signal, onProgress, onDraft: onDraft && ((draft) => onDraft(assemble(draft))) };
  return assemble(await retrieveAssessed(cleaned, assessments, settings, job));
}

async function retrieveAssessed(
  cleaned: Volume[],
  assessments: Assessment[],
  settings: WindSettings,
  job: MethodJob,
): Promise<WindLookup> {
  const retrieve = METHODS[settings.method];
  // Unchecked QVAP is the paper's, with the paper's QI, whatever the data.
  if (settings.method === 'qvap' && !settings.qvap.check) return retrieve(cleaned, settings, job);
  const trusted = await retrieve(
    assessments.map((each) => each.trusted),
    settings,
    job,
  );
  const unchecked = { ...settings, qvap: { ...settings.qvap, check: false } };
  return withSuspectWinds(trusted, assessments, (volume) => retrieve([volume], unchecked, { signal: job.signal }));
}

function otherTimes(previous: Volume[] = []): Volume[] {
  if (Array.isArray(previous)) return previous.map(normaliseVolume);
  throw new QvapError('invalid-input', 'previous must be a list of volumes, even of one');
}

function windSettings(options: WindOptions): WindSettings {
  const method = options.method ?? 'qvap';
  if (!Object.hasOwn(METHODS, method)) {
    const known = Object.keys(METHODS).join(', ');
    throw new QvapError('invalid-input', `method must be one of ${known}, not "${String(method)}"`);
  }
  return {
    method,
    maxBlockage: within('maxBlockage', options.maxBlockage ?? DEFAULT_MAX_BLOCKAGE, 0, 1),
    maxElevation: within('maxElevation', options.maxElevation ?? DEFAULT_MAX_ELEVATION, -90, 90),
    ...(options.terrain && { terrainName: options.terrain.name }),
    qvap: qvapSettings(options.qvap),
    clean: options.clean === false ? false : { ...options.clean },
    ...(options.corrections && { corrections: checkCorrections(options.corrections) }),
  };
}

function lowSweeps(volume: Volume, maxElevation: number): Volume {
  const sweeps = volume.sweeps.filter(({ elevation }) => isWanted(elevation, { maxElevation }));
  if (sweeps.length > 0) return { ...volume, sweeps };
  const lowest = volume.sweeps[0].elevation.toFixed(1);
  const reason = `its lowest sweep is at ${lowest}°, above the limit of ${maxElevation}° for winds; raise maxElevation to use it`;
  throw new QvapError('invalid-input', `${volume.site.name}: ${reason}`);
}

interface Prepared {
  volume: Volume;
  reports: CleaningReport[];
  warnings: RadarWarning[];
}

/** Takes out the gates that terrain hides, and then those that are not wind. */
async function prepare(
  given: Volume,
  { clean, maxBlockage }: WindSettings,
  { terrain, signal }: WindOptions,
  begin: (stage: Progress['stage']) => void,
): Promise<Prepared> {
  if (terrain) begin('terrain');
  const seen = terrain
    ? await removeBlockedGates(given, terrain, { maxBlockage, signal })
    : { volume: given, warnings: [] };
  await checkpoint(signal);
  if (clean) begin('clean');
  const { volume, reports, warningDetails } = clean
    ? cleanVolume(seen.volume, clean)
    : { volume: seen.volume, reports: [], warningDetails: [] };
  const warnings = [...withCode('file', given.warnings), ...withCode('terrain', seen.warnings), ...warningDetails];
  return { volume, reports, warnings };
}
