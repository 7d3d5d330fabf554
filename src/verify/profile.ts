// The paper's Figs. 10 and 11: retrieved winds by height, beside those of an aircraft or a sounding.
import { wrap180 } from '../radar/angles.js';
import { QvapError } from '../radar/errors.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { WindMethod, Winds } from '../wind/winds.js';
import type { AircraftReport } from './aircraft/read.js';
import { firstFrom } from './bisect.js';
import { windVector, type LocalWinds, type MeanWind, type WindVector } from './local-wind.js';
import { qiKindOf, type QiKind } from './qi-kind.js';
import { durationText, startOf } from './time.js';
import { wholeProfile } from './whole-profile.js';

/** The options of `windProfile`. */
export interface ProfileOptions {
  /** `[longitude, latitude]` of the profile. By default it follows the aircraft, or else takes in all the winds. */
  near?: [number, number];
  /** How far around the place or the track winds count, in metres; 30,000 by default. */
  radius?: number;
  /** The depth of each layer, in metres; 250 by default. */
  step?: number;
  /** Winds with a lower QI are left out. 0 by default. */
  minQi?: number;
  /** Whether the sweeps above `maxElevation` count, which give the wind high above a radar. True by default. */
  steepSweeps?: boolean;
  /** Reports to compare with. Those without a position are taken to lie on the profile. */
  aircraft?: AircraftReport[];
}

/** The wind of one layer. */
export interface ProfileLevel extends MeanWind {
  /** The layer's middle, in metres above sea level. */
  height: number;
}

/** A report, and the retrieved wind at its place and height if there is one. */
export interface ComparedReport extends AircraftReport, WindVector {
  /** Absent where the radars have no wind. */
  retrieved?: MeanWind;
}

/** Retrieved minus reported. */
export interface Difference {
  bias: number;
  rmse: number;
}

/** How the retrieved winds differ from the reported ones, in m/s but for the direction. */
export interface ProfileScores {
  /** How many reports have a retrieved wind. */
  count: number;
  speed: Difference;
  /** In degrees, where both winds reach 2 m/s; `NaN` if they never do. */
  direction: Difference;
  u: Difference;
  v: Difference;
  /** The RMS length of the vector difference, in m/s. */
  vectorRmse: number;
}

/** The result of `windProfile`. */
export interface WindProfile {
  /** How the winds of the low sweeps were retrieved. */
  method: WindMethod;
  /** Which QI the winds of the low sweeps have. That of the steep sweeps comes from their error. */
  qiKind: QiKind;
  /** The start of the earliest scan, in ms since 1970 UTC. */
  time: number;
  /** The layers that have a wind, from the lowest. */
  levels: ProfileLevel[];
  /** The reports of about the time of the scan, from the lowest. */
  reports: ComparedReport[];
  /** Present when any report has a retrieved wind. */
  scores?: ProfileScores;
  /** True when any of the volumes is simulated. */
  simulated: boolean;
  /** Those of the winds, and then those of the profile itself. */
  warnings: string[];
  /** The warnings of the winds, each with its code and its radar. */
  warningDetails: RadarWarning[];
}

export const PROFILE_DEFAULTS = { radius: 30_000, step: 250 };
const HOUR = 3_600_000;
/** In m/s. A lighter wind has no direction to speak of. */
const CALM = 2;

/**
 * The retrieved wind by height, near a place or along a track, with its bias and RMSE against any reports. Near a
 * radar it also takes in the steep sweeps, and allows for the fall of the rain in them.
 *
 * @example
 * const { levels } = windProfile(winds, { near: [-97.44, 35.18] });
 * for (const { height, speed, direction } of levels) console.log(height, speed, direction);
 */
export function windProfile(winds: Winds, options: ProfileOptions = {}): WindProfile {
  const { near, radius = PROFILE_DEFAULTS.radius, step = PROFILE_DEFAULTS.step, minQi = 0, aircraft = [] } = options;
  checkOptions({ near, radius, step, minQi, aircraft });
  const local = wholeProfile(winds, { radius, step, minQi }, options.steepSweeps !== false);
  const warnings = [...winds.warnings];
  const sorted = aircraft.toSorted((a, b) => a.height - b.height);
  const onWholeTrack = trackOf(sorted);
  const compared = sorted.map((report) =>
    compare(report, local, placeOf(report) ?? near ?? onWholeTrack(report.height)),
  );
  const time = Math.min(...winds.volumes.map(startOf));
  const reports = timely(compared, time, warnings);
  const matched = reports.filter(({ retrieved }) => retrieved);

  const onTrack = trackOf(matched.length > 0 ? matched : reports);
  const levels = local.heights.flatMap((height) => {
    const wind = local.mean(height, near ?? onTrack(height));
    return wind ? [{ height, ...wind }] : [];
  });
  if (reports.length > 0 && !near && !reports.some(placeOf)) {
    warnings.push('The reports have no positions, so they are compared with the mean wind over all the echo.');
  }
  if (levels.length === 0) warnings.push('There is no retrieved wind in reach of the profile.');
  else if (reports.length > 0 && matched.length === 0) warnings.push('No report has a retrieved wind near it.');

  const simulated = winds.volumes.some((volume) => volume.simulated);
  const scores = matched.length > 0 ? { scores: scoresOf(matched) } : {};
  const { method, warningDetails } = winds;
  return { method, qiKind: qiKindOf(winds), time, levels, reports, ...scores, simulated, warnings, warningDetails };
}

function checkOptions({ near, radius = 0, step = 0, minQi = 0, aircraft = [] }: ProfileOptions): void {
  const demand = (holds: boolean, reason: string): void => {
    if (!holds) throw new QvapError('invalid-input', reason);
  };
  demand(!near || (Number.isFinite(near[0]) && Math.abs(near[1]) <= 90), 'near must be [longitude, latitude]');
  demand(radius > 0, `radius must be above 0 metres, not ${radius}`);
  demand(step >= 10 && Number.isFinite(step), `step must be 10 metres or more, not ${step}`);
  demand(minQi >= 0 && minQi <= 1, `minQi must be from 0 to 1, not ${minQi}`);
  const isWhole = ({ height, u, v }: AircraftReport): boolean => [height, u, v].every(Number.isFinite);
  demand(Array.isArray(aircraft) && aircraft.every(isWhole), 'each aircraft report needs a height, u and v');
}

function compare(report: AircraftReport, local: LocalWinds, place?: [number, number]): ComparedReport {
  const retrieved = local.mean(report.height, place);
  return Object.assign({}, report, windVector(report), retrieved && { retrieved: { ...retrieved } });
}

function placeOf({ longitude, latitude }: AircraftReport): [number, number] | undefined {
  return longitude === undefined || latitude === undefined ? undefined : [longitude, latitude];
}

/** Gives the place where reports, in order of height, come nearest to a height. */
function trackOf(reports: AircraftReport[]): (height: number) => [number, number] | undefined {
  const placed = reports.filter(placeOf);
  return (height) => {
    const next = firstFrom(placed, (report) => report.height, height);
    const [below, above] = [placed[next - 1], placed[next]];
    const nearest = below && !(above?.height - height < height - below.height) ? below : above;
    return nearest && placeOf(nearest);
  };
}

/** A file may hold many flights or launches: keeps those at most an hour further from the scan than the nearest. */
function timely(reports: ComparedReport[], scan: number, warnings: string[]): ComparedReport[] {
  const apart = ({ time }: AircraftReport): number => Math.abs((time ?? NaN) - scan);
  const least = reports.reduce((best, each) => (each.retrieved && apart(each) < best ? apart(each) : best), Infinity);
  const kept = reports.filter((report) => !(apart(report) > least + HOUR));
  if (least > HOUR && least < Infinity) {
    warnings.push(`The reports are ${durationText(least)} from the radar's scan, so the wind may have changed.`);
  }
  if (kept.length < reports.length) {
    const beyond = durationText(least + HOUR);
    warnings.push(`Left out ${reports.length - kept.length} of the reports, over ${beyond} from the radar's scan.`);
  }
  return kept;
}

function scoresOf(reports: ComparedReport[]): ProfileScores {
  const pairs = reports.flatMap((reported) =>
    reported.retrieved ? [{ retrieved: reported.retrieved, reported }] : [],
  );
  const [speed, u, v] = (['speed', 'u', 'v'] as const).map((name) =>
    difference(pairs.map(({ retrieved, reported }) => retrieved[name] - reported[name])),
  );
  const turns = pairs
    .filter(({ retrieved, reported }) => Math.min(retrieved.speed, reported.speed) >= CALM)
    .map(({ retrieved, reported }) => wrap180(retrieved.direction - reported.direction));
  return { count: pairs.length, speed, direction: difference(turns), u, v, vectorRmse: Math.hypot(u.rmse, v.rmse) };
}

function difference(values: number[]): Difference {
  const mean = (of: number[]): number => of.reduce((sum, value) => sum + value, 0) / of.length;
  return { bias: mean(values), rmse: Math.sqrt(mean(values.map((value) => value ** 2))) };
}
