import type { WindowLayout } from './window.js';

/**
 * Fields are filtered four at a time, laid out `[4 * (ray * gates + gate) + field]`. These numbers are enums since a
 * bundler writes those into the loops, whereas it turns constants into variables.
 */
export const enum Fields {
  Count = 4,
}

/**
 * The sums of eq. 6, one ray after another. As the window turns, rays enter at its front and leave at its back, so
 * its size does not change the cost.
 */
export class RunningSums {
  /** For each gate, the sums across the beam. Empty gates on both ends let the window slide off the ray. */
  private readonly across: Float64Array;
  /** For each band, the first ray in `across` and the ray after the last. */
  private held?: Int32Array;

  constructor(
    private readonly fields: Float32Array,
    private readonly layout: WindowLayout,
  ) {
    this.across = new Float64Array(Fields.Count * (layout.gates + 2 * layout.halfGates + 1));
  }

  /** Writes the sums over the window of each gate of a ray. Rays must come in order, and may run past either end. */
  sumRay(ray: number, sums: Float64Array): void {
    const { rays, bandEnds, spans } = this.layout;
    const bands = bandEnds.length;
    const turned = rays * Math.floor(ray / rays);
    const row = 2 * (ray - turned) * bands;
    const held = (this.held ??= new Int32Array(2 * bands).map((_, at) => spans[row + (at & ~1)] + turned));
    for (let band = 0, from = 0; band < bands; from = bandEnds[band++]) {
      const first = spans[row + 2 * band] + turned;
      const end = spans[row + 2 * band + 1] + turned;
      while (held[2 * band] < first && held[2 * band + 1] < end) {
        this.exchange(held[2 * band + 1]++, 1, held[2 * band]++, 1, from, bandEnds[band]);
      }
      while (held[2 * band + 1] < end) this.exchange(held[2 * band + 1]++, 1, 0, 0, from, bandEnds[band]);
      while (held[2 * band] < first) this.exchange(0, 0, held[2 * band]++, 1, from, bandEnds[band]);
    }
    this.sumAlong(sums);
  }

  /** Adds one ray to `across` and takes another out, each if its weight is 1, for the gates `from` to `to`. */
  private exchange(entering: number, enters: number, leaving: number, leaves: number, from: number, to: number): void {
    const { fields, across } = this;
    const { rays, gates, halfGates } = this.layout;
    const front = Fields.Count * gates * ((entering + 2 * rays) % rays);
    const back = Fields.Count * gates * ((leaving + 2 * rays) % rays);
    const margin = Fields.Count * (halfGates + 1);
    for (let at = Fields.Count * from; at < Fields.Count * to; at += Fields.Count) {
      const sum = margin + at;
      const plus = front + at;
      const minus = back + at;
      across[sum] += enters * fields[plus] - leaves * fields[minus];
      across[sum + 1] += enters * fields[plus + 1] - leaves * fields[minus + 1];
      across[sum + 2] += enters * fields[plus + 2] - leaves * fields[minus + 2];
      across[sum + 3] += enters * fields[plus + 3] - leaves * fields[minus + 3];
    }
  }

  private sumAlong(sums: Float64Array): void {
    const { across } = this;
    const length = Fields.Count * (2 * this.layout.halfGates + 1);
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let at = 0; at < length; at += Fields.Count) {
      a += across[at];
      b += across[at + 1];
      c += across[at + 2];
      d += across[at + 3];
    }
    for (let back = 0, front = length; back < sums.length; back += Fields.Count, front += Fields.Count) {
      sums[back] = a += across[front] - across[back];
      sums[back + 1] = b += across[front + 1] - across[back + 1];
      sums[back + 2] = c += across[front + 2] - across[back + 2];
      sums[back + 3] = d += across[front + 3] - across[back + 3];
    }
  }
}
