import { MOST_CELLS } from './solver.js';

/** How much work goes into an analysis. */
export interface Effort {
  /** The length of a run of gates, as a share of a tile: a little less than the step of the finest lattice. */
  runLength: number;
  /** The first pass is the mean of this many layouts of its cells. */
  layouts: number;
  /** The nodes of its winds stand this many tiles apart. Each further pass halves that. */
  nodeTiles: number;
  /** How many cells each radar's prior is fitted to. */
  priorCells: number;
  /** A patch has at most `ownCells` of its own, and is solved from `solvedCells` in and around it. */
  ownCells: number;
  solvedCells: number;
}

/** More than this does no better against a second radar. */
export const THOROUGH: Effort = {
  runLength: 0.2,
  layouts: 2,
  nodeTiles: 1,
  priorCells: 224,
  ownCells: 120,
  solvedCells: MOST_CELLS,
};
/** This tells QVAP's good vectors from its bad ones as well as more does. */
export const QUICK: Effort = {
  runLength: 0.6,
  layouts: 1,
  nodeTiles: 2,
  priorCells: 160,
  ownCells: 72,
  solvedCells: 128,
};
