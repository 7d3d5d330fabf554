import type { LoopStep } from './protocol.js';

/** The position of the step nearest to a time, or of the last without one; −1 in an empty loop. */
export function nearestStep(loop: LoopStep[], time?: number): number {
  if (time === undefined) return loop.length - 1;
  const gaps = loop.map((step) => Math.abs(step.time - time));
  return gaps.indexOf(Math.min(...gaps));
}
