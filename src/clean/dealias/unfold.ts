import type { Scan } from '../scan.js';
import { summarise, type Echo } from './cells.js';
import { mergeRegions } from './merge.js';
import { placeEchoes } from './place.js';
import { findRuns } from './regions.js';

/** Nothing folds in a sweep whose speeds stay under this share of its Nyquist velocity, unless a whole echo does... */
const NEAR_FOLD = 0.75;
/** ...and no whole echo is taken to move faster than this many m/s with nothing in sight to lead up to it. */
const UNHEARD_OF = 45;
/** m/s. The folding interval of a sweep that does not fold, and only guides the others. */
const NO_FOLD = 2000;

export interface Unfolding {
  /** How many gates changed, not counting the doubtful. */
  unfolded: number;
  /** Gates that could as well belong to another fold. They hold the best guess. */
  doubtful: number[];
}

/** Unfolds the working copies of one radar's sweeps, together, so that each helps the others. */
export function unfoldScans(scans: Scan[]): Unfolding[] {
  if (!scans.some(mayFold)) return scans.map(() => ({ unfolded: 0, doubtful: [] }));
  const parts = scans.map((scan) => {
    const interval = scan.nyquist ? 2 * scan.nyquist : NO_FOLD;
    const runs = findRuns(scan, interval);
    const merged = mergeRegions(runs);
    return {
      starts: runs.starts,
      ends: runs.ends,
      ...merged,
      interval,
      echoes: summarise(scan, interval, runs, merged),
    };
  });
  const all = parts.flatMap(({ echoes }) => echoes);
  const placements = all.every(isPlain) ? all.map(() => ({ fold: 0, isSure: true })) : placeEchoes(all);

  const unfoldings: Unfolding[] = [];
  for (const [index, { starts, ends, owners, folds, interval, echoes }] of parts.entries()) {
    const { velocity, nyquist } = scans[index];
    const unfolding: Unfolding = { unfolded: 0, doubtful: [] };
    const placed = new Map(placements.splice(0, echoes.length).map((placement, at) => [echoes[at].owner, placement]));
    unfoldings.push(unfolding);
    if (!nyquist) continue;
    for (let run = 0; run < starts.length; run++) {
      const { fold, isSure } = placed.get(owners[run])!;
      const shift = interval * (fold + folds[run]);
      const end = ends[run];
      if (shift !== 0) for (let at = starts[run]; at < end; at++) velocity[at] += shift;
      if (!isSure) for (let at = starts[run]; at < end; at++) unfolding.doubtful.push(at);
      else if (shift !== 0) unfolding.unfolded += end - starts[run];
    }
  }
  return unfoldings;
}

/** True if any other fold would give the echo an unheard-of speed. */
function isPlain({ cells, interval }: Echo): boolean {
  return cells.every(({ velocity }) => interval - Math.abs(velocity) > UNHEARD_OF);
}

function mayFold({ velocity, gates, lengths, nyquist }: Scan): boolean {
  if (!nyquist) return false;
  const safe = Math.min(NEAR_FOLD * nyquist, 2 * nyquist - UNHEARD_OF);
  return lengths.some((length, ray) => {
    for (let at = ray * gates, end = at + length; at < end; at++) if (Math.abs(velocity[at]) > safe) return true;
    return false;
  });
}
