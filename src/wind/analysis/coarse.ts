import { checkpoint } from '../../radar/checkpoint.js';
import { cellsOf, type Cell } from '../cells.js';
import type { Box } from '../plane.js';
import { fitBackground } from './background.js';
import { Blend } from './blend.js';
import type { Effort } from './effort.js';
import { cellsAround, splitIntoPatches, type Patch } from './patches.js';
import { Places } from './places.js';
import { releaseSolverMemory, Solver, solverMemory } from './solver.js';
import { partOf, type Step } from './step.js';
import type { Survey } from './survey.js';
import type { Observation } from './terms.js';
import { withoutVortex } from './vortex.js';

const CELL_DEPTH = 600;
/** The share of the work that is done once the priors are fitted. */
const FITTED = 0.35;

/**
 * The first pass: statistical interpolation of cells two tiles wide. This is what finds the wind across the beams.
 * The result depends a little on where the cells' walls fall, so it is the mean of some `layouts`, each shifted from
 * the last. Gives nothing if there is too little echo.
 */
export async function analyseCells(
  { volumes, runs, echo }: Survey,
  { layouts, nodeTiles, priorCells, ownCells, solvedCells }: Effort,
  step: Step,
): Promise<Blend | undefined> {
  const cellsAt = (shift: number): Cell[] => runs.flatMap((sweeps) => cellsOf(sweeps, echo, CELL_DEPTH, shift));
  const firstCells = cellsAt(0);
  const places = new Places(echo, firstCells);
  const patchesOf = (cells: Cell[]): Patch[] => splitIntoPatches(observe(cells, places), ownCells);

  const cellWidth = 2 * echo.step;
  const memory = solverMemory();
  const solverOf = (cells: Observation[]): Solver => new Solver(memory, cells, cellWidth);
  const firstPatches = patchesOf(firstCells);
  const sampleOf = (box: Box): Observation[] => cellsAround(box, firstPatches, cellWidth, priorCells);
  const background = await fitBackground(volumes, sampleOf, cellWidth, solverOf, partOf(step, 0, FITTED));
  if (!background) return undefined;

  const { signal, report } = partOf(step, FITTED, 1);
  const { vortex, priorOf } = background;
  const blend = new Blend(echo, places, nodeTiles, vortex);
  for (let layout = 0; layout < layouts; layout++) {
    const cells = layout === 0 ? firstCells : cellsAt(layout / layouts);
    const patches = patchesOf(vortex ? cells.map((cell) => withoutVortex(cell, vortex)) : cells);
    for (const [index, patch] of patches.entries()) {
      await checkpoint(signal);
      report((layout + index / patches.length) / layouts);
      if (patch.cells.length === 0) continue;
      const solver = solverOf(cellsAround(patch.bounds, patches, cellWidth, solvedCells));
      const prior = priorOf(patch);
      solver.condition(prior);
      blend.addWinds(patch.box, solver, prior);
      if (layout === 0) blend.addErrors(patch.box, solver, prior);
    }
  }
  releaseSolverMemory(memory);
  return blend;
}

function observe(cells: Cell[], places: Places): Observation[] {
  const observations = [];
  for (const { x, y, height, east, north, radial, variance, gates } of cells) {
    const { rainEast, rainNorth, activity } = places.at(x, y);
    const inflow = east * rainEast + north * rainNorth;
    observations.push({ x, y, height, east, north, radial, variance, gates, rainEast, rainNorth, activity, inflow });
  }
  return observations;
}
