import type { Sweep, Volume } from '../radar/volume.js';
import { removeClutter } from './clutter.js';

/** Each step is on by default; `false` switches it off. */
export interface CleanOptions {
  clutter?: boolean;
}

/** What cleaning did to one sweep, in gates. */
export interface CleaningReport {
  /** Gates that had a velocity before cleaning. */
  measured: number;
  /** Gates that have one after it. */
  kept: number;
  /** By cause. */
  removed: { clutter: number };
}

/**
 * Removes the velocities that are not wind. Sweeps keep their order and grids, and the input is not changed.
 *
 * @example
 * const { volume: cleaned, reports, warnings } = cleanVolume(volume);
 */
export function cleanVolume(
  volume: Volume,
  options: CleanOptions = {},
): { volume: Volume; reports: CleaningReport[]; warnings: string[] } {
  const sweeps = volume.sweeps.map((sweep) => (options.clutter === false ? sweep : removeClutter(sweep)));
  const reports = sweeps.map((sweep, index) => {
    const [measured, kept] = [countGates(volume.sweeps[index]), countGates(sweep)];
    return { measured, kept, removed: { clutter: measured - kept } };
  });
  return { volume: { ...volume, sweeps }, reports, warnings: [] };
}

function countGates({ velocity }: Sweep): number {
  return velocity.reduce((count, value) => (Number.isNaN(value) ? count : count + 1), 0);
}
