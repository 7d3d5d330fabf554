import type { Sweep } from '../radar/volume.js';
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
/** m/s. Coarse codes may stop this short of the Nyquist velocity. */
const COARSEST_STEP = 0.6;
/** Steps of this many times the top speed are too short for a fold. A front has many of them, and a fold few. */
const FRONT_STEP = { least: 1.1, most: 1.6 };
const FOLDS_PER_FRONT_STEP = 3;
/** Gates within this share of the top speed of each other, round the fold too, are one flow and not noise. */
const SAME_FLOW = 0.25;

/** Sets the speed at which each scan of one radar folds, or none. `sweeps` are those that the scans were made from. */
export function settleNyquists(scans: Scan[], sweeps: Sweep[]): void {
  const found = scans.map((scan, index) => {
    const { dealiased, nyquistIsGiven } = sweeps[index];
    return dealiased ? undefined : nyquistIsGiven ? scan.nyquist : foldingSpeed(scan);
  });
  scans.forEach((scan, index) => {
    // A sweep with little echo may show no fold, and yet be folded as those that state the same are.
    const { nyquist: stated = 0, fastest } = scan;
    const lower = found.find((each = Infinity, other) => sweeps[other].nyquist === stated && each < stated);
    const followsOthers = found[index] === stated && lower !== undefined && fastest <= SLACK * lower;
    scan.nyquist = followsOthers ? lower : found[index];
  });
}

/** As stated where the data bear that out, else as the sweep's folds show, if it has any. */
function foldingSpeed(scan: Scan): number | undefined {
  const { nyquist = 0, fastest } = scan;
  const fallsShort = (speed: number): boolean => speed * SLACK < nyquist && speed + COARSEST_STEP < nyquist;
  if (nyquist > 0 && fastest <= SLACK * nyquist && !fallsShort(fastest)) return nyquist;
  const top = topSpeed(scan);
  if (fallsShort(top)) return top >= LEAST_NYQUIST && foldsPlainly(scan, top) ? top : nyquist;
  if (nyquist > 0 && top <= SLACK * nyquist) return nyquist;
  return top >= LEAST_NYQUIST && hasFolds(scan, FOLD_STEP * top) ? top : undefined;
}

/** To overrule a file, it takes folds that neither noise nor a front can explain. */
function foldsPlainly({ velocity, gates, lengths, before, after }: Scan, top: number): boolean {
  let folds = 0;
  let frontSteps = 0;
  const agrees = (at: number, other: number): boolean =>
    top - Math.abs(top - Math.abs(velocity[at] - velocity[other])) < SAME_FLOW * top;
  for (let ray = 0; ray < lengths.length; ray++) {
    if (before[ray] < 0 || after[ray] < 0 || before[before[ray]] < 0) continue;
    const [right, left, farLeft] = [after[ray], before[ray], before[before[ray]]].map((other) => (other - ray) * gates);
    for (let at = ray * gates + 2, end = ray * gates + lengths[ray] - 1; at < end; at++) {
      const along = Math.abs(velocity[at] - velocity[at - 1]) / top;
      const across = Math.abs(velocity[at] - velocity[at + left]) / top;
      if (!(along > FRONT_STEP.least || across > FRONT_STEP.least)) continue;
      const isAlong = along > FRONT_STEP.least;
      const other = isAlong ? at - 1 : at + left;
      const isFlow =
        agrees(at, at + 1) &&
        agrees(at, at + right) &&
        agrees(other, other - 1) &&
        agrees(other, isAlong ? other + left : at + farLeft);
      const step = isAlong ? along : across;
      if (isFlow && step > FOLD_STEP) folds++;
      else if (isFlow && step < FRONT_STEP.most) frontSteps++;
    }
  }
  return folds >= LEAST_FOLDS && folds > FOLDS_PER_FRONT_STEP * frontSteps;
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
