import type { Sweep } from '../radar/volume.js';

const SAMPLES = 2000;
/** Fill is at least this share of the measured gates, and this many times as common as the next values either side. */
const LEAST_SHARE = 0.05;
const SPIKE = 6;
const LEAST_COUNT = 20;

/** Gates that hold a constant in place of a measurement, as some radars write 0.00 where they mean "missing". */
export function findFill({ velocity }: Sweep): number[] {
  const fill = spikeOf(sample(velocity));
  const found: number[] = [];
  if (fill === undefined) return found;
  for (let at = 0; at < velocity.length; at++) if (velocity[at] === fill) found.push(at);
  return found;
}

/** Measured values from all over the sweep, ascending. */
function sample(velocity: Float32Array): Float32Array {
  const values: number[] = [];
  // A prime stride visits every range, and an empty sweep is sampled more densely.
  for (const stride of [211, 13]) {
    if (values.length > SAMPLES / 4) break;
    values.length = 0;
    for (let at = 0; at < velocity.length; at += stride) if (!Number.isNaN(velocity[at])) values.push(velocity[at]);
  }
  return Float32Array.from(values).sort();
}

function spikeOf(sorted: Float32Array): number | undefined {
  const counts: number[] = [];
  const levels = sorted.filter((value, at) => {
    if (value === sorted[at - 1]) counts[counts.length - 1]++;
    else counts.push(1);
    return value !== sorted[at - 1];
  });
  const least = Math.max(LEAST_COUNT, LEAST_SHARE * sorted.length);
  return levels.find(
    (_, at) => counts[at] >= Math.max(least, SPIKE * Math.max(counts[at - 1] ?? 0, counts[at + 1] ?? 0)),
  );
}
