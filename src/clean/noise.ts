import { windowOf, type Scan } from './scan.js';

/** A pair of gates that agree counts for their window, and a pair that do not counts against: 3 in 5 must agree. */
const FOR = 2;
const AGAINST = 3;
/** m/s. Stands in for an unknown Nyquist velocity. */
const WIDE_NYQUIST = 40;

/**
 * Gates around which, over 5 × 5 gates, the velocity is random from one to the next, as it is where a radar reports
 * its receiver's noise. Differences are taken round the fold, so folded data pass.
 */
export function findNoise(scan: Scan): Int32Array {
  const { gates, velocity, lengths } = scan;
  const sums = new Int8Array(velocity.length);
  const votes = new Int8Array(gates + 7);
  const isContested = Array.from(lengths, (_, ray) => voteAlongRay(scan, ray, votes, sums));
  // Most of a sweep may be noise, which is too much for a list that grows.
  const found = new Int32Array(isContested.includes(true) ? scan.measured : 0);
  let count = 0;
  for (let ray = 0; ray < lengths.length; ray++) {
    const window = windowOf(scan, ray, 2);
    if (window.some((start) => isContested[start / gates]))
      count += listOutvoted(found.subarray(count), velocity, sums, window, lengths[ray]);
  }
  return found.subarray(0, count);
}

/** Writes the gates of a ray whose window votes against them to `found`, and gives their number. */
function listOutvoted(
  found: Int32Array,
  velocity: Float32Array,
  sums: Int8Array,
  window: number[],
  length: number,
): number {
  let count = 0;
  // At the edge of a sector the ray stands in for its missing neighbours.
  const [a, b = a, c = a, d = a, e = a] = window;
  for (let gate = 0; gate < length; gate++) {
    if (Number.isNaN(velocity[a + gate])) continue;
    if (sums[a + gate] + sums[b + gate] + sums[c + gate] + sums[d + gate] + sums[e + gate] < 0)
      found[count++] = a + gate;
  }
  return count;
}

/**
 * Compares each gate with the next in range and in azimuth, and writes the sum of 5 gates' votes to `sums`.
 * True if any sum is negative. `votes` is scratch space, with room for the window at both ends.
 */
function voteAlongRay(scan: Scan, ray: number, votes: Int8Array, sums: Int8Array): boolean {
  const { gates, velocity, lengths, after, nyquist = WIDE_NYQUIST } = scan;
  // Noise agrees by chance on near / nyquist of the pairs: a third at most.
  const near = Math.min(nyquist / 3, 2 + nyquist / 8);
  const length = lengths[ray];
  const start = ray * gates;
  const beside = after[ray] < 0 ? start + 1 : after[ray] * gates;
  votes.fill(0);
  for (let gate = 0; gate < length; gate++) {
    const value = velocity[start + gate];
    if (Number.isNaN(value)) continue;
    // Steps round the fold are furthest from 0 at the Nyquist velocity. A missing gate is neither near nor far.
    const along = gate + 1 < length ? nyquist - Math.abs(nyquist - Math.abs(value - velocity[start + gate + 1])) : NaN;
    const across = nyquist - Math.abs(nyquist - Math.abs(value - velocity[beside + gate]));
    votes[gate + 3] = FOR * (+(along <= near) + +(across <= near)) - AGAINST * (+(along > near) + +(across > near));
  }
  let sum = votes[3] + votes[4];
  let signs = 0;
  for (let gate = 0, end = Math.min(gates, length + 2); gate < end; gate++) {
    sum += votes[gate + 5] - votes[gate];
    sums[start + gate] = sum;
    signs |= sum;
  }
  return signs < 0;
}
