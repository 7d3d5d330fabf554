import { QvapError } from '../../radar/errors.js';
import { instantiate } from '../../radar/wasm.js';
import type { Bearings } from './bearings.js';
import wasm from './kernel.generated.js';
import type { WindowLayout } from './window.js';

const ROWS = ['velocity', 'spectrumWidth', 'radial', 'u', 'v', 'qi', 'f1', 'f2', 'f3'] as const;
type Row = (typeof ROWS)[number];
type Table =
  'bandEnds' | 'reaches' | 'around' | 'sectorFirsts' | 'sectorLasts' | 'scale' | 'shift' | 'fullWeights' | 'fading';

/** What kernel.as.ts exports: the address of each array, and the steps that assembly/ describes. */
interface Routines extends Record<Row | Table, { value: number }> {
  memory: WebAssembly.Memory;
  layOut(rays: number, gates: number, bands: number, halfGates: number): boolean;
  describeRay(ray: number, east: number, north: number): void;
  solveRay(ray: number, rayA: number, rayB: number, separation: number): void;
  averageRay(ray: number): void;
  setQuality(w1: number, w2: number, w3: number, gradientLimit: number, widthLimit: number, spreadLimit: number): void;
  finishRay(ray: number, perLevel: number, minSupport: number): void;
}

/** The routines, set up for one sweep, and the arrays that pass one ray in and out of them. */
export interface Kernel {
  routines: Routines;
  rows: Record<Row, Float32Array>;
}

/** Fresh memory costs more than the filters, so the last instance is reused until it is collected. */
let spare: WeakRef<Routines> | undefined;

/** Valid until the next call. */
export function kernelFor(layout: WindowLayout, { scale, shift }: Bearings): Kernel {
  const { rays, gates, halfGates, bandEnds, fullWeights, fading } = layout;
  let routines = spare?.deref();
  if (!routines) spare = new WeakRef((routines = instantiate<Routines>(wasm)));
  if (36 * rays * (gates + 3) >= 2 ** 31 || !routines.layOut(rays, gates, bandEnds.length, halfGates)) {
    throw new QvapError('over-limit', `there is not enough memory for QVAP on ${rays} rays × ${gates} gates`);
  }
  const { buffer } = routines.memory;
  const row = (name: Row | Table): Float32Array => new Float32Array(buffer, routines[name].value, gates);
  for (const name of ['bandEnds', 'sectorFirsts', 'sectorLasts'] as const)
    new Int32Array(buffer, routines[name].value).set(layout[name]);
  for (const name of ['reaches', 'around'] as const) new Float64Array(buffer, routines[name].value).set(layout[name]);
  row('scale').set(scale);
  row('shift').set(shift);
  row('fullWeights').set(fullWeights);
  row('fading').set(fading);
  return { routines, rows: Object.fromEntries(ROWS.map((name) => [name, row(name)])) as Kernel['rows'] };
}
