import type { Sweep, Volume } from '../radar/volume.js';
import { withCode, type RadarWarning } from '../radar/warnings.js';
import { findClutter } from './clutter.js';
import { unfoldScans } from './dealias/unfold.js';
import { findFill } from './fill.js';
import { findNoise } from './noise.js';
import { foldingSpeed } from './nyquist.js';
import { findOutliers } from './outliers.js';
import { removeGates, scanOf, type Scan } from './scan.js';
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
  const scans = volume.sweeps.map(scanOf);
  const unfolds = options.dealias !== false;
  const filtered = scans.map((scan, index) => runFilters(scan, options, volume.sweeps[index].dealiased));
  const unfoldings = unfolds ? unfoldScans(scans) : [];
  const reports = scans.map((scan, index) => {
    const { unfolded, doubtful } = unfoldings[index] ?? { unfolded: 0, doubtful: [] };
    const removed = { ...filtered[index], doubtful: removeGates(scan, doubtful) };
    const kept = Object.values(removed).reduce((left, count) => left - count, scan.measured);
    return { measured: scan.measured, kept, removed, unfolded };
  });
  const sweeps = scans.map(({ velocity, nyquist }, index) => {
    return { ...volume.sweeps[index], velocity, ...(unfolds && nyquist ? { dealiased: true } : {}) };
  });
  const warningDetails = [
    ...withCode('nyquist-unknown', unfolds ? nyquistWarnings(volume.sweeps, scans) : []),
    ...lossWarnings(reports),
  ];
  const warnings = warningDetails.map(({ message }) => message);
  return { volume: { ...volume, sweeps }, reports, warnings, warningDetails };
}

/** Each filter sees what those before it left, and none needs unfolded data. Also settles the scan's Nyquist velocity. */
function runFilters(
  scan: Scan,
  options: CleanOptions,
  isUnfolded = false,
): Omit<CleaningReport['removed'], 'doubtful'> {
  const run = (step: keyof CleanOptions, find: (scan: Scan) => ArrayLike<number>): number =>
    options[step] === false ? 0 : removeGates(scan, find(scan));
  const fill = run('fill', findFill);
  scan.nyquist = isUnfolded ? undefined : foldingSpeed(scan);
  return {
    fill,
    noise: run('noise', findNoise),
    clutter: run('clutter', findClutter),
    outliers: run('outliers', findOutliers),
    speckle: run('speckle', findSpeckle),
  };
}

function nyquistWarnings(given: Sweep[], scans: Scan[]): string[] {
  const inferred = scans.find(({ nyquist }, index) => nyquist && nyquist !== given[index].nyquist)?.nyquist;
  if (inferred)
    return [`the Nyquist velocity is unknown; the folds suggest ${inferred.toFixed(1)} m/s, which was used`];
  if (given.every(({ nyquist, dealiased }) => nyquist || dealiased)) return [];
  return ['the Nyquist velocity is unknown; the velocities show no folds and were taken as they are'];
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
