import type { Borders } from './borders.js';
import type { Runs } from './regions.js';

/** Two regions join when their border has this much evidence for each gate across the smaller, up to `ENOUGH`. */
const NEEDED = 0.15;
const LEAST_CLARITY = 0.3;
const ENOUGH = 10;

/** Regions joined across folds into echoes. Each echo is continuous within itself, but may be whole folds off. */
export interface Merged {
  /** For each run, the run that stands for its echo. */
  owners: Int32Array;
  /** For each run, the folding intervals to add to its velocities. */
  folds: Int32Array;
}

/**
 * Joins regions in rounds. In each, a region joins its best-attested neighbour if that is larger, and then the borders
 * are summed anew, so that large regions meet last, when all the evidence between them is in.
 */
export function mergeRegions({ starts, ends, regions, borders }: Runs): Merged {
  const merged = { owners: regions.slice(), folds: new Int32Array(regions.length) };
  const sizes = new Int32Array(regions.length);
  regions.forEach((region, run) => (sizes[region] += ends[run] - starts[run]));
  const best = new Int32Array(regions.length);
  const evidence = new Float32Array(regions.length);
  let joined: number[];
  do {
    borders.regroup(merged.owners, merged.folds);
    joined = joinLarger(chooseBorders(borders, sizes, best, evidence), borders, best, sizes, merged);
    evidence.fill(0);
    for (const region of joined) sizes[settle(merged, region)] += sizes[region];
  } while (joined.length > 0);
  for (let run = 0; run < regions.length; run++) settle(merged, run);
  return merged;
}

/** Notes each region's `best` border, and gives the regions that have one good enough. */
function chooseBorders(
  { from, to, weight, step, count }: Borders,
  sizes: Int32Array,
  best: Int32Array,
  evidence: Float32Array,
): number[] {
  const choosers: number[] = [];
  for (let border = 0; border < count; border++) {
    const mean = step[border] / weight[border];
    // 1 for a step of whole intervals, and 0 halfway between, which says nothing.
    const clarity = 1 - 2 * Math.abs(mean - Math.floor(mean + 0.5));
    if (clarity < LEAST_CLARITY) continue;
    const strength = weight[border] * clarity * clarity * clarity;
    if (strength < ENOUGH && strength < NEEDED * Math.sqrt(Math.min(sizes[from[border]], sizes[to[border]]) - 1))
      continue;
    for (let side = 0; side < 2; side++) {
      const region = side ? to[border] : from[border];
      if (strength <= evidence[region]) continue;
      if (evidence[region] === 0) choosers.push(region);
      evidence[region] = strength;
      best[region] = border;
    }
  }
  return choosers;
}

/** Hands each region to the one across its best border, if that is larger, and gives those that were handed over. */
function joinLarger(
  regions: number[],
  { from, to, weight, step }: Borders,
  best: Int32Array,
  sizes: Int32Array,
  { owners, folds }: Merged,
): number[] {
  return regions.filter((region) => {
    const border = best[region];
    const other = from[border] + to[border] - region;
    if ((sizes[other] - sizes[region] || other - region) < 0) return false;
    owners[region] = other;
    folds[region] = Math.round(step[border] / weight[border]) * (region === to[border] ? 1 : -1);
    return true;
  });
}

/** Points a run straight at its last owner, adding up the folds on the way, and gives that owner. */
function settle({ owners, folds }: Merged, run: number): number {
  for (let owner = owners[run]; owners[owner] !== owner; owner = owners[run]) {
    folds[run] += folds[owner];
    owners[run] = owners[owner];
  }
  return owners[run];
}
