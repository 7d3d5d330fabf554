import type { Runs } from './regions.js';

/** Two regions join when their border has this much evidence for each gate across the smaller, up to `ENOUGH`. */
const NEEDED = 0.15;
const POWER = 1;
const ENOUGH = 10;

/** Regions joined across folds. Each echo is continuous within itself, but may be whole folds off. */
export interface Echoes {
  /** For each run, the run that stands for its echo. */
  owners: Int32Array;
  /** For each run, the folding intervals to add to its velocities. */
  folds: Int32Array;
}

/**
 * Joins regions in rounds. In each, a region joins its best-attested neighbour if that is larger, and then the borders
 * are summed anew, so that large regions meet last, when all the evidence between them is in.
 */
export function mergeRegions({ starts, ends, owners: regions, borders }: Runs): Echoes {
  const owners = regions.slice();
  const folds = new Int32Array(owners.length);
  const sizes = new Int32Array(owners.length);
  for (let run = 0; run < owners.length; run++) sizes[owners[run]] += ends[run] - starts[run];
  const best = new Int32Array(owners.length);
  const evidence = new Float32Array(owners.length);
  const isSmaller = (a: number, b: number): boolean => sizes[a] < sizes[b] || (sizes[a] === sizes[b] && a < b);
  const settle = (region: number): void => {
    for (let owner = owners[region]; owners[owner] !== owner; owner = owners[region]) {
      folds[region] += folds[owner];
      owners[region] = owners[owner];
    }
  };

  let open = Array.from(owners.filter((owner, run) => owner === run));
  for (;;) {
    borders.regroup(owners, folds);
    const { from, to, weight, step, count } = borders;
    for (let border = 0; border < count; border++) {
      const [a, b] = [from[border], to[border]];
      const mean = step[border] / weight[border];
      // A step of half an interval says nothing.
      const strength = weight[border] * (1 - 2 * Math.abs(mean - Math.round(mean))) ** POWER;
      if (strength < Math.min(ENOUGH, NEEDED * Math.sqrt(Math.min(sizes[a], sizes[b]) - 1))) continue;
      if (strength > evidence[a]) [evidence[a], best[a]] = [strength, border];
      if (strength > evidence[b]) [evidence[b], best[b]] = [strength, border];
    }

    open = open.filter((region) => evidence[region] > 0);
    const joining = open.filter((region) => {
      const border = best[region];
      const other = from[border] + to[border] - region;
      evidence[region] = 0;
      if (!isSmaller(region, other)) return false;
      owners[region] = other;
      folds[region] = Math.round(step[border] / weight[border]) * (region === to[border] ? 1 : -1);
      return true;
    });
    if (joining.length === 0) break;
    for (const region of joining) {
      settle(region);
      sizes[owners[region]] += sizes[region];
    }
    open = Array.from(new Set(open.map((region) => owners[region])));
  }
  for (let run = 0; run < owners.length; run++) settle(run);
  return { owners, folds };
}
