import { checkpoint } from '../../radar/checkpoint.js';
import { factorise, invert, solve } from './cholesky.js';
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
  type Covariance,
  type Prior,
} from './covariance.js';

/** Further rounds no longer change the winds. */
const ROUNDS = 6;
/** How firmly a term is held at its last value, in degrees of freedom. It rules where the cells say nothing. */
const INERTIA = 0.1;
/** How firmly a scale's rotational and divergent parts are held to be equal, in the same unit. */
const EVENNESS = 0.5;

/** What the cells say of each term θKₜ of their covariance K. With α = K⁻¹y: */
interface Evidence {
  /** θ² αᵀKₜα, the squared size of the term in the analysis. */
  energy: Float64Array;
  /** θ tr(K⁻¹Kₜ), the degrees of freedom that it takes. */
  freedom: Float64Array;
}

/** The prior under which a sample of cells is most likely, by MacKay's fixed point: θ = energy / freedom. */
export async function fitPrior(sample: Covariance, signal?: AbortSignal): Promise<Prior> {
  const { size } = sample;
  const [matrix, work] = [new Float64Array(size * size), new Float64Array(size * size)];
  const terms = termTriangles(sample, matrix);
  const radials = sample.radials();
  let prior = firstGuess(sample);
  for (let round = 0; round < ROUNDS; round++) {
    await checkpoint(signal);
    sample.fillMatrix(prior, matrix);
    sample.addErrors(prior, matrix);
    factorise(matrix, size);
    const alpha = solve(matrix, size, radials);
    invert(matrix, size, work);
    prior = update(prior, weigh(sample, terms, prior, alpha, matrix));
  }
  return prior;
}

/** Most of the radial velocity's mean square goes to the deepest layered part, and a little to every other. */
function firstGuess({ cells }: Covariance): Prior {
  const meanSquare = 1 + cells.reduce((sum, { radial }) => sum + radial ** 2, 0) / cells.length;
  const prior = new Float64Array(TERMS).fill(meanSquare / 50);
  prior[LAYERED] = meanSquare;
  prior[CELL_ERROR] = 0.1;
  prior[SAMPLING_ERROR] = 1;
  return prior;
}

/** The lower triangle of Kₜ for each term of the wind, row by row. Entries that have a mirror image count twice. */
function termTriangles(sample: Covariance, matrix: Float64Array): Float64Array[] {
  const { size } = sample;
  return Array.from({ length: CELL_ERROR }, (_, term) => {
    sample.fillMatrix(new Float64Array(TERMS).fill(1, term, term + 1), matrix);
    const triangle = new Float64Array((size * (size + 1)) / 2);
    for (let row = 0, at = 0; row < size; row++) {
      for (let column = 0; column < row; column++) triangle[at++] = 2 * matrix[row * size + column];
      triangle[at++] = matrix[row * size + row];
    }
    return triangle;
  });
}

function weigh(
  { size, cells }: Covariance,
  terms: Float64Array[],
  prior: Prior,
  alpha: Float64Array,
  inverse: Float64Array,
): Evidence {
  const [energy, freedom] = [new Float64Array(TERMS), new Float64Array(TERMS)];
  const add = (term: number, fit: number, trace: number): void => {
    energy[term] += prior[term] ** 2 * fit;
    freedom[term] += prior[term] * trace;
  };
  terms.forEach((triangle, term) => {
    for (let row = 0, at = 0; row < size; row++) {
      let fit = 0;
      let trace = 0;
      for (let column = 0; column <= row; column++, at++) {
        fit += triangle[at] * alpha[column];
        trace += triangle[at] * inverse[row * size + column];
      }
      add(term, fit * alpha[row], trace);
    }
  });
  cells.forEach((cell, row) => {
    add(CELL_ERROR, roughness(cell) * alpha[row] ** 2, roughness(cell) * inverse[row * size + row]);
    add(SAMPLING_ERROR, sparseness(cell) * alpha[row] ** 2, sparseness(cell) * inverse[row * size + row]);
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
  return next;
}
