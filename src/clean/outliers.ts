import type { Sweep } from '../radar/volume.js';
import { rayWindows, separation } from './neighbours.js';

const HALF = 2;
/** m/s from the median of the 5 × 5 gates around. */
const FURTHEST = 6;

/**
 * Gates far from the median of their neighbours, such as those that a dual-PRF radar puts twice one PRF's Nyquist
 * velocity off. A front or a vortex stays, since its gates lie between their neighbours or agree with half of them.
 */
export function findOutliers({ azimuths, gates, velocity, nyquist = Infinity }: Sweep): number[] {
  const interval = 2 * nyquist;
  const limit = Math.min(FURTHEST, 0.6 * nyquist);
  const found: number[] = [];
  rayWindows(azimuths, HALF).forEach((window, ray) => {
    const starts = window.map((each) => each * gates);
    const [start, before, after] = [ray * gates, starts[1] ?? ray * gates, starts[starts.length - 1]];
    for (let gate = 0; gate < gates; gate++) {
      const value = velocity[start + gate];
      if (Number.isNaN(value)) continue;
      const isAmongFriends =
        separation(value, velocity[before + gate], interval) < limit &&
        separation(value, velocity[after + gate], interval) < limit;
      if (isAmongFriends) continue;
      const [first, last] = [Math.max(0, gate - HALF), Math.min(gates - 1, gate + HALF)];
      if (isOffMedian(velocity, value, starts, first, last, limit, nyquist)) found.push(start + gate);
    }
  });
  return found;
}

/** The median is over `limit` away when most values are, on one side: no sorting is needed. */
function isOffMedian(
  velocity: Float32Array,
  value: number,
  starts: number[],
  first: number,
  last: number,
  limit: number,
  nyquist: number,
): boolean {
  let [near, above, below] = [0, 0, 0];
  for (const start of starts) {
    for (let at = start + first; at <= start + last; at++) {
      let difference = velocity[at] - value;
      if (Math.abs(difference) > nyquist) difference -= 2 * nyquist * Math.sign(difference);
      near += +(Math.abs(difference) <= limit);
      above += +(difference > limit);
      below += +(difference < -limit);
    }
  }
  return Math.abs(above - below) >= near || above + below > 4 * near;
}
