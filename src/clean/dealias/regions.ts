import { radians, wrap360 } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Scan } from '../scan.js';
import { unite } from '../union-find.js';
import { Borders } from './borders.js';

/** The folding interval is cut into bands, and a region keeps to one, so that no fold can lie inside it. */
const BANDS = 4;
/** A run may stray out of its band by this share of the interval, or noise would shred it. */
const MARGIN = 0.08;
/** The largest step between neighbours in a region: a share of the interval, or what noise gives in m/s, up to a cap. */
const STEP = { share: 0.14, noise: 3.2, cap: 0.2 };
/** Gates face one another across gaps up to this wide, in metres and in degrees. */
const WIDEST_GAP = 6000;
const WIDEST_GAP_ANGLE = 10;

/** A sweep cut into runs: stretches of a ray with much the same velocity. Runs that touch in one band are a region. */
export interface Runs {
  /** Indices into the sweep's fields; `ends` are exclusive. */
  starts: Int32Array;
  ends: Int32Array;
  /** For each run, the first run of its region. */
  regions: Int32Array;
  /** Between runs. */
  borders: Borders;
}

export function findRuns(scan: Scan, interval: number): Runs {
  const finder = new RunFinder(scan, 1 / interval);
  for (let ray = 0; ray < scan.lengths.length; ray++) finder.cutRay(ray);
  const { count, parents, borders } = finder;
  const [starts, ends] = [finder.starts.subarray(0, count), finder.ends.subarray(0, count)];
  // The first ray again, to close the circle through north.
  for (let run = 0; run < count && starts[run] < scan.gates; run++) finder.linkAcross(run, 0);
  // A parent always comes before its child, so one pass finds every root.
  for (let run = 0; run < count; run++) parents[run] = parents[parents[run]];
  return { starts, ends, regions: parents.subarray(0, count), borders };
}

class RunFinder {
  count = 0;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly parents: Int32Array;
  readonly borders = new Borders();
  private readonly bands: Uint8Array;
  private readonly largestStep: number;
  /** At each range: the last ray that had a velocity there, that gate's run, and the widest gap in degrees. */
  private readonly lastRay: Int32Array;
  private readonly lastRun: Int32Array;
  private readonly widestAngle: Float32Array;

  constructor(
    private readonly scan: Scan,
    /** Turns m/s into folding intervals. */
    private readonly scale: number,
  ) {
    // Room for the worst case costs little, since memory is only taken when it is written.
    this.starts = new Int32Array(scan.measured);
    this.ends = new Int32Array(scan.measured);
    this.parents = new Int32Array(scan.measured);
    this.bands = new Uint8Array(scan.measured);
    this.largestStep = Math.max(STEP.share, Math.min(STEP.cap, STEP.noise * scale));
    this.lastRay = new Int32Array(scan.gates).fill(-1);
    this.lastRun = new Int32Array(scan.gates);
    this.widestAngle = new Float32Array(scan.gates).map((_, gate) =>
      Math.min(WIDEST_GAP_ANGLE, WIDEST_GAP / radians(Math.abs(gateRange(scan, gate)))),
    );
  }

  cutRay(ray: number): void {
    const { starts, ends, scale, largestStep } = this;
    const { velocity, gates, lengths, gateSpacing } = this.scan;
    const firstRun = this.count;
    for (let at = ray * gates, end = at + lengths[ray]; at < end;) {
      let value = velocity[at] * scale;
      if (!Number.isFinite(value)) {
        at++;
        continue;
      }
      const run = this.count++;
      const gap = run > firstRun ? at - ends[run - 1] : -1;
      if (gap >= 0 && gap * gateSpacing <= WIDEST_GAP) {
        this.borders.add(run, run - 1, weightAcross(gap), value - velocity[at - gap - 1] * scale);
      }
      const band = Math.max(0, Math.min(BANDS - 1, Math.floor((value + 0.5) * BANDS)));
      const middle = (band + 0.5) / BANDS - 0.5;
      starts[run] = at;
      while (++at < end) {
        const next = velocity[at] * scale;
        if (!(Math.abs(next - middle) < 0.5 / BANDS + MARGIN && Math.abs(next - value) < largestStep)) break;
        value = next;
      }
      ends[run] = at;
      this.bands[run] = band;
      this.parents[run] = run;
      this.linkAcross(run, ray);
    }
  }

  /** Joins a run to the regions that it continues in the rays before, and notes its borders with the others. */
  linkAcross(run: number, ray: number): void {
    const { bands, lastRay, lastRun, scale, largestStep } = this;
    const { velocity, gates, azimuths } = this.scan;
    const before = this.scan.before[ray];
    let joined = -1;
    for (let at = this.starts[run], end = this.ends[run], gate = at - ray * gates; at < end; at++, gate++) {
      const otherRay = lastRay[gate];
      const other = lastRun[gate];
      lastRay[gate] = ray;
      lastRun[gate] = run;
      if (other === joined || otherRay < 0) continue;
      const step = (velocity[at] - velocity[otherRay * gates + gate]) * scale;
      if (otherRay !== before) {
        if (wrap360(azimuths[ray] - azimuths[otherRay]) > this.widestAngle[gate]) continue;
        this.borders.add(run, other, weightAcross(ray > otherRay ? ray - otherRay - 1 : 1), step);
      } else if (bands[other] === bands[run] && Math.abs(step) < largestStep) {
        joined = other;
        unite(this.parents, run, other);
      } else this.borders.add(run, other, 1, step);
    }
  }
}

/** What a pair of gates counts for with `gap` empty ones between them. */
function weightAcross(gap: number): number {
  return gap === 0 ? 1 : 1 / (2 + gap);
}
