import type { Sweep } from '../radar/volume.js';
import { adjacentRays, rootOf } from './neighbours.js';

/** An echo of fewer gates, joined by sides or corners, is speckle. */
const SMALLEST_ECHO = 10;

/** Gates in echoes too small to be checked against their neighbours: aircraft, birds, and what noise leaves. */
export function findSpeckle({ azimuths, gates, velocity }: Sweep): number[] {
  const { starts, ends, firstOfRay } = runsOf(velocity, gates);
  const parents = Int32Array.from(starts, (_, run) => run);
  adjacentRays(azimuths).after.forEach((next, ray) => {
    if (next < 0) return;
    const shift = (next - ray) * gates;
    for (let a = firstOfRay[ray], b = firstOfRay[next]; a < firstOfRay[ray + 1] && b < firstOfRay[next + 1];) {
      if (starts[a] + shift <= ends[b] && starts[b] <= ends[a] + shift)
        parents[rootOf(parents, b)] = rootOf(parents, a);
      if (ends[a] + shift < ends[b]) a++;
      else b++;
    }
  });

  const sizes = new Int32Array(starts.length);
  for (let run = 0; run < starts.length; run++) sizes[rootOf(parents, run)] += ends[run] - starts[run];
  const found: number[] = [];
  for (let run = 0; run < starts.length; run++) {
    if (sizes[rootOf(parents, run)] >= SMALLEST_ECHO) continue;
    for (let at = starts[run]; at < ends[run]; at++) found.push(at);
  }
  return found;
}

/** The unbroken stretches of measured gates along each ray; `ends` are exclusive. */
function runsOf(velocity: Float32Array, gates: number): { starts: number[]; ends: number[]; firstOfRay: number[] } {
  const starts: number[] = [];
  const ends: number[] = [];
  const firstOfRay = [0];
  for (let end = gates; end <= velocity.length; end += gates) {
    for (let at = end - gates; at < end; at++) {
      if (Number.isNaN(velocity[at])) continue;
      starts.push(at);
      while (at < end && !Number.isNaN(velocity[at])) at++;
      ends.push(at);
    }
    firstOfRay.push(starts.length);
  }
  return { starts, ends, firstOfRay };
}
