/** How well projected radial winds match observed ones. With no gates, `ratio` and `mae` are `NaN`. */
export interface Score {
  /** The share of gates with R from 0.6 to 0.8, from 0 to 1. */
  ratio: number;
  /** The mean absolute error (eq. 12), in m/s. */
  mae: number;
  /** How many gates were compared. */
  count: number;
}

type Fields = Record<'observed' | 'projected' | 'r' | 'qi', Float32Array>;

const GOOD_R = { from: 0.6, to: 0.8 };

/** R (eq. 11): 1/√2 where the two radial winds agree, and negative where their signs differ. */
export function indexR(projected: number, observed: number): number {
  if (projected === observed) return Math.SQRT1_2;
  return (Math.abs(projected) / Math.sqrt(projected ** 2 + observed ** 2)) * Math.sign(projected * observed);
}

export function score(sweeps: Fields[], minQi: number): Score {
  let [count, good, misses] = [0, 0, 0];
  for (const { observed, projected, r, qi } of sweeps) {
    for (let index = 0; index < qi.length; index++) {
      if (!(qi[index] >= minQi)) continue;
      count++;
      if (r[index] >= GOOD_R.from && r[index] <= GOOD_R.to) good++;
      misses += Math.abs(observed[index] - projected[index]);
    }
  }
  return { ratio: good / count, mae: misses / count, count };
}

export function medianR(sweeps: Fields[]): number {
  const values = new Float32Array(sweeps.reduce((total, { r }) => total + r.length, 0));
  let count = 0;
  for (const { r } of sweeps) {
    for (let index = 0; index < r.length; index++) if (!Number.isNaN(r[index])) values[count++] = r[index];
  }
  const sorted = values.subarray(0, count).sort();
  return count > 0 ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2 : NaN;
}
