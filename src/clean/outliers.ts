import { windowOf, type Scan } from './scan.js';

/** From the median of the 5 × 5 gates around: in m/s, and as a share of a low Nyquist velocity. */
const FURTHEST = 6;
const FURTHEST_SHARE = 0.6;
/** m/s. Stands in for the Nyquist velocity of data that do not fold. */
const NO_FOLD = 1000;

/**
 * Gates far from the median of their neighbours, such as those that a dual-PRF radar puts twice one PRF's Nyquist
 * velocity off. A front or a vortex stays, since its gates lie between their neighbours or agree with half of them.
 */
export function findOutliers(scan: Scan): number[] {
  const found: number[] = [];
  for (let ray = 0; ray < scan.lengths.length; ray++) searchRay(scan, ray, found);
  return found;
}

function searchRay(scan: Scan, ray: number, found: number[]): void {
  const { velocity, lengths, nyquist = NO_FOLD } = scan;
  const limit = Math.min(FURTHEST, FURTHEST_SHARE * nyquist);
  const window = windowOf(scan, ray, 2);
  // Errors come in streaks along a ray, and on every other ray, so the witnesses are the four rays beside a gate.
  const [start, left = start, right = start, farLeft = start, farRight = start] = window;
  for (let gate = 0, length = lengths[ray]; gate < length; gate++) {
    const value = velocity[start + gate];
    if (Number.isNaN(value)) continue;
    const a = Math.abs(value - velocity[left + gate]);
    const b = Math.abs(value - velocity[farRight + gate]);
    if (a < limit && b < limit) continue;
    const c = Math.abs(value - velocity[right + gate]);
    const d = Math.abs(value - velocity[farLeft + gate]);
    // Missing witnesses are neither near nor far.
    const votes =
      +(a < limit) +
      +(b < limit) +
      +(c < limit) +
      +(d < limit) -
      +(a > limit) -
      +(b > limit) -
      +(c > limit) -
      +(d > limit);
    if (votes <= 0 && isOffMedian(scan, window, gate, limit)) found.push(start + gate);
  }
}

/** The median is over `limit` away when most values are, on one side, so nothing needs sorting. */
function isOffMedian(
  { velocity, gates, nyquist = NO_FOLD }: Scan,
  window: number[],
  gate: number,
  limit: number,
): boolean {
  const value = velocity[window[0] + gate];
  const first = Math.max(0, gate - 2);
  const last = Math.min(gates - 1, gate + 2);
  let near = 0;
  let far = 0;
  let above = 0;
  for (let ray = 0; ray < window.length && near < 13; ray++) {
    for (let at = window[ray] + first, end = window[ray] + last; at <= end; at++) {
      const step = velocity[at] - value;
      const distance = nyquist - Math.abs(nyquist - Math.abs(step));
      const isFar = +(distance > limit);
      near += +(distance <= limit);
      far += isFar;
      // A step of over the Nyquist velocity is shorter the other way round.
      above += isFar & (+(step > 0) ^ +(Math.abs(step) > nyquist));
    }
  }
  // Opposite the median, across the fold, the far values split between the two sides.
  return Math.abs(2 * above - far) >= near || far > 4 * near;
}
