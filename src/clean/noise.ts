import type { Sweep } from '../radar/volume.js';
import { adjacentRays, rayWindows, separation } from './neighbours.js';

/** The window is 5 × 5 gates. */
const HALF = 2;
/** A pair of gates that agree counts for the window, and a pair that do not counts against: 3 in 5 must agree. */
const FOR = 2;
const AGAINST = 3;
/** Stands in for an unknown Nyquist velocity. */
const WIDE_NYQUIST = 40;

/**
 * Gates where the velocity is random from one gate to the next, as it is where a radar reports its receiver's noise.
 * Differences are taken round the fold, so folded data pass.
 */
export function findNoise(sweep: Sweep): number[] {
  const { azimuths, gates, velocity } = sweep;
  const votes = votesAlongRays(sweep);
  const found: number[] = [];
  rayWindows(azimuths, HALF).forEach((window, ray) => {
    const [a, b, c, d, e] = [0, 1, 2, 3, 4].map((at) => (window[at] ?? ray) * gates);
    for (let gate = 0; gate < gates; gate++) {
      if (Number.isNaN(velocity[a + gate])) continue;
      if (votes[a + gate] + votes[b + gate] + votes[c + gate] + votes[d + gate] + votes[e + gate] < 0)
        found.push(a + gate);
    }
  });
  return found;
}

/** Each gate is compared with the next in range and in azimuth; the votes are summed over the window's length. */
function votesAlongRays({ azimuths, gates, velocity, nyquist = WIDE_NYQUIST }: Sweep): Int8Array {
  // Noise agrees by chance on tolerance / nyquist of the pairs: a third at most.
  const tolerance = Math.min(nyquist / 3, 2 + nyquist / 8);
  const interval = 2 * nyquist;
  const { after } = adjacentRays(azimuths);
  const sums = new Int8Array(velocity.length);
  const votes = new Int8Array(gates + 2 * HALF + 1);
  for (let ray = 0; ray < azimuths.length; ray++) {
    const start = ray * gates;
    const beside = after[ray] * gates;
    for (let gate = 0; gate < gates; gate++) {
      const value = velocity[start + gate];
      let vote = 0;
      if (!Number.isNaN(value)) {
        if (gate + 1 < gates) vote += voteOn(separation(value, velocity[start + gate + 1], interval), tolerance);
        if (beside >= 0) vote += voteOn(separation(value, velocity[beside + gate], interval), tolerance);
      }
      votes[gate + HALF + 1] = vote;
    }
    let sum = votes[HALF + 1] + votes[HALF + 2];
    for (let gate = 0; gate < gates; gate++) {
      sum += votes[gate + 2 * HALF + 1] - votes[gate];
      sums[start + gate] = sum;
    }
  }
  return sums;
}

/** 0 when a gate is missing, since NaN is neither near nor far. */
function voteOn(distance: number, tolerance: number): number {
  return FOR * +(distance <= tolerance) - AGAINST * +(distance > tolerance);
}
