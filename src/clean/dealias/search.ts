import type { Echo } from './cells.js';
import { dot, zeros, type WindModel } from './wind-model.js';

/** Choices of folds kept open at a time. */
const BEAM = 24;
/** A choice whose misfit is this much above the best is not worth following. */
const HOPELESS = 40;

/** One choice of folds for the echoes so far: a fold for the last of them, and a guess for those before. */
interface Guess {
  fold: number;
  parent?: Guess;
  /** Its parent's, until it is kept. */
  surprises: number[];
  /** The sum of the surprises' squares. */
  misfit: number;
  /** The least misfit by which it, or a guess that grew from it, lost to the best. */
  loss: number;
}

/**
 * A beam search for the folds that fit the model best; the model's cells are the echoes', in order. Each echo's
 * `margin` is the misfit by which the best guess with another fold for it lost.
 */
export function searchFolds(echoes: Echo[], model: WindModel): { folds: number[]; margins: number[]; misfit: number } {
  let beam: Guess[] = [{ fold: 0, surprises: zeros(model.cells.length), misfit: 0, loss: Infinity }];
  let first = 0;
  const tried = echoes.map(({ interval, cells }) => {
    const end = first + cells.length;
    // Surprises are linear in the fold: this is what one fold adds.
    const perFold = zeros(end);
    for (let at = first; at < end; at++) perFold[at] = model.surprise(at, interval, perFold, first);
    const guesses: Guess[] = [];
    for (const parent of beam) addGuesses(guesses, parent, model, perFold, first);
    const least = guesses.reduce((lowest, { misfit }) => Math.min(lowest, misfit), Infinity);
    const ranked = guesses.filter(({ misfit }) => misfit < least + HOPELESS).sort((a, b) => a.misfit - b.misfit);

    beam = ranked.slice(0, BEAM);
    for (const guess of ranked.slice(BEAM)) guess.loss = guess.misfit - least;
    for (const guess of beam) {
      guess.surprises = guess.surprises.slice();
      for (let at = first; at < end; at++) guess.surprises[at] += guess.fold * perFold[at];
    }
    first = end;
    return ranked;
  });
  for (const guess of beam) guess.loss = guess.misfit - beam[0].misfit;
  return { ...traceBack(beam[0], tried), misfit: beam[0].misfit };
}

/** Follows the best guess back through the guesses tried for each echo. */
function traceBack(best: Guess, tried: Guess[][]): { folds: number[]; margins: number[] } {
  const folds = tried.map(() => 0);
  const margins = tried.map(() => Infinity);
  for (let echo = tried.length - 1, chosen = best; echo >= 0; echo--, chosen = chosen.parent!) {
    folds[echo] = chosen.fold;
    for (const { fold, parent, loss } of tried[echo]) {
      if (fold !== chosen.fold) margins[echo] = Math.min(margins[echo], loss);
      parent!.loss = Math.min(parent!.loss, loss);
    }
  }
  return { folds, margins };
}

/** Adds the folds around the best for the echo whose cells run from `first` to the end of `perFold`. */
function addGuesses(guesses: Guess[], parent: Guess, model: WindModel, perFold: number[], first: number): void {
  const { surprises } = parent;
  const end = perFold.length;
  for (let at = first; at < end; at++) surprises[at] = model.surprise(at, model.cells[at].velocity, surprises);
  // The misfit is a parabola in the fold.
  const level = dot(surprises, surprises, first, end);
  const slope = dot(surprises, perFold, first, end);
  const curvature = dot(perFold, perFold, first, end);
  const nearest = Math.round(-slope / curvature);
  for (let fold = nearest - 2; fold <= nearest + 2; fold++) {
    guesses.push({
      fold,
      parent,
      surprises,
      misfit: parent.misfit + level + fold * (2 * slope + fold * curvature),
      loss: Infinity,
    });
  }
}
