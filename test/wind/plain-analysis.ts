// The analysis's mathematics in plain code. It defines what the fast solver and the column solver must give.
import { SWEEP_NOISE } from '../../src/wind/analysis/column.js';
import { cellVariance, DIVERGENT, INFLOW, LAYERED, PARTS, ROTATIONAL, SCALES } from '../../src/wind/analysis/terms.js';

const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);

/** Solves A x = b by Gauss-Jordan elimination. A is positive definite, so it needs no pivoting. */
export function solve(matrix, vector) {
  const rows = matrix.map((row, index) => [...row, vector[index]]);
  rows.forEach((pivot, column) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[column] / pivot[column];
      pivot.forEach((value, index) => (row[index] -= factor * value));
    }
  });
  return rows.map((row, index) => row.at(-1) / row[index]);
}

/** The prior covariance of the wind at two points, each along its own direction (`east`, `north`). */
export function covariance(a, b, prior, cellWidth) {
  const along = ({ east, north }, vector) => dot([east, north], vector);
  const inflow = (point) => along(point, [point.rainEast, point.rainNorth]);
  const alignment = along(a, [b.east, b.north]);
  return SCALES.reduce((sum, { length, depth }, scale) => {
    const offset = [a.x - b.x, a.y - b.y].map((metres) => metres / (length * cellWidth));
    const q = 1 / (1 + dot(offset, offset) / 4);
    const alongOffset = q * along(a, offset) * along(b, offset);
    const rotational = q * q * (alignment * (1 - q * dot(offset, offset)) + alongOffset);
    const divergent = q * q * (alignment - alongOffset);
    const eddies = prior[PARTS * scale + ROTATIONAL] * rotational + prior[PARTS * scale + DIVERGENT] * divergent;
    const towardRain = scale === 1 ? prior[INFLOW] * q * q * inflow(a) * inflow(b) : 0;
    const atOneHeight = prior[PARTS * scale + LAYERED] * alignment + a.activity * b.activity * eddies + towardRain;
    return sum + atOneHeight / (1 + (a.height - b.height) ** 2 / (2 * depth ** 2));
  }, 0);
}

/** K: the covariances of the cells' radial velocities, with their own errors. */
export function cellCovariances(cells, prior, cellWidth) {
  return cells.map((a) =>
    cells.map((b) => covariance(a, b, prior, cellWidth) + (a === b ? cellVariance(a, prior) : 0)),
  );
}

/** The most likely wind at a point, kᵀK⁻¹y, and the variance that the cells explain there, kᵀK⁻¹k. */
export function interpolate(point, cells, prior, cellWidth) {
  const matrix = cellCovariances(cells, prior, cellWidth);
  const radials = cells.map(({ radial }) => radial);
  const [ofU, ofV] = [1, 0].map((east) =>
    cells.map((cell) => covariance({ ...point, east, north: 1 - east }, cell, prior, cellWidth)),
  );
  const [forU, forV] = [solve(matrix, ofU), solve(matrix, ofV)];
  return { u: dot(forU, radials), v: dot(forV, radials), explained: dot(forU, ofU) + dot(forV, ofV) };
}

/** The most likely eddies at each of some levels, whose correlation is ρ to the power of their distance. */
export function columnWinds(beams, levels, correlation) {
  const between = (first, second) => correlation ** Math.abs(first - second);
  const matrix = beams.map((a) =>
    beams.map(
      (b) => between(a.level, b.level) * (a.east * b.east + a.north * b.north) + (a === b ? SWEEP_NOISE / a.weight : 0),
    ),
  );
  const residuals = beams.map(({ residual }) => residual);
  const alpha = solve(matrix, residuals);
  const windAt = (level, part) =>
    beams.reduce((sum, beam, index) => sum + between(level, beam.level) * beam[part] * alpha[index], 0);
  return Array.from({ length: levels }, (_, level) => [windAt(level, 'east'), windAt(level, 'north')]).flat();
}
