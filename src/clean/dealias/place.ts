import type { Cell, Echo } from './cells.js';
import { searchFolds } from './search.js';
import { dot, WindModel, zeros } from './wind-model.js';

/** The wind is fitted to at most this many cells, since the work grows as their cube. */
const MOST_CELLS = 120;
/** A fold is sure when the next best has this much more misfit: odds of 20 to 1. */
const SURE = 6;
/** m/s. Folds this far apart are rare, so half the margin will do to leave an echo as it was measured. */
const WIDE_INTERVAL = 40;
/** Echoes of fewer gates are often not rain, and little is lost with them, so they need twice the margin. */
const SMALL_ECHO = 100;
/** Cells' worth of trust in the model's own spread, against a wider one in the data. */
const PRIOR_CELLS = 20;
/** In a close call the velocity expected is taken as slower by this share of itself, up to this share of the interval. */
const LEAN_SHARE = 0.3;
const LEAN = 0.14;
/** A cell of this many gates is worth half a large one. */
const SMALL_CELL = 30;

/** Where an echo belongs. */
export interface Placement {
  /** Folding intervals to add. */
  fold: number;
  isSure: boolean;
}

/**
 * Chooses the folds that make all echoes together most like one wind. The large echoes lead: they are searched
 * jointly, since each alone may fit several folds. The rest follow the wind that the leaders give.
 */
export function placeEchoes(echoes: Echo[]): Placement[] {
  const picks = apportionCells(echoes);
  const leaders = [...picks].map(([echo, cells]) => ({ ...echo, cells }));
  const model = new WindModel(leaders.flatMap(({ cells }) => cells));
  const { folds, margins, misfit } = searchFolds(leaders, model);
  // Weather wilder than the model asks for wider margins.
  const wildness = Math.max(1, (misfit + PRIOR_CELLS) / (model.cells.length + PRIOR_CELLS));
  const placements = leaders.map((echo, at) => judge(echo, folds[at], margins[at] / wildness));
  const placed = new Map([...picks.keys()].map((echo, at) => [echo, placements[at]]));
  if (placed.size === echoes.length) return echoes.map((echo) => placed.get(echo)!);

  // Only sure leaders can make a follower sure.
  const unfolded = leaders.map(({ cells, interval }, at) =>
    cells.map((cell) => ({ ...cell, velocity: cell.velocity + folds[at] * interval })),
  );
  const sure = unfolded.filter((_, at) => placements[at].isSure).flat();
  const doubtful = unfolded.filter((_, at) => !placements[at].isSure).flat();
  const follow = follower(new WindModel([...sure, ...doubtful]), sure.length, wildness);
  return echoes.map((echo) => placed.get(echo) ?? follow(echo));
}

/** Places an echo by its largest cell, from a model of unfolded cells whose first `sureCells` are sure. */
function follower(model: WindModel, sureCells: number, wildness: number): (echo: Echo) => Placement {
  const count = model.cells.length;
  const surprises = zeros(count);
  model.cells.forEach(({ velocity }, at) => (surprises[at] = model.surprise(at, velocity, surprises)));
  return (echo) => {
    const { cells, interval } = echo;
    const [cell] = cells;
    const row = model.rowOf(cell);
    const fold = nearestFold(cell.velocity, dot(row, surprises, 0, count), interval);
    const miss = Math.abs(cell.velocity + fold * interval - dot(row, surprises, 0, sureCells));
    const margin = (interval * (interval - 2 * miss)) / dot(row, row, sureCells, count + 1);
    return judge(echo, fold, margin / wildness);
  };
}

function judge({ interval, gates }: Echo, fold: number, margin: number): Placement {
  if (fold === 0 && interval >= WIDE_INTERVAL) return { fold, isSure: margin >= SURE / 2 };
  return { fold, isSure: margin >= (gates < SMALL_ECHO ? 2 * SURE : SURE) };
}

/** The fold that brings a velocity nearest to the one expected. A close call goes to the slower, as slow is commoner. */
export function nearestFold(velocity: number, expected: number, interval: number): number {
  const lean = Math.sign(expected) * Math.min(LEAN_SHARE * Math.abs(expected), LEAN * interval);
  return Math.round((expected - lean - velocity) / interval);
}

/** Shares the model's cells out among the echoes, the largest first, by the root of their size. */
function apportionCells(echoes: Echo[]): Map<Echo, Cell[]> {
  const largest = echoes.toSorted((a, b) => b.gates - a.gates).slice(0, MOST_CELLS);
  const claims = largest.flatMap((echo) =>
    echo.cells.slice(0, MOST_CELLS).map((_, rank) => ({ echo, claim: Math.sqrt(echo.gates) / (rank + 1) })),
  );
  const quotas = new Map<Echo, number>();
  for (const { echo } of claims.sort((a, b) => b.claim - a.claim).slice(0, MOST_CELLS)) {
    quotas.set(echo, (quotas.get(echo) ?? 0) + 1);
  }
  return new Map(Array.from(quotas, ([echo, quota]) => [echo, spreadOut(echo.cells, quota)]));
}

/** Picks cells that are large and far from one another, where 100 km counts as much as a radian of azimuth. */
function spreadOut(cells: Cell[], quota: number): Cell[] {
  const picked = [cells[0]];
  const room = new Float64Array(cells.length).fill(Infinity);
  while (picked.length < quota) {
    const last = picked[picked.length - 1];
    let next = 0;
    for (let at = 0; at < cells.length; at++) {
      const { east, north, x, y, gates } = cells[at];
      const apart =
        (east - last.east) ** 2 + (north - last.north) ** 2 + ((x - last.x) ** 2 + (y - last.y) ** 2) / 1e10;
      room[at] = Math.min(room[at], apart * (gates / (gates + SMALL_CELL)) ** 2);
      if (room[at] > room[next]) next = at;
    }
    picked.push(cells[next]);
  }
  return picked;
}
