// The velocity-azimuth display (Browning and Wexler 1968) of one layer, fitted to all steep sweeps at once:
//
//   radial = (u + uₓx + u_y y + u_z z) east + (v + vₓx + v_y y + v_z z) north − fall · up
//
// Where the echo surrounds the radar, the gradients and the fall hardly touch u and v. Where it does not, they mimic a
// wind, and their usual sizes become the error of the fit.
import type { SteepCell } from './cells.js';

/** The wind above the radar at one height. All is in m/s, and the shear in m/s a metre. */
export interface LayerFit {
  u: number;
  v: number;
  uShear: number;
  vShear: number;
  /** The RMS error of the fitted vector. */
  fitError: number;
  /** The RMS of the radial velocity that one wind for the whole layer leaves unexplained. */
  scatter: number;
  fall: number;
  fallError: number;
}

interface Term {
  /** What one unit of the term adds to a cell's radial velocity, `z` metres above the layer's middle. */
  effect: (cell: SteepCell, z: number) => number;
  /** Its standard deviation before anything is measured. */
  usual: number;
}

/** Per second, in widespread rain. A layer that scatters more than `EVEN_SCATTER` is given as much more. */
const GRADIENT = 1e-4;
const EVEN_SCATTER = 1.5;
const SHEAR = 0.01;
/** Midway between snow and heavy rain. */
const USUAL_FALL = 3;

const TERMS: Term[] = [
  { effect: ({ east }) => east, usual: 100 },
  { effect: ({ north }) => north, usual: 100 },
  { effect: ({ east }, z) => z * east, usual: SHEAR },
  { effect: ({ north }, z) => z * north, usual: SHEAR },
  { effect: ({ up }) => -up, usual: 4 },
  // Divergence, stretching and shearing. Rotation about the radar has no radial part.
  { effect: ({ x, y, east, north }) => (x * east + y * north) / 2, usual: GRADIENT },
  { effect: ({ x, y, east, north }) => (x * east - y * north) / 2, usual: GRADIENT },
  { effect: ({ x, y, east, north }) => (y * east + x * north) / 2, usual: GRADIENT },
];
const [U, V, U_SHEAR, V_SHEAR, FALL, FIRST_GRADIENT] = TERMS.keys();

/** Departures from the fit are taken as shared within each of these sectors, and independent between them. */
const SECTORS = 18;
/** A narrow echo's fit absorbs its departures, so none is believed to be smaller. */
const LEAST_MISFIT = 0.5;
/** A cell that misses the fit by this many times the RMS has half its weight: it may be wrongly unfolded. */
const OUTLYING = 2.5;
const ROUNDS = 3;

/** Weighted least squares, with each term held towards its usual size. */
export function fitLayer(cells: SteepCell[], weights: number[], height: number): LayerFit {
  const rows = cells.map((cell) => TERMS.map(({ effect, usual }) => usual * effect(cell, cell.height - height)));
  const values = cells.map(({ radial, up }) => radial + USUAL_FALL * up);
  const sectors = independentSectors(cells, weights);
  let [misfit, scatter] = [EVEN_SCATTER, EVEN_SCATTER];
  let trusted = weights;
  let solution: Solution = { terms: [], variances: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const roughness = Math.max(1, scatter / EVEN_SCATTER);
    const priors = TERMS.map((_, term) => (term < FIRST_GRADIENT ? 1 : 1 / roughness ** 2));
    const scale = sectors / sum(trusted) / Math.max(misfit, LEAST_MISFIT) ** 2;
    solution = solve(rows, values, trusted, scale, priors);
    const { terms } = solution;
    const missesOf = (used: number): number[] =>
      rows.map((row, cell) =>
        terms.reduce((left, size, term) => (term < used ? left - size * row[term] : left), values[cell]),
      );
    const misses = missesOf(TERMS.length);
    misfit = rms(misses, trusted);
    scatter = rms(missesOf(FIRST_GRADIENT), weights);
    const outlying = OUTLYING * Math.max(misfit, LEAST_MISFIT);
    trusted = weights.map((weight, cell) => weight / (1 + (misses[cell] / outlying) ** 2));
  }
  const size = (term: number): number => TERMS[term].usual * solution.terms[term];
  const error = (term: number): number => TERMS[term].usual * Math.sqrt(solution.variances[term]);
  return {
    u: size(U),
    v: size(V),
    uShear: size(U_SHEAR),
    vShear: size(V_SHEAR),
    fitError: Math.hypot(error(U), error(V)),
    scatter,
    fall: USUAL_FALL + size(FALL),
    fallError: error(FALL),
  };
}

/** Kish's effective number of the sectors, by their weights. */
function independentSectors(cells: SteepCell[], weights: number[]): number {
  const totals = new Array<number>(SECTORS).fill(0);
  cells.forEach(({ east, north }, cell) => {
    totals[Math.floor(SECTORS * (Math.atan2(east, north) / (2 * Math.PI) + 1)) % SECTORS] += weights[cell];
  });
  return sum(totals) ** 2 / sum(totals.map((total) => total ** 2));
}

interface Solution {
  /** In units of each term's usual size. */
  terms: number[];
  variances: number[];
}

/** Solves (scale · AᵀWA + diag(priors)) terms = scale · AᵀW values. The variances are the inverse's diagonal. */
function solve(rows: number[][], values: number[], weights: number[], scale: number, priors: number[]): Solution {
  const count = priors.length;
  // The normal matrix, then the identity, then the right-hand side.
  const matrix = priors.map((prior, term) => {
    const line = new Float64Array(2 * count + 1);
    line[term] = prior;
    line[count + term] = 1;
    rows.forEach((row, cell) => {
      const factor = scale * weights[cell] * row[term];
      for (let other = 0; other < count; other++) line[other] += factor * row[other];
      line[2 * count] += factor * values[cell];
    });
    return line;
  });
  // Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
  matrix.forEach((pivotLine, pivot) => {
    const divisor = pivotLine[pivot];
    pivotLine.forEach((value, column) => (pivotLine[column] = value / divisor));
    for (const line of matrix) {
      const factor = line === pivotLine ? 0 : line[pivot];
      pivotLine.forEach((value, column) => (line[column] -= factor * value));
    }
  });
  return { terms: matrix.map((line) => line[2 * count]), variances: matrix.map((line, term) => line[count + term]) };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function rms(values: number[], weights: number[]): number {
  return Math.sqrt(sum(values.map((value, index) => weights[index] * value ** 2)) / sum(weights));
}
