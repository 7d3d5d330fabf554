/** The borders between regions of a sweep, and what the gates along each say about the fold across it. */
export class Borders {
  count = 0;
  from = new Int32Array(1024);
  to = new Int32Array(1024);
  /** Pairs of gates; those across a gap count for less than one. */
  weight = new Float32Array(1024);
  /** The weighted sum of `from`'s velocity minus `to`'s, in folding intervals. */
  step = new Float32Array(1024);

  add(from: number, to: number, weight: number, step: number): void {
    let at = this.count - 1;
    if (at < 0 || this.from[at] !== from || this.to[at] !== to) {
      if (this.count === this.from.length) this.grow();
      at = this.count++;
      this.from[at] = from;
      this.to[at] = to;
    }
    this.weight[at] += weight;
    this.step[at] += weight * step;
  }

  /**
   * Moves each border to the regions that own its sides, once those are shifted by `folds`. Borders inside one region
   * go, and those between the same two become one.
   */
  regroup(owners: Int32Array, folds: Int32Array): void {
    const { from, to, weight, step, count } = this;
    const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
    const slots = new Int32Array(mask + 1).fill(-1);
    let kept = 0;
    for (let border = 0; border < count; border++) {
      const a = owners[from[border]];
      const b = owners[to[border]];
      if (a === b) continue;
      const low = Math.min(a, b);
      const high = Math.max(a, b);
      const pairs = weight[border];
      const sum = (a < b ? 1 : -1) * (step[border] + pairs * (folds[from[border]] - folds[to[border]]));
      let slot = ((Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> 4) & mask;
      while (slots[slot] >= 0 && (from[slots[slot]] !== low || to[slots[slot]] !== high)) slot = (slot + 1) & mask;
      if (slots[slot] < 0) {
        slots[slot] = kept;
        from[kept] = low;
        to[kept] = high;
        weight[kept] = step[kept] = 0;
        kept++;
      }
      weight[slots[slot]] += pairs;
      step[slots[slot]] += sum;
    }
    this.count = kept;
  }

  private grow(): void {
    const length = 4 * this.count;
    const { from, to, weight, step } = this;
    (this.from = new Int32Array(length)).set(from);
    (this.to = new Int32Array(length)).set(to);
    (this.weight = new Float32Array(length)).set(weight);
    (this.step = new Float32Array(length)).set(step);
  }
}
