import { checkpoint } from '../../radar/checkpoint.js';
import { dot, type Matrix } from './algebra.js';
import type { Solver } from './solver.js';
import {
  CELL_ERROR,
  DIVERGENT,
  LAYERED,
  PARTS,
  ROTATIONAL,
  roughness,
  SAMPLING_ERROR,
  SCALES,
  sparseness,
  TERMS,
  type Prior,
} from './terms.js';

/** Further rounds no longer improve the winds. */
const ROUNDS = 3;
/** How firmly a term is held at its last value, in degrees of freedom. It rules where the cells say nothing. */
const INERTIA = 0.1;
/** How firmly a scale's rotational and divergent parts are held to be equal, in the same unit. */
const EVENNESS = 0.5;
/** In m/s. A narrow echo with no radial velocity may lie in a gale across the beam, so the mean wind stays free. */
const LEAST_MEAN_WIND = 10;

/** What the cells say of each term θKₜ of their covariance K. With α = K⁻¹y: */
interface Evidence {
  /** θ² αᵀKₜα, the squared size of the term in the analysis. */
  energy: Float64Array;
  /** θ tr(K⁻¹Kₜ), the degrees of freedom that it takes. */
  freedom: Float64Array;
}

/** The prior under which the solver's cells are most likely, by MacKay's fixed point: θ = energy / freedom. */
export async function fitPrior(solver: Solver, signal?: AbortSignal): Promise<Prior> {
  const terms = Array.from({ length: CELL_ERROR }, (_, term) =>
    triangleOf(solver.windCovariance(new Float64Array(TERMS).fill(1, term, term + 1)), solver.cells.length, 2),
  );
  let prior = firstGuess(solver);
  for (let round = 0; round < ROUNDS; round++) {
    await checkpoint(signal);
    solver.condition(prior);
    prior = update(prior, weigh(solver, terms, prior));
  }
  return prior;
}

/** Most of the radial velocity's mean square goes to the deepest layered part, and a little to every other. */
function firstGuess({ cells }: Solver): Prior {
  const meanSquare = 1 + cells.reduce((sum, { radial }) => sum + radial ** 2, 0) / cells.length;
  const prior = new Float64Array(TERMS).fill(meanSquare / 50);
  prior[LAYERED] = meanSquare;
  prior[CELL_ERROR] = 0.1;
  prior[SAMPLING_ERROR] = 1;
  return prior;
}

/** The lower triangle of a symmetric matrix, row by row. Entries that have a mirror image count `mirrored` times. */
function triangleOf({ values, columns }: Matrix, size: number, mirrored: number): Float64Array {
  const triangle = new Float64Array((size * (size + 1)) / 2);
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < row; column++) triangle[at++] = mirrored * values[row * columns + column];
    triangle[at++] = values[row * columns + row];
  }
  return triangle;
}

/** The lower triangle of ααᵀ. */
function outerTriangle(alpha: Float64Array, size: number): Float64Array {
  const triangle = new Float64Array((size * (size + 1)) / 2);
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) triangle[at++] = alpha[row] * alpha[column];
  }
  return triangle;
}

/** `terms` holds the triangle of each Kₜ of the wind, whose dot product with that of a matrix A is tr(A Kₜ). */
function weigh(solver: Solver, terms: Float64Array[], prior: Prior): Evidence {
  const { cells } = solver;
  const [alpha, inverse] = [solver.alpha.row(0), solver.inverse()];
  const [energy, freedom] = [new Float64Array(TERMS), new Float64Array(TERMS)];
  const add = (term: number, fit: number, trace: number): void => {
    energy[term] += prior[term] ** 2 * fit;
    freedom[term] += prior[term] * trace;
  };
  const [fits, traces] = [outerTriangle(alpha, cells.length), triangleOf(inverse, cells.length, 1)];
  terms.forEach((triangle, term) => add(term, dot(triangle, fits), dot(triangle, traces)));
  cells.forEach((cell, row) => {
    add(CELL_ERROR, roughness(cell) * alpha[row] ** 2, roughness(cell) * inverse.get(row, row));
    add(SAMPLING_ERROR, sparseness(cell) * alpha[row] ** 2, sparseness(cell) * inverse.get(row, row));
  });
  return { energy: energy.map((value) => Math.max(0, value)), freedom };
}

function update(prior: Prior, { energy, freedom }: Evidence): Prior {
  const next = prior.map((variance, term) => (energy[term] + INERTIA * variance) / (freedom[term] + INERTIA));
  for (let scale = 0; scale < SCALES.length; scale++) {
    const [turning, spreading] = [PARTS * scale + ROTATIONAL, PARTS * scale + DIVERGENT];
    const even =
      (energy[turning] + energy[spreading] + INERTIA * prior[turning]) /
      (freedom[turning] + freedom[spreading] + INERTIA);
    for (const term of [turning, spreading]) next[term] = (energy[term] + EVENNESS * even) / (freedom[term] + EVENNESS);
  }
  next[LAYERED] = Math.max(next[LAYERED], LEAST_MEAN_WIND ** 2);
  return next;
}
