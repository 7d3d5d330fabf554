// A published cell takes the values of one gate near its centre. An average would be a vector that nothing retrieved
// or checked, and across a shear line or an eye it would be a wrong one with a good QI.
import { wrap360 } from '../radar/angles.js';
import { farRange, gateRange, rayFinder, rayStep } from '../radar/grid.js';
import type { PolarGrid } from '../radar/volume.js';
import type { StoredLayer } from './format.js';

/** How finely to sample a sweep. */
export interface Resolution {
  rays: number;
  /** Of a cell, in metres, for a radar that reaches `USUAL_RANGE` or further. */
  length: number;
}

export interface Cells extends Pick<StoredLayer, 'rays' | 'gates' | 'firstGate' | 'gateSpacing'> {
  /** The cells that have a value, and for each of them the index of its gate in the sweep's fields. */
  filled: Int32Array;
  sources: Int32Array;
}

/** A radar of shorter range gets shorter cells, in proportion. */
const USUAL_RANGE = 120_000;

/** Picks each cell's gate among those that have one of `values`. */
export function chooseCells(grid: PolarGrid, values: Float32Array, { rays, length }: Resolution): Cells {
  const wanted = length * Math.min(1, farRange(grid) / USUAL_RANGE);
  const stride = Math.min(grid.gates, Math.max(1, Math.round(wanted / grid.gateSpacing)));
  const gates = Math.floor(grid.gates / stride);
  const findRay = scannedRays(grid);
  const [filled, sources] = [new Int32Array(rays * gates), new Int32Array(rays * gates)];
  let count = 0;
  for (let ray = 0; ray < rays; ray++) {
    const start = findRay(((ray + 0.5) * 360) / rays) * grid.gates;
    for (let cell = 0; cell < gates && start >= 0; cell++) {
      let gate = start + cell * stride + (stride >> 1);
      // Cleaning leaves single gates empty, and one of those should not empty a whole cell.
      if (Number.isNaN(values[gate]) && stride > 1 && Number.isFinite(values[gate + 1])) gate--;
      if (Number.isNaN(values[gate])) continue;
      filled[count] = ray * gates + cell;
      sources[count++] = gate;
    }
  }
  const along = {
    firstGate: rounded(gateRange(grid, (stride - 1) / 2), 1),
    gateSpacing: rounded(stride * grid.gateSpacing, 3),
  };
  return { rays, gates, ...along, filled: filled.subarray(0, count), sources: sources.subarray(0, count) };
}

/** The whole degrees that a sweep covers, or `undefined` for a full circle. */
export function sectorsOf(grid: PolarGrid): [number, number][] | undefined {
  const findRay = scannedRays(grid);
  const withRays = new Set(grid.azimuths.map(Math.floor));
  const sectors: [number, number][] = [];
  for (let degree = 0; degree < 360; degree++) {
    if (!withRays.has(degree) && findRay(degree + 0.5) < 0) continue;
    const last = sectors.at(-1);
    if (last?.[1] === degree) last[1]++;
    else sectors.push([degree, degree + 1]);
  }
  return sectors[0][1] - sectors[0][0] === 360 ? undefined : sectors;
}

/** Like `rayFinder`, but a sector ends at the edge of its last ray, so that it does not grow by being published. */
function scannedRays({ azimuths }: PolarGrid): (azimuth: number) => number {
  const [findRay, half] = [rayFinder(azimuths), rayStep(azimuths) / 2];
  const isInside = (azimuth: number): boolean => [-half, half].every((side) => findRay(wrap360(azimuth + side)) >= 0);
  return (azimuth) => (isInside(azimuth) ? findRay(azimuth) : -1);
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
