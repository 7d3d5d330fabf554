import type { Sweep } from '../radar/volume.js';

/** Velocities this much above the Nyquist velocity are more than rounding. */
const SLACK = 1.06;
/** A fold is a step from near one end of the range of velocities to near the other. */
const FOLD_STEP = 1.7;
const LEAST_FOLDS = 20;
const LEAST_NYQUIST = 2;

export function fastest(velocity: Float32Array): number {
  let top = 0;
  for (let at = 0; at < velocity.length; at++) if (Math.abs(velocity[at]) > top) top = Math.abs(velocity[at]);
  return top;
}

/** The speed at which a sweep folds: as stated where the data bear that out, else as its folds show, if it has any. */
export function foldingSpeed({ velocity, gates, nyquist }: Sweep): number | undefined {
  const top = fastest(velocity);
  if (nyquist && top <= SLACK * nyquist) return nyquist;
  if (top < LEAST_NYQUIST) return undefined;
  const step = FOLD_STEP * top;
  let folds = 0;
  for (let at = gates; at < velocity.length; at++) {
    const value = velocity[at];
    if (Math.abs(value - velocity[at - 1]) > step || Math.abs(value - velocity[at - gates]) > step) {
      if (++folds >= LEAST_FOLDS) return top;
    }
  }
  return undefined;
}
