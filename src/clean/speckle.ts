import { rayStep } from '../radar/grid.js';
import type { Scan } from './scan.js';
import { rootOf, unite } from './union-find.js';

/** An echo, joined by sides or corners, is speckle under this many gates, or this many metres × degrees. */
const FEWEST_GATES = 10;
const LEAST_EXTENT = 5000;
/** What is left amid removed noise or clutter is most likely more of it, and must be this many times as large. */
const REMNANT = 10;

/** Gates in echoes too small to be checked against their neighbours: aircraft, birds, and what noise leaves. */
export function findSpeckle(scan: Scan): number[] {
  const { starts, ends, firstOfRay } = stretchesOf(scan);
  const parents = new Int32Array(starts.length).map((_, stretch) => stretch);
  scan.after.forEach((next, ray) => {
    if (next < 0) return;
    const shift = (next - ray) * scan.gates;
    for (let a = firstOfRay[ray], b = firstOfRay[next]; a < firstOfRay[ray + 1] && b < firstOfRay[next + 1];) {
      if (starts[a] + shift <= ends[b] && starts[b] <= ends[a] + shift) unite(parents, a, b);
      if (ends[a] + shift < ends[b]) a++;
      else b++;
    }
  });

  // For each echo: its gates, and how many more of its stretches end at a removed gate than do not.
  const sizes = new Int32Array(starts.length);
  const cuts = new Int32Array(starts.length);
  starts.forEach((start, stretch) => {
    const echo = (parents[stretch] = rootOf(parents, stretch));
    sizes[echo] += ends[stretch] - start;
    cuts[echo] += wasRemoved(scan, start - 1) || wasRemoved(scan, ends[stretch]) ? 1 : -1;
  });
  const fewest = Math.max(FEWEST_GATES, LEAST_EXTENT / scan.gateSpacing / rayStep(scan.azimuths));
  const found: number[] = [];
  parents.forEach((echo, stretch) => {
    if (sizes[echo] >= (cuts[echo] > 0 ? REMNANT * fewest : fewest)) return;
    for (let at = starts[stretch]; at < ends[stretch]; at++) found.push(at);
  });
  return found;
}

function wasRemoved({ velocity, original }: Scan, at: number): boolean {
  return Number.isNaN(velocity[at]) && !Number.isNaN(original[at]);
}

/** The unbroken stretches of measured gates along each ray; `ends` are exclusive. */
function stretchesOf({ velocity, gates, lengths }: Scan): Record<'starts' | 'ends' | 'firstOfRay', number[]> {
  const starts: number[] = [];
  const ends: number[] = [];
  const firstOfRay = [0];
  for (let ray = 0; ray < lengths.length; ray++) {
    for (let at = ray * gates, end = at + lengths[ray]; at < end; at++) {
      if (Number.isNaN(velocity[at])) continue;
      starts.push(at);
      while (at < end && !Number.isNaN(velocity[at])) at++;
      ends.push(at);
    }
    firstOfRay.push(starts.length);
  }
  return { starts, ends, firstOfRay };
}
