import type { Cell } from '../cells.js';
import { extend, type Box } from '../plane.js';
import type { Solver } from './solver.js';
import type { Prior } from './terms.js';

/** Centres are first tried on a grid with this many steps along the longer side of the echo. */
const GRID_STEPS = 12;
/** The radius of the strongest wind, in cell widths: the first tried, and the limits. */
const [FIRST_RADIUS, LEAST_RADIUS, GREATEST_RADIUS] = [3, 1, 8];
const REFINEMENTS = 8;
/** In m/s. It keeps a vortex that the radar can hardly see from coming out strong. */
const UNLIKELY_SPEED = 100;
/** A vortex fades out at this many times that radius. */
const OUTER_RADII = 15;

/** A circular flow, in a plane's metres. */
interface Vortex {
  x: number;
  y: number;
  /** Of the strongest wind. */
  radius: number;
}

/** A vortex, and how well it fits. */
export interface VortexFit extends Vortex {
  /** Of the strongest wind, in m/s; positive if anticlockwise. */
  speed: number;
  /** The squared ratio of `speed` to its standard error. */
  significance: number;
}

/**
 * The speed of a vortex of strength 1, divided by the distance from its centre. It is a modified Rankine vortex with a
 * rounded peak: solid rotation inside, and a speed that falls with the root of the distance outside.
 */
function turningRate({ x, y, radius }: Vortex, placeX: number, placeY: number): number {
  const squared = ((placeX - x) ** 2 + (placeY - y) ** 2) / (radius * radius);
  const root = Math.sqrt(Math.sqrt(Math.sqrt(2 / (1 + squared * squared))));
  return (root * root * root) / radius / (1 + (squared * squared) / OUTER_RADII ** 4);
}

/** The vortex's u and v at a place. */
export function vortexWind(vortex: VortexFit, x: number, y: number): [number, number] {
  const rate = vortex.speed * turningRate(vortex, x, y);
  return [rate * (vortex.y - y), rate * (x - vortex.x)];
}

/** The vortex that explains most of what a prior finds unlikely in the solver's cells. */
export function findVortex(solver: Solver, prior: Prior): VortexFit {
  const { cellWidth } = solver;
  solver.condition(prior);
  const bounds: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of solver.cells) extend(bounds, x, y);
  let step = Math.max(cellWidth, bounds[2] - bounds[0], bounds[3] - bounds[1]) / GRID_STEPS;
  const grid = [];
  for (let x = bounds[0]; x < bounds[2] + step; x += step) {
    for (let y = bounds[1]; y < bounds[3] + step; y += step) grid.push({ x, y, radius: FIRST_RADIUS * cellWidth });
  }

  let best = bestOf(solver, grid);
  for (let round = 0; round < REFINEMENTS; round++) {
    step *= 0.6;
    const { x, y, radius } = best;
    const sized = (change: number): number =>
      Math.max(LEAST_RADIUS * cellWidth, Math.min(GREATEST_RADIUS * cellWidth, radius + change));
    const moves = [-step, step].flatMap((move) => [
      { x: x + move, y, radius },
      { x, y: y + move, radius },
      { x, y, radius: sized(move) },
    ]);
    best = bestOf(solver, [{ x, y, radius }, ...moves]);
  }
  return best;
}

/** The best of some vortices by generalised least squares, in which the prior describes all other wind. */
function bestOf(solver: Solver, vortices: Vortex[]): VortexFit {
  const observed = vortices.length;
  const patterns = vortices.map((vortex) => (cell: Cell) => radialOf(vortex, cell));
  const rows = solver.whitened([...patterns, ({ radial }) => radial]);
  const fits = vortices.map((vortex, row): VortexFit => {
    const match = rows.dot(row, observed);
    const speed = match / (rows.dot(row, row) + UNLIKELY_SPEED ** -2);
    return { ...vortex, speed, significance: speed * match };
  });
  return fits.reduce((best, fit) => (fit.significance > best.significance ? fit : best));
}

/** What a cell would hold if the vortex were not there. */
export function withoutVortex<Seen extends Cell>(cell: Seen, vortex: VortexFit): Seen {
  return { ...cell, radial: cell.radial - vortex.speed * radialOf(vortex, cell) };
}

/** What a radar sees of a vortex of strength 1. */
function radialOf(vortex: Vortex, { x, y, east, north }: Cell): number {
  return turningRate(vortex, x, y) * ((x - vortex.x) * north - (y - vortex.y) * east);
}
