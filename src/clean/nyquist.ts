import { IMPOSSIBLE } from './fill.js';
import type { Scan } from './scan.js';

/** Velocities this much above the Nyquist velocity are more than rounding. */
const SLACK = 1.06;
/** This share of gates may be faster still, as noise is with three PRFs. */
const STRAY_SHARE = 0.001;
/** A fold is a step from near one end of the range of velocities to near the other: this many times the top speed. */
const FOLD_STEP = 1.7;
const LEAST_FOLDS = 20;
/** m/s. No weather radar folds lower. */
const LEAST_NYQUIST = 2;

/** The speed at which a sweep folds: as stated where the data bear that out, else as its folds show, if it has any. */
export function foldingSpeed(scan: Scan): number | undefined {
  const { nyquist = 0, fastest } = scan;
  if (nyquist > 0 && fastest <= SLACK * nyquist) return nyquist;
  const top = topSpeed(scan);
  if (nyquist > 0 && top <= SLACK * nyquist) return nyquist;
  return top >= LEAST_NYQUIST && hasFolds(scan, FOLD_STEP * top) ? top : undefined;
}

/** The greatest speed, leaving out a few strays far above the rest. */
function topSpeed({ velocity, gates, lengths, measured }: Scan): number {
  // In bins of 1 m/s.
  const counts = new Int32Array(IMPOSSIBLE);
  const tops = new Float32Array(IMPOSSIBLE);
  for (let ray = 0; ray < lengths.length; ray++) {
    for (let at = ray * gates, end = at + lengths[ray]; at < end; at++) {
      const speed = Math.abs(velocity[at]);
      if (!(speed < IMPOSSIBLE)) continue;
      counts[speed | 0]++;
      if (speed > tops[speed | 0]) tops[speed | 0] = speed;
    }
  }
  let bin = IMPOSSIBLE - 1;
  for (let beyond = counts[bin]; bin > 0 && beyond <= STRAY_SHARE * measured;) beyond += counts[--bin];
  return Math.max(...tops.filter((top) => top <= SLACK * tops[bin]));
}

function hasFolds({ velocity, gates, lengths, before }: Scan, step: number): boolean {
  let folds = 0;
  for (let ray = 0; ray < lengths.length && folds < LEAST_FOLDS; ray++) {
    const beside = before[ray] < 0 ? 0 : (before[ray] - ray) * gates;
    for (let at = ray * gates + 1, end = ray * gates + lengths[ray]; at < end; at++) {
      const value = velocity[at];
      if (Math.abs(value - velocity[at - 1]) > step || Math.abs(value - velocity[at + beside]) > step) folds++;
    }
  }
  return folds >= LEAST_FOLDS;
}
