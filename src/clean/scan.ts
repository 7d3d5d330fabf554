import { wrap360 } from '../radar/angles.js';
import { rayStep } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';

/** Rays further apart than this many usual steps are not neighbours. */
const WIDEST_STEP = 3.5;

/** A working copy of a sweep, with what the steps of cleaning share. */
export interface Scan extends Sweep {
  /** The velocities before any were removed. */
  original: Float32Array;
  /** How many gates had a velocity, and the greatest speed among them. */
  measured: number;
  fastest: number;
  /** For each ray, the gate from which it is empty. */
  lengths: Int32Array;
  /** For each ray, the ray on either side of it, through north too; −1 at the edge of a sector. */
  before: Int32Array;
  after: Int32Array;
}

export function scanOf(sweep: Sweep): Scan {
  const { azimuths, gates, velocity } = sweep;
  const lengths = new Int32Array(azimuths.length);
  let measured = 0;
  let fastest = 0;
  for (let ray = 0; ray < azimuths.length; ray++) {
    const start = ray * gates;
    let end = start + gates;
    while (end > start && Number.isNaN(velocity[end - 1])) end--;
    lengths[ray] = end - start;
    for (let at = start; at < end; at++) {
      const speed = Math.abs(velocity[at]);
      measured += +(speed >= 0);
      if (speed > fastest) fastest = speed;
    }
  }
  const { time, elevation, firstGate, gateSpacing, nyquist, reflectivity, spectrumWidth } = sweep;
  const { before, after } = adjacentRays(azimuths);
  // One literal with no spread gives every scan the same shape, which keeps the loops that read it fast.
  // prettier-ignore
  return {
    time, elevation, azimuths, gates, firstGate, gateSpacing, nyquist, reflectivity, spectrumWidth,
    velocity: velocity.slice(), original: velocity, measured, fastest, lengths, before, after,
  };
}

function adjacentRays(azimuths: Float32Array): Pick<Scan, 'before' | 'after'> {
  const rays = azimuths.length;
  const reach = WIDEST_STEP * rayStep(azimuths);
  const before = new Int32Array(rays).fill(-1);
  const after = before.slice();
  for (let ray = 0; ray < rays && rays > 1; ray++) {
    const next = (ray + 1) % rays;
    if (wrap360(azimuths[next] - azimuths[ray]) > reach) continue;
    after[ray] = next;
    before[next] = ray;
  }
  return { before, after };
}

/** Where the rays within `half` steps of a ray start in the fields: the ray itself, then outward from it. */
export function windowOf({ before, after, gates }: Scan, ray: number, half: number): number[] {
  const starts = [ray * gates];
  for (let step = 0, left = ray, right = ray; step < half; step++) {
    if (left >= 0 && (left = before[left]) >= 0) starts.push(left * gates);
    if (right >= 0 && (right = after[right]) >= 0) starts.push(right * gates);
  }
  return starts;
}

/** Empties gates of the working copy, and gives their number. */
export function removeGates({ velocity }: Scan, gates: ArrayLike<number>): number {
  for (let at = 0; at < gates.length; at++) velocity[gates[at]] = NaN;
  return gates.length;
}
