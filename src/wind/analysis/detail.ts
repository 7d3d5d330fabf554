import { checkpoint } from '../../radar/checkpoint.js';
import { correlationIn, solveColumn } from './column.js';
import type { Gridded } from './gridded.js';
import { Lattice } from './lattice.js';
import { addResiduals, SUMS_SIZE, type ResidualSums } from './residuals.js';
import type { Step } from './step.js';
import type { Survey } from './survey.js';

/** What one pass made of the wind before it. */
export interface Detail {
  /** u and v, with the pass's eddies added. */
  winds: Gridded;
  /** What the wind before it left unexplained. */
  residuals: ResidualSums;
}

/**
 * A further pass, on a lattice of half the step: it fits what `before` leaves unexplained, stack by stack. One radar
 * gives the detail along its beam. Where beams cross, the same fit gives both components.
 */
export async function addDetail(before: Gridded, { runs, echo }: Survey, { signal, report }: Step): Promise<Detail> {
  const lattice = new Lattice(echo, before.lattice.step / 2);
  const winds = before.onto(lattice);
  const residuals = new Float32Array(SUMS_SIZE * lattice.nodes);
  const sweeps = runs.flat();
  for (const [index, sweep] of sweeps.entries()) {
    await checkpoint(signal);
    report(index / sweeps.length);
    addResiduals(residuals, winds, sweep);
  }
  for (const [index, stack] of lattice.stacks.entries()) {
    if (index % 4096 === 0) await checkpoint(signal);
    solveColumn(stack, residuals, correlationIn(stack, residuals), winds.values);
  }
  return { winds, residuals };
}
