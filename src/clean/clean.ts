import type { Sweep, Volume } from '../radar/volume.js';
import { withCode, type RadarWarning } from '../radar/warnings.js';
import { findClutter } from './clutter.js';
import { unfoldScans } from './dealias/unfold.js';
import { findFill } from './fill.js';
import { findNoise } from './noise.js';
import { settleNyquists } from './nyquist.js';
import { findOutliers } from './outliers.js';
import { removeGates, scanOf, type Scan } from './scan.js';
import { joinSectors, sectorsOf } from './sectors.js';
import { findSpeckle } from './speckle.js';

/** The steps of cleaning, in the order they run. Each is on by default; `false` switches it off. */
export interface CleanOptions {
  /** Removes a constant that a radar wrote in place of "missing". */
  fill?: boolean;
  /** Removes random velocities outside the echo. */
  noise?: boolean;
  /** Removes echoes from the ground. */
  clutter?: boolean;
  /** Removes gates far from their neighbours, such as dual-PRF errors. */
  outliers?: boolean;
  /** Removes echoes of a few gates. */
  speckle?: boolean;
  /** Unfolds, and removes echoes whose fold is in doubt. */
  dealias?: boolean;
}

/** What cleaning did to one sweep, in gates. */
export interface CleaningReport {
  /** Gates that had a velocity before cleaning. */
  measured: number;
  /** Gates that have one after it. */
  kept: number;
  /** By cause; `doubtful` gates could not be unfolded with confidence. */
  removed: { fill: number; noise: number; clutter: number; outliers: number; speckle: number; doubtful: number };
  /** Kept gates that were unfolded. */
  unfolded: number;
}

/** Doubtful gates earn a warning from this share of the echo. */
const NOTABLE_DOUBT = 0.05;

/**
 * Removes the velocities that are not wind, and unfolds the rest. Sweeps keep their order and grids, and the input is
 * not changed.
 *
 * @example
 * const { volume: cleaned, reports, warnings } = cleanVolume(volume, { speckle: false });
 */
export function cleanVolume(
  volume: Volume,
  options: CleanOptions = {},
): { volume: Volume; reports: CleaningReport[]; warnings: string[]; warningDetails: RadarWarning[] } {
  const sectors = volume.sweeps.map(sectorsOf);
  const given = sectors.flat().map(({ sweep }) => sweep);
  const scans = given.map(scanOf);
  const counts = cleanScans(scans, given, options);
  const unfolds = options.dealias !== false;
  const reports: CleaningReport[] = [];
  let next = 0;
  const sweeps = volume.sweeps.map((sweep, index) => {
    const [first, end] = [next, (next += sectors[index].length)];
    const own = scans.slice(first, end);
    reports.push(counts.slice(first, end).reduce(addReports));
    const velocity = joinSectors(
      sweep,
      sectors[index],
      own.map((scan) => scan.velocity),
    );
    return { ...sweep, velocity, ...(unfolds && own.some(({ nyquist }) => nyquist) ? { dealiased: true } : {}) };
  });
  const warningDetails = [...(unfolds ? nyquistWarnings(given, scans) : []), ...lossWarnings(reports)];
  const warnings = warningDetails.map(({ message }) => message);
  return { volume: { ...volume, sweeps }, reports, warnings, warningDetails };
}

/** Each filter sees what those before it left, and none needs unfolded data. */
function cleanScans(scans: Scan[], given: Sweep[], options: CleanOptions): CleaningReport[] {
  const run = (scan: Scan, step: keyof CleanOptions, find: (scan: Scan) => ArrayLike<number>): number =>
    options[step] === false ? 0 : removeGates(scan, find(scan));
  const fills = scans.map((scan) => run(scan, 'fill', findFill));
  settleNyquists(scans, given);
  const filtered = scans.map((scan, index) => ({
    fill: fills[index],
    noise: run(scan, 'noise', findNoise),
    clutter: run(scan, 'clutter', findClutter),
    outliers: run(scan, 'outliers', findOutliers),
    speckle: run(scan, 'speckle', findSpeckle),
  }));
  const unfoldings = options.dealias === false ? [] : unfoldScans(scans);
  return scans.map((scan, index) => {
    const { unfolded, doubtful } = unfoldings[index] ?? { unfolded: 0, doubtful: [] };
    const removed = { ...filtered[index], doubtful: removeGates(scan, doubtful) };
    const kept = Object.values(removed).reduce((left, count) => left - count, scan.measured);
    return { measured: scan.measured, kept, removed, unfolded };
  });
}

function addReports(a: CleaningReport, b: CleaningReport): CleaningReport {
  const removed = { ...a.removed };
  for (const cause of Object.keys(removed) as (keyof typeof removed)[]) removed[cause] += b.removed[cause];
  return { measured: a.measured + b.measured, kept: a.kept + b.kept, removed, unfolded: a.unfolded + b.unfolded };
}

function nyquistWarnings(given: Sweep[], scans: Scan[]): RadarWarning[] {
  const index = scans.findIndex(({ nyquist }, each) => nyquist && nyquist !== given[each].nyquist);
  if (index >= 0) {
    const stated = given[index].nyquist?.toFixed(1);
    const used = `the folds suggest ${scans[index].nyquist?.toFixed(1)} m/s, which was used`;
    return stated
      ? withCode('nyquist-wrong', [`the Nyquist velocity is stated as ${stated} m/s, but ${used}`])
      : withCode('nyquist-unknown', [`the Nyquist velocity is unknown; ${used}`]);
  }
  if (given.every(({ nyquist, dealiased }) => nyquist || dealiased)) return [];
  const taken = 'the velocities show no folds and were taken as they are';
  return withCode('nyquist-unknown', [`the Nyquist velocity is unknown; ${taken}`]);
}

function lossWarnings(reports: CleaningReport[]): RadarWarning[] {
  const doubtful = reports.reduce((sum, { removed }) => sum + removed.doubtful, 0);
  const echo = reports.reduce((sum, { kept }) => sum + kept, doubtful);
  if (echo === 0 && reports.some(({ measured }) => measured > 0)) {
    return withCode('little-echo', [
      'no wind is left after cleaning: the velocities look like noise, clutter or specks',
    ]);
  }
  if (!(doubtful / echo >= NOTABLE_DOUBT)) return [];
  const share = `${Math.round((100 * doubtful) / echo)}% of the echo`;
  return withCode('unfolding-doubtful', [`${share} could not be unfolded with confidence and was left out`]);
}
