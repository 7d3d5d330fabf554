import type { Sweep } from '../../radar/volume.js';
import { findClutter } from '../clutter.js';
import { rayWindows } from '../neighbours.js';
import { findNoise } from '../noise.js';
import { findOutliers } from '../outliers.js';
import { fastest, foldingSpeed } from '../nyquist.js';
import { summarise } from './cells.js';
import { mergeRegions } from './merge.js';
import { placeEchoes } from './place.js';
import { findRuns } from './regions.js';

/** Odds of 20 to 1. */
const SURE = 3;
/** m/s. No wind is taken to jump by this much between echoes, or to reach it with nothing slower in sight. */
const UNHEARD_OF = 45;

/** A sweep's unfolded velocities. */
export interface Unfolding {
  velocity: Float32Array;
  /** How many gates changed, not counting the doubtful. */
  unfolded: number;
  /** Gates that could as well belong to another fold. */
  doubtful: number[];
}

/**
 * Unfolds a sweep's velocities.
 *
 * @example
 * const { velocity } = dealias(volume.sweeps[0]);
 */
export function dealias(sweep: Sweep): Sweep {
  const nyquist = foldingSpeed(sweep);
  if (!nyquist) return sweep;
  const trusted = { ...sweep, nyquist, velocity: sweep.velocity.slice() };
  const suspects = [findNoise, findClutter, findOutliers].flatMap((find) => {
    const found = find(trusted);
    for (const at of found) trusted.velocity[at] = NaN;
    return found;
  });
  const [{ velocity: unfolded }] = unfoldSweeps([trusted]);
  const velocity = unfolded.slice();
  const windows = rayWindows(sweep.azimuths, REACH);
  const { gates } = sweep;
  for (const at of suspects) {
    const gate = at % gates;
    let [sum, weights] = [0, SHRINK];
    const ray0 = (at - gate) / gates;
    for (const ray of windows[ray0]) {
      const across = Math.min(Math.abs(ray - ray0), windows.length - Math.abs(ray - ray0));
      for (let other = Math.max(0, gate - REACH); other <= Math.min(gates - 1, gate + REACH); other++) {
        const value = unfolded[ray * gates + other];
        if (Number.isNaN(value)) continue;
        const weight = 1 / (across ** 2 + (other - gate) ** 2);
        sum += weight * value;
        weights += weight;
      }
    }
    velocity[at] = sweep.velocity[at] + 2 * nyquist * Math.round((GAIN * sum / weights - sweep.velocity[at]) / (2 * nyquist));
  }
  return { ...sweep, velocity, dealiased: true };
}
const REACH = 4;
const SHRINK = 0.01;
const GAIN = 1;

/** Unfolds one radar's sweeps together, so that each helps the others. */
export function unfoldSweeps(sweeps: Sweep[]): Unfolding[] {
  if (!sweeps.some(mayFold)) return sweeps.map(({ velocity }) => ({ velocity, unfolded: 0, doubtful: [] }));
  const parts = sweeps.map((sweep) => {
    const { nyquist = 1000 } = sweep;
    const runs = findRuns(sweep, nyquist);
    const merged = mergeRegions(runs);
    return { ...runs, ...merged, nyquist, echoes: summarise(sweep, nyquist, runs, merged) };
  });
  const placements = placeEchoes(parts.flatMap(({ echoes }) => echoes));

  return parts.map(({ starts, ends, owners, folds, nyquist, echoes }, index) => {
    const placed = new Map(echoes.map((echo) => [echo.owner, placements.get(echo)!]));
    const unfolding: Unfolding = { velocity: sweeps[index].velocity.slice(), unfolded: 0, doubtful: [] };
    for (let run = 0; run < starts.length; run++) {
      const { fold, certainty } = placed.get(owners[run])!;
      const shift = 2 * nyquist * (fold + folds[run]);
      if (shift !== 0) for (let at = starts[run]; at < ends[run]; at++) unfolding.velocity[at] += shift;
      if (certainty < SURE) for (let at = starts[run]; at < ends[run]; at++) unfolding.doubtful.push(at);
      else if (shift !== 0) unfolding.unfolded += ends[run] - starts[run];
    }
    return unfolding;
  });
}

function mayFold({ velocity, nyquist }: Sweep): boolean {
  if (!nyquist) return false;
  const top = fastest(velocity);
  return top > 0.75 * nyquist || 2 * nyquist - top < UNHEARD_OF;
}
