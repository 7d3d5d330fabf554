import type { Scan } from './scan.js';

/** About this many gates are looked at to find the constant. */
const SAMPLES = 600;
/** Fill is at least this share of them, and this many times as common as the next value on either side. */
const LEAST_SHARE = 0.05;
const LEAST_COUNT = 20;
const SPIKE = 6;

/** m/s. No wind is this fast, so such a value is a code, as −9999 is. */
export const IMPOSSIBLE = 200;

/** Gates that hold a constant in place of a measurement, as where a radar writes 0.00 for "missing". */
export function findFill(scan: Scan): number[] {
  const { gates, velocity, fastest } = scan;
  const found: number[] = [];
  const levels = commonLevel(scan);
  if (!levels && fastest < IMPOSSIBLE) return found;
  // A wind's zero line has the constant too, but at its ranges the next values are as common.
  const [below, fill, above] = levels ?? [NaN, NaN, NaN];
  const excess = new Int32Array(gates);
  for (let at = 0; at < velocity.length; at++) {
    const value = velocity[at];
    if (value === fill) excess[at % gates]++;
    else if (value === below || value === above) excess[at % gates] -= 2;
  }
  for (let at = 0; at < velocity.length; at++) {
    if (Math.abs(velocity[at]) >= IMPOSSIBLE || (velocity[at] === fill && excess[at % gates] > 0)) found.push(at);
  }
  return found;
}

/** A value that is far more common than the next ones below and above it, between those two. */
function commonLevel({ velocity, gates, lengths, measured }: Scan): number[] | undefined {
  const stride = Math.ceil(measured / SAMPLES);
  const values: number[] = [];
  for (let ray = 0; ray < lengths.length; ray++) {
    // Each ray starts somewhere else, so that every range is seen.
    for (let gate = Math.floor(((ray * Math.SQRT2) % 1) * stride); gate < lengths[ray]; gate += stride) {
      if (Math.abs(velocity[ray * gates + gate]) < IMPOSSIBLE) values.push(velocity[ray * gates + gate]);
    }
  }
  const levels: number[] = [];
  const counts: number[] = [];
  for (const value of new Float32Array(values).sort()) {
    if (value === levels[levels.length - 1]) counts[counts.length - 1]++;
    else {
      levels.push(value);
      counts.push(1);
    }
  }
  const least = Math.max(LEAST_COUNT, LEAST_SHARE * values.length);
  const at = counts.findIndex(
    (count, at) => count >= least && count >= SPIKE * Math.max(counts[at - 1] ?? 0, counts[at + 1] ?? 0),
  );
  return at < 0 ? undefined : [levels[at - 1] ?? NaN, levels[at], levels[at + 1] ?? NaN];
}
