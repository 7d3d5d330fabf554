import { rayStep } from '../radar/grid.js';
import type { Scan } from './scan.js';
import { rootOf, unite } from './union-find.js';

/** An echo, joined by sides or corners, is speckle under this many gates, or this many metres × degrees. */
const FEWEST_GATES = 10;
const LEAST_EXTENT = 5000;
/** What is left amid removed noise or clutter is most likely more of it, and must be this many times as large. */
const REMNANT = 10;

/** The unbroken stretches of measured gates along each ray, as indexes into the sweep's fields. */
interface Stretches {
  starts: Int32Array;
  /** Exclusive. */
  ends: Int32Array;
  /** Each ray's first stretch, and last the number of stretches. */
  firstOfRay: Int32Array;
}

/** Gates in echoes too small to be checked against their neighbours: aircraft, birds, and what noise leaves. */
export function findSpeckle(scan: Scan): number[] {
  const stretches = stretchesOf(scan);
  const { starts, ends } = stretches;
  const echoes = joinStretches(scan, stretches);

  const sizes = new Int32Array(starts.length);
  for (let stretch = 0; stretch < starts.length; stretch++) {
    const echo = (echoes[stretch] = rootOf(echoes, stretch));
    sizes[echo] += ends[stretch] - starts[stretch];
  }
  const fewest = Math.max(FEWEST_GATES, LEAST_EXTENT / scan.gateSpacing / rayStep(scan.azimuths));
  // For each echo of middling size: how many more of its stretches end at a removed gate than do not.
  const cuts = new Int32Array(starts.length);
  for (let stretch = 0; stretch < starts.length; stretch++) {
    const echo = echoes[stretch];
    if (sizes[echo] < fewest || sizes[echo] >= REMNANT * fewest) continue;
    cuts[echo] += wasRemoved(scan, starts[stretch] - 1) || wasRemoved(scan, ends[stretch]) ? 1 : -1;
  }
  const found: number[] = [];
  for (let stretch = 0; stretch < starts.length; stretch++) {
    const echo = echoes[stretch];
    if (sizes[echo] >= fewest && cuts[echo] <= 0) continue;
    for (let at = starts[stretch]; at < ends[stretch]; at++) found.push(at);
  }
  return found;
}

/** A union-find forest in which the stretches that touch are joined. */
function joinStretches({ after, gates }: Scan, { starts, ends, firstOfRay }: Stretches): Int32Array {
  const parents = new Int32Array(starts.length);
  for (let stretch = 0; stretch < parents.length; stretch++) parents[stretch] = stretch;
  for (let ray = 0; ray < after.length; ray++) {
    const next = after[ray];
    if (next < 0) continue;
    const shift = (next - ray) * gates;
    for (let a = firstOfRay[ray], b = firstOfRay[next]; a < firstOfRay[ray + 1] && b < firstOfRay[next + 1];) {
      if (starts[a] + shift <= ends[b] && starts[b] <= ends[a] + shift) unite(parents, a, b);
      if (ends[a] + shift < ends[b]) a++;
      else b++;
    }
  }
  return parents;
}

function wasRemoved({ velocity, original }: Scan, at: number): boolean {
  return Number.isNaN(velocity[at]) && !Number.isNaN(original[at]);
}

function stretchesOf({ velocity, gates, lengths, measured }: Scan): Stretches {
  const starts = new Int32Array(measured);
  const ends = new Int32Array(measured);
  const firstOfRay = new Int32Array(lengths.length + 1);
  let count = 0;
  for (let ray = 0; ray < lengths.length; ray++) {
    for (let at = ray * gates, end = at + lengths[ray]; at < end; at++) {
      if (Number.isNaN(velocity[at])) continue;
      starts[count] = at;
      while (at < end && !Number.isNaN(velocity[at])) at++;
      ends[count++] = at;
    }
    firstOfRay[ray + 1] = count;
  }
  return { starts: starts.subarray(0, count), ends: ends.subarray(0, count), firstOfRay };
}
