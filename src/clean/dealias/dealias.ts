import type { Sweep } from '../../radar/volume.js';
import { findClutter } from '../clutter.js';
import { findNoise } from '../noise.js';
import { settleNyquists } from '../nyquist.js';
import { findOutliers } from '../outliers.js';
import { removeGates, scanOf, windowOf, type Scan } from '../scan.js';
import { joinSectors, sectorsOf } from '../sectors.js';
import { nearestFold } from './place.js';
import { unfoldScans } from './unfold.js';

/** A suspect gate follows the sound gates within this many rays and gates of it. */
const REACH = 6;
/** For clutter, standing still counts as much as this many adjacent gates, so a stray one cannot move it. */
const CLUTTER_INERTIA = 1;

/**
 * Unfolds a sweep's velocities, and removes none: where the fold is in doubt you get the best guess, which
 * `cleanVolume` would leave out. Without a `nyquist` it is taken from the folds in the data; if there are none, or
 * the data are already unfolded, the sweep comes back as it is.
 *
 * @example
 * const { velocity } = dealias(volume.sweeps[0]);
 */
export function dealias(sweep: Sweep): Sweep {
  const sectors = sectorsOf({ ...sweep, dealiased: false });
  const given = sectors.map((sector) => sector.sweep);
  const scans = given.map(scanOf);
  settleNyquists(scans, given);
  if (!scans.some(({ nyquist }) => nyquist)) return sweep;
  const suspects = scans.map(removeSuspects);
  unfoldScans(scans);
  const velocities = scans.map((scan, index) => withSuspects(scan, suspects[index]));
  return { ...sweep, velocity: joinSectors(sweep, sectors, velocities), dealiased: true };
}

/** Noise and clutter would join echoes that have nothing to do with each other, so they sit out. */
function removeSuspects(scan: Scan): number[][] {
  return [findNoise, findClutter, findOutliers].map((find) => {
    const found = scan.nyquist ? Array.from(find(scan)) : [];
    removeGates(scan, found);
    return found;
  });
}

/** Puts each back in the fold of the gates around it. */
function withSuspects(scan: Scan, [noise, clutter, outliers]: number[][]): Float32Array {
  const interval = 2 * (scan.nyquist ?? 0);
  const velocity = scan.velocity.slice();
  const follow = (at: number, inertia: number): void => {
    const measured = scan.original[at];
    velocity[at] = measured + interval * nearestFold(measured, meanAround(scan, at, inertia), interval);
  };
  for (const at of clutter) follow(at, CLUTTER_INERTIA);
  for (const at of [...noise, ...outliers]) follow(at, 0);
  return velocity;
}

/** The mean velocity near a gate, by inverse squared distance, with a calm that has the weight `inertia`. */
function meanAround(scan: Scan, at: number, inertia: number): number {
  const { velocity, gates } = scan;
  const gate = at % gates;
  let sum = 0;
  let weights = inertia;
  windowOf(scan, (at - gate) / gates, REACH).forEach((start, rank) => {
    for (let other = Math.max(0, gate - REACH); other <= Math.min(gates - 1, gate + REACH); other++) {
      if (Number.isNaN(velocity[start + other])) continue;
      const weight = 1 / (Math.ceil(rank / 2) ** 2 + (other - gate) ** 2);
      sum += weight * velocity[start + other];
      weights += weight;
    }
  });
  return weights > 0 ? sum / weights : 0;
}
