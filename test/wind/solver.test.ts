import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solveColumn } from '../../src/wind/analysis/column.js';
import { SUMS_SIZE } from '../../src/wind/analysis/residuals.js';
import { Solver, solverMemory } from '../../src/wind/analysis/solver.js';
import { TERMS } from '../../src/wind/analysis/terms.js';
import { cellCovariances, columnWinds, interpolate, solve } from './plain-analysis.js';

const CELL_WIDTH = 10_000;
const RUNS = { seed: 15, numRuns: 30 };
const between = (least, most) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least + ((most - least) * step) / 1000);
const withDirection = ({ angle, ...rest }) => ({ ...rest, east: Math.sin(angle), north: Math.cos(angle) });
const place = {
  x: between(-1e5, 1e5),
  y: between(-1e5, 1e5),
  height: between(0, 8000),
  rainEast: between(-2, 2),
  rainNorth: between(-2, 2),
  activity: between(0.5, 2),
};
const cell = fc
  .record({
    ...place,
    angle: between(0, 7),
    radial: between(-30, 30),
    variance: between(0, 9),
    gates: between(12, 500),
  })
  .map(withDirection)
  .map((each) => ({ ...each, inflow: each.east * each.rainEast + each.north * each.rainNorth }));
const cells = fc.array(cell, { minLength: 1, maxLength: 30, size: 'max' });
const prior = fc
  .array(between(0.1, 20), { minLength: TERMS, maxLength: TERMS })
  .map((terms) => new Float64Array(terms));
// One memory for all runs, so each also shows that a solver is not misled by what the last one left there.
const memory = solverMemory();

function conditioned(given, terms) {
  const solver = new Solver(memory, given, CELL_WIDTH);
  solver.condition(terms);
  return solver;
}

it('gives the winds and the explained variances of plain statistical interpolation', () => {
  const holds = (given, terms, point) => {
    const solver = conditioned(given, terms);
    const heights = [0, 700, point.height];
    const wanted = interpolate(point, given, terms, CELL_WIDTH);
    solver.prepareWinds(heights);
    const [, , u, v] = solver.windsAt(point, terms, 1, 2);
    expect(Math.hypot(u - wanted.u, v - wanted.v)).toBeLessThan(1e-6);
    solver.prepareExplained(heights);
    expect(solver.explainedAt(point, terms, 1, 2)[1]).toBeCloseTo(wanted.explained, 6);
  };
  fc.assert(fc.property(cells, prior, fc.record(place), holds), RUNS);
});

it('whitens vectors and inverts the covariance as plain elimination does', () => {
  const holds = (given, terms) => {
    const solver = conditioned(given, terms);
    const isLast = (each) => Number(each === given.at(-1));
    const lastRow = solve(cellCovariances(given, terms, CELL_WIDTH), given.map(isLast));
    const product = given.reduce((sum, { radial }, index) => sum + radial * lastRow[index], 0);
    expect(solver.whitened([isLast, ({ radial }) => radial]).dot(0, 1)).toBeCloseTo(product, 6);
    const inverse = solver.inverse();
    lastRow.forEach((value, column) => expect(inverse.get(given.length - 1, column)).toBeCloseTo(value, 6));
  };
  fc.assert(fc.property(cells, prior, holds), RUNS);
});

it('gives the eddies in a stack that a full covariance matrix gives', () => {
  const levels = 9;
  const beam = fc
    .record({ level: fc.nat(levels - 1), angle: between(0, 7), residual: between(-10, 10), weight: between(0.01, 3) })
    .map(withDirection);
  const holds = (beams, correlation) => {
    const sums = new Float32Array(SUMS_SIZE * levels);
    for (const { level, east, north, residual, weight } of beams) {
      const parts = [east * east, east * north, north * north, east * residual, north * residual];
      parts.forEach((part, index) => (sums[SUMS_SIZE * level + index] += weight * part));
    }
    const winds = new Float32Array(2 * levels);
    solveColumn({ first: 0, lowest: 4, highest: 3 + levels }, sums, correlation, winds);
    columnWinds(beams, levels, correlation).forEach((wind, index) => expect(winds[index]).toBeCloseTo(wind, 3));
  };
  fc.assert(fc.property(fc.array(beam, { maxLength: 8 }), between(0.2, 0.95), holds), RUNS);
});
