import { boundsOf, type Box, type PlacedVolume } from '../plane.js';
import type { Solver } from './solver.js';
import type { Step } from './step.js';
import { TERMS, type Observation, type Prior } from './terms.js';
import { gap, type Patch } from './patches.js';
import { fitPrior } from './prior.js';
import { findVortex, withoutVortex, type VortexFit } from './vortex.js';

/** Fewer cells cannot show how much the wind varies, so no error could be stated. */
const LEAST_CELLS = 12;
/** A vortex is believed from six standard errors; the best of all that are tried reaches four by chance. */
const LEAST_SIGNIFICANCE = 36;
/** A weaker one, in m/s, is left to the prior's own eddies. */
const LEAST_VORTEX_SPEED = 10;

/** What is learnt from the whole of the data before any patch is solved. */
export interface Background {
  priorOf: (patch: Patch) => Prior;
  vortex?: VortexFit;
}

/**
 * Fits a prior to the air that each radar sees. One radar is blind to rotation about itself, and a prior that is the
 * same everywhere then misreads the far side of a cyclone. So a clear vortex is fitted as such, and the priors describe
 * the rest of the wind. Gives nothing if there is too little echo.
 */
export async function fitBackground(
  volumes: PlacedVolume[],
  sampleOf: (box: Box) => Observation[],
  cellWidth: number,
  solverOf: (cells: Observation[]) => Solver,
  { signal, report }: Step,
): Promise<Background | undefined> {
  const radars: { site: Box; sample: Observation[]; prior: Prior }[] = [];
  let vortex: VortexFit | undefined;
  for (const [index, volume] of volumes.entries()) {
    report(index / volumes.length);
    const sample = sampleOf(boundsOf([volume]));
    if (sample.length < LEAST_CELLS) continue;
    const [x, y] = volume.origin;
    const prior = await fitPrior(solverOf(sample), signal);
    radars.push({ site: [x, y, x, y], sample, prior });
    // A vortex's own shear makes the air around it look active, which would explain it away as eddies.
    const found = findVortex(solverOf(sample.map((cell) => ({ ...cell, activity: 1 }))), prior);
    const isStrong = Math.abs(found.speed) >= LEAST_VORTEX_SPEED;
    if (isStrong && found.significance > (vortex?.significance ?? LEAST_SIGNIFICANCE)) vortex = found;
  }
  if (radars.length === 0) return undefined;

  if (vortex) {
    for (const radar of radars) {
      radar.prior = await fitPrior(solverOf(radar.sample.map((cell) => withoutVortex(cell, vortex))), signal);
    }
  }

  // The mean of the radars' priors, in which the nearest count most.
  const priorOf = ({ bounds }: Patch): Prior => {
    const weights = radars.map(({ site }) => (5 + gap(bounds, ...site) / cellWidth) ** -4);
    const total = weights.reduce((sum, weight) => sum + weight);
    return new Float64Array(TERMS).map(
      (_, term) => radars.reduce((sum, { prior }, index) => sum + weights[index] * prior[term], 0) / total,
    );
  };
  return { priorOf, vortex };
}
