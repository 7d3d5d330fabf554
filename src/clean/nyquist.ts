import type { Scan } from './scan.js';

/** Velocities this much above the Nyquist velocity are more than rounding. */
const SLACK = 1.06;
/** A fold is a step from near one end of the range of velocities to near the other: this many times the top speed. */
const FOLD_STEP = 1.7;
const LEAST_FOLDS = 20;
/** m/s. No weather radar folds lower. */
const LEAST_NYQUIST = 2;

/** The speed at which a sweep folds: as stated where the data bear that out, else as its folds show, if it has any. */
export function foldingSpeed({ velocity, gates, lengths, before, nyquist, fastest }: Scan): number | undefined {
  if (nyquist && fastest <= SLACK * nyquist) return nyquist;
  if (fastest < LEAST_NYQUIST) return undefined;
  const step = FOLD_STEP * fastest;
  let folds = 0;
  for (let ray = 0; ray < lengths.length && folds < LEAST_FOLDS; ray++) {
    const beside = before[ray] < 0 ? 0 : (before[ray] - ray) * gates;
    for (let at = ray * gates + 1, end = ray * gates + lengths[ray]; at < end; at++) {
      const value = velocity[at];
      if (Math.abs(value - velocity[at - 1]) > step || Math.abs(value - velocity[at + beside]) > step) folds++;
    }
  }
  return folds < LEAST_FOLDS ? undefined : fastest;
}
