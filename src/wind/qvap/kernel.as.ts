// QVAP's inner loops, in AssemblyScript. They work on one ray at a time; kernel.ts is their interface, and plain.ts
// defines what they must give.
export {
  around,
  bandEnds,
  fading,
  fullWeights,
  layOut,
  reaches,
  scale,
  sectorFirsts,
  sectorLasts,
  shift,
} from './assembly/memory';
export { f1, f2, f3, qi, radial, spectrumWidth, u, v, velocity } from './assembly/memory';
export { finishRay, setQuality } from './assembly/quality';
export { averageRay, describeRay, solveRay } from './assembly/vap';
