import type { Cell, Echo } from './cells.js';
import { dot, factorRow } from './wind-model.js';

/** The wind is fitted to at most this many cells, since the work grows as their cube. */
const MOST_CELLS = 120;
/** Choices of folds kept open at a time. */
const FLOOR = 1;
const LEAN_SHARE = 0.3;
const LEAN = 0.14;
const BEAM = 24;
/** Cells' worth of trust in the model's own spread, against that of the data. */
const PRIOR_CELLS = 20;

/** Where an echo belongs. */
export interface Placement {
  /** Folding intervals to add. */
  fold: number;
  /** The log of the odds on this fold against the next best. */
  certainty: number;
}

/** One choice of folds for the echoes so far. */
interface Guess {
  folds: number[];
  /** Each cell's departure from what the cells before it foretell, in standard deviations. */
  surprises: Float64Array;
  /** The sum of their squares. */
  misfit: number;
}

/**
 * Chooses the folds that make all echoes together most like one wind (a Gaussian process). The large echoes are
 * searched jointly, since each alone may fit several folds; the rest follow the wind that those give.
 */
export function placeEchoes(echoes: Echo[]): Map<Echo, Placement> {
  const leaders = apportionCells(echoes);
  const known = [...leaders.values()].flat();
  const rows: Float64Array[] = [];
  for (const cell of known) rows.push(factorRow(cell, known, rows));

  const { best, regrets } = searchFolds(leaders, rows);
  const spread = Math.max(FLOOR, (best.misfit + PRIOR_CELLS) / (known.length + PRIOR_CELLS));
  const placements = new Map<Echo, Placement>();
  [...leaders.keys()].forEach((echo, at) => {
    const fold = best.folds[at];
    regrets[at].delete(fold);
    placements.set(echo, { fold, certainty: Math.min(...regrets[at].values()) / (2 * spread) });
  });
  for (const echo of echoes) {
    if (placements.has(echo)) continue;
    const row = factorRow(echo.cells[0], known, rows);
    const [{ velocity }] = echo.cells;
    const expected = dot(row, best.surprises, 0, known.length);
    const fold = nearestFold(velocity, expected, echo.interval);
    const miss = Math.abs((expected - velocity) / echo.interval - fold);
    const sharpness = (echo.interval / row[known.length]) ** 2 / (2 * spread);
    placements.set(echo, { fold, certainty: sharpness * (1 - 2 * miss) });
  }
  return placements;
}

/** The fold that brings a velocity nearest to the one expected. A close call goes to the slower, as slow is commoner. */
export function nearestFold(velocity: number, expected: number, interval: number): number {
  const lean = Math.sign(expected) * Math.min(LEAN_SHARE * Math.abs(expected), LEAN * interval);
  return Math.round((expected - lean - velocity) / interval);
}

/** Shares the cells out among the echoes, the largest first, by the root of their size. */
function apportionCells(echoes: Echo[]): Map<Echo, Cell[]> {
  const largest = echoes.toSorted((a, b) => b.gates - a.gates).slice(0, MOST_CELLS);
  const claims = largest.flatMap((echo) =>
    echo.cells.map((_, rank) => ({ echo, claim: Math.sqrt(echo.gates) / (rank + 1) })),
  );
  const quotas = new Map<Echo, number>();
  for (const { echo } of claims.sort((a, b) => b.claim - a.claim).slice(0, MOST_CELLS)) {
    quotas.set(echo, (quotas.get(echo) ?? 0) + 1);
  }
  return new Map(Array.from(quotas, ([echo, quota]) => [echo, spreadOut(echo.cells, quota)]));
}

/** Picks cells that are large and look in different directions or at different ranges. */
function spreadOut(cells: Cell[], quota: number): Cell[] {
  const picked = [cells[0]];
  const room = cells.map(() => Infinity);
  const worth = cells.map(({ gates }) => gates / (gates + 30));
  while (picked.length < quota) {
    const last = picked[picked.length - 1];
    let next = 0;
    cells.forEach(({ east, north, x, y }, at) => {
      const apart =
        (east - last.east) ** 2 + (north - last.north) ** 2 + ((x - last.x) ** 2 + (y - last.y) ** 2) / 1e10;
      room[at] = Math.min(room[at], apart * worth[at] ** 2);
      if (room[at] > room[next]) next = at;
    });
    picked.push(cells[next]);
  }
  return picked;
}

/** A beam search. `regrets` hold, for each echo and fold, how near the best a guess with that fold came. */
function searchFolds(
  leaders: Map<Echo, Cell[]>,
  rows: Float64Array[],
): { best: Guess; regrets: Map<number, number>[] } {
  const regrets = Array.from(leaders, () => new Map<number, number>());
  const giveUp = (folds: number[], regret: number): void =>
    folds.forEach((fold, at) => regrets[at].set(fold, Math.min(regret, regrets[at].get(fold) ?? Infinity)));
  let guesses: Guess[] = [{ folds: [], surprises: new Float64Array(rows.length), misfit: 0 }];
  let first = 0;
  for (const [{ interval }, cells] of leaders) {
    const end = first + cells.length;
    // Surprises are linear in the fold: this is what one fold adds.
    const perFold = new Float64Array(end);
    for (let at = first; at < end; at++) perFold[at] = (interval - dot(rows[at], perFold, first, at)) / rows[at][at];
    const curvature = dot(perFold, perFold, first, end);

    const options = guesses.flatMap((guess) => {
      const { surprises } = guess;
      for (let at = first; at < end; at++) {
        surprises[at] = (cells[at - first].velocity - dot(rows[at], surprises, 0, at)) / rows[at][at];
      }
      const [level, slope] = [dot(surprises, surprises, first, end), dot(surprises, perFold, first, end)];
      const nearest = Math.round(-slope / curvature);
      return [-2, -1, 0, 1, 2].map((shift) => {
        const fold = nearest + shift;
        return { guess, fold, misfit: guess.misfit + level + fold * (2 * slope + fold * curvature) };
      });
    });
    options.sort((a, b) => a.misfit - b.misfit);
    guesses = [];
    for (const { guess, fold, misfit } of options) {
      const regret = misfit - options[0].misfit;
      if (regret > 60) break;
      const folds = [...guess.folds, fold];
      if (guesses.length < BEAM) {
        const surprises = guess.surprises.slice();
        for (let at = first; at < end; at++) surprises[at] += fold * perFold[at];
        guesses.push({ folds, surprises, misfit });
      } else if (regret < 15) giveUp(folds, regret);
    }
    first = end;
  }
  for (const { folds, misfit } of guesses) giveUp(folds, misfit - guesses[0].misfit);
  return { best: guesses[0], regrets };
}
