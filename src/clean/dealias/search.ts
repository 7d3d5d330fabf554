import type { Echo } from './cells.js';
import { dot, type WindModel } from './wind-model.js';

/** Choices of folds kept open at a time. */
const BEAM = 24;
/** A choice whose misfit is this much above the best is not worth following. */
const HOPELESS = 40;

/** One choice of folds for the echoes so far. */
interface Guess {
  folds: number[];
  surprises: Float64Array;
  /** The sum of the surprises' squares. */
  misfit: number;
}

/** A guess with a fold for the next echo. */
interface Option {
  guess: Guess;
  fold: number;
  misfit: number;
}

/**
 * A beam search for the folds that fit the model best; the model's cells are the echoes', in order. Each echo's
 * `margin` is the misfit by which the best guess with another fold for it lost.
 */
export function searchFolds(echoes: Echo[], model: WindModel): { folds: number[]; margins: number[]; misfit: number } {
  const losses = echoes.map(() => new Map<number, number>());
  const giveUp = (folds: number[], loss: number): void =>
    folds.forEach((fold, at) => losses[at].set(fold, Math.min(loss, losses[at].get(fold) ?? Infinity)));
  let guesses: Guess[] = [{ folds: [], surprises: new Float64Array(model.cells.length), misfit: 0 }];
  let first = 0;
  for (const { interval, cells } of echoes) {
    const end = first + cells.length;
    // Surprises are linear in the fold: this is what one fold adds.
    const perFold = new Float64Array(end);
    for (let at = first; at < end; at++) perFold[at] = model.surprise(at, interval, perFold, first);
    const options: Option[] = [];
    for (const guess of guesses) addOptions(options, guess, model, perFold, first);
    const least = Math.min(...options.map(({ misfit }) => misfit));

    guesses = [];
    for (const { guess, fold, misfit } of options
      .filter((each) => each.misfit < least + HOPELESS)
      .sort((a, b) => a.misfit - b.misfit)) {
      const folds = [...guess.folds, fold];
      if (guesses.length < BEAM) {
        const surprises = guess.surprises.slice();
        for (let at = first; at < end; at++) surprises[at] += fold * perFold[at];
        guesses.push({ folds, surprises, misfit });
      } else giveUp(folds, misfit - least);
    }
    first = end;
  }

  const [{ folds, misfit }] = guesses;
  for (const guess of guesses) giveUp(guess.folds, guess.misfit - misfit);
  folds.forEach((fold, at) => losses[at].delete(fold));
  return { folds, misfit, margins: losses.map((others) => Math.min(...others.values())) };
}

/** Adds the folds around the best for the echo whose cells run from `first` to the end of `perFold`. */
function addOptions(options: Option[], guess: Guess, model: WindModel, perFold: Float64Array, first: number): void {
  const { surprises } = guess;
  const end = perFold.length;
  for (let at = first; at < end; at++) surprises[at] = model.surprise(at, model.cells[at].velocity, surprises);
  // The misfit is a parabola in the fold.
  const level = dot(surprises, surprises, first, end);
  const slope = dot(surprises, perFold, first, end);
  const curvature = dot(perFold, perFold, first, end);
  const nearest = Math.round(-slope / curvature);
  for (let fold = nearest - 2; fold <= nearest + 2; fold++) {
    options.push({ guess, fold, misfit: guess.misfit + level + fold * (2 * slope + fold * curvature) });
  }
}
