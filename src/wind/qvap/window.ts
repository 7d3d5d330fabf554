import { degrees, radians } from '../../radar/angles.js';
import { gateRange, rayStep } from '../../radar/grid.js';
import type { PolarGrid } from '../../radar/volume.js';
import type { QvapWindow } from './options.js';

/** A step between rays ends a sector if it is wider than this many degrees, and than `GAP_STEPS` usual steps. */
const GAP_DEGREES = 4;
const GAP_STEPS = 2.5;

/** Which gates each gate's window holds. Windows wrap through north, and end where a sector does. */
export interface WindowLayout {
  rays: number;
  gates: number;
  /** Gates on each side, along the beam. */
  halfGates: number;
  /** Gates that share a half-angle form a band. This holds the gate after each band's last. */
  bandEnds: Int32Array;
  /** For each band, the degrees that a window reaches on each side. */
  reaches: Float64Array;
  /** For each ray of three turns, the middle one being the sweep's own: its azimuth, and its sector's first and last. */
  around: Float64Array;
  sectorFirsts: Int32Array;
  sectorLasts: Int32Array;
  /** Degrees from the ray before each ray; infinite across a sector gap. */
  steps: Float64Array;
  /** For each gate, the sum of the determinants in a window that is full of echo. */
  fullWeights: Float64Array;
  /** For each gate, the share of a variance that carries over from the gate before. */
  fading: Float64Array;
}

/** The widest step between two rays of one sector, given the usual step, both in degrees. */
export function widestStep(usualStep: number): number {
  return Math.max(GAP_DEGREES, GAP_STEPS * usualStep);
}

export function windowLayout(grid: PolarGrid, window: QvapWindow): WindowLayout {
  const { gates, gateSpacing } = grid;
  const rays = grid.azimuths.length;
  const step = rayStep(grid.azimuths);
  const around = threeTurns(grid.azimuths);
  const sectors = sectorLimits(around, widestStep(step));
  const bands = halfAngleBands(grid, window, step);

  const steps = new Float64Array(rays).map((_, ray) =>
    sectors.first[rays + ray] === rays + ray ? Infinity : around[rays + ray] - around[rays + ray - 1],
  );

  const halfGates = Math.min(gates, Math.round(window.halfWidth / gateSpacing));
  const angles = new Float64Array(gates);
  for (const { halfSteps, end } of bands.toReversed()) angles.fill(radians((2 * halfSteps + 1) * step), 0, end);
  const fullWeights = angles.map(
    (angle, gate) => 2 * angle * (Math.min(gate, halfGates) + 1 + Math.min(gates - 1 - gate, halfGates)),
  );
  // A spread falls to 1/e over the window's width across the beam.
  const fading = angles.map((angle, gate) =>
    Math.exp((-2 * gateSpacing) / (angle * Math.max(1, gateRange(grid, gate)))),
  );
  return {
    rays,
    gates,
    halfGates,
    bandEnds: Int32Array.from(bands, ({ end }) => end),
    reaches: Float64Array.from(bands, ({ halfSteps }) => (halfSteps + 0.5) * step),
    around,
    sectorFirsts: sectors.first,
    sectorLasts: sectors.last,
    steps,
    fullWeights,
    fading,
  };
}

/** The azimuths from −360° to 720°. */
function threeTurns(azimuths: Float32Array): Float64Array {
  const rays = azimuths.length;
  const around = new Float64Array(3 * rays);
  for (let at = 0; at < around.length; at++) around[at] = azimuths[at % rays] + 360 * (Math.floor(at / rays) - 1);
  return around;
}

/** For each ray, the first and last ray that can be reached from it without crossing a gap. */
function sectorLimits(around: Float64Array, gap: number): Record<'first' | 'last', Int32Array> {
  const first = new Int32Array(around.length);
  const last = new Int32Array(around.length);
  for (let at = 0; at < around.length; at++) first[at] = around[at] - around[at - 1] <= gap ? first[at - 1] : at;
  for (let at = around.length - 1; at >= 0; at--) last[at] = around[at + 1] - around[at] <= gap ? last[at + 1] : at;
  return { first, last };
}

function halfAngleBands(grid: PolarGrid, window: QvapWindow, step: number): { halfSteps: number; end: number }[] {
  const bands: { halfSteps: number; end: number }[] = [];
  for (let gate = 0; gate < grid.gates; gate++) {
    const spanned = degrees(window.halfWidth / Math.max(1, gateRange(grid, gate)));
    const halfSteps = Math.round(Math.min(window.maxHalfAngle, Math.max(window.minHalfAngle, spanned)) / step);
    const band = bands.at(-1);
    if (band?.halfSteps === halfSteps) band.end++;
    else bands.push({ halfSteps, end: gate + 1 });
  }
  return bands;
}
