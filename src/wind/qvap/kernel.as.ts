// QVAP's inner loops, in AssemblyScript. They work on one ray at a time; kernel.ts is their interface.
export { startSums, sumRay } from './assembly/filter';
export {
  bandEnds,
  f1,
  f2,
  f3,
  fading,
  fullWeights,
  gateFields,
  layOut,
  qi,
  scale,
  shift,
  spans,
  u,
  v,
  vapFields,
  velocity,
} from './assembly/memory';
export { finishRay, setQuality } from './assembly/quality';
export { describeRay, solveRay } from './assembly/vap';
