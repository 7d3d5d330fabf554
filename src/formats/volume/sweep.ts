// From a scan as stored to a sweep: rays in order, doubled rays merged, and every field on the velocity's grid.
import { gateAt, gateRange, rayFinder, rayStep } from '../../radar/grid.js';
import { wrapAzimuths } from '../../radar/validate.js';
import type { PolarGrid, Sweep } from '../../radar/volume.js';
import { MOMENTS, type MomentName, type Scan } from '../format.js';
import { rowDecoder, type Moment } from '../moment.js';

export type DopplerScan = Scan & { velocity: Moment };

/** Rays closer than this share of the usual step are one ray, seen twice. */
const DOUBLED = 0.4;
/** How far apart, in degrees and ms, two scans may be for one to lend the other a moment. */
const LENDING = { elevation: 0.25, time: 180_000 };
/** Nyquist velocities within this share of each other unfold alike. */
const SAME_NYQUIST = 0.01;

interface Rays {
  azimuths: Float32Array;
  /** For each ray, the stored rows that measured it. */
  rows: number[][];
}

/** `others` are the volume's scans, which supply the moments that `scan` lacks. */
export function buildSweep(scan: DopplerScan, others: Scan[]): Sweep {
  const { time, elevation, velocity } = scan;
  const { gates, firstGate, gateSpacing } = velocity;
  const { azimuths, rows } = sortRays(scan.azimuths);
  const grid = { elevation, azimuths, gates, firstGate, gateSpacing };
  const sweep: Sweep = { time, ...grid, velocity: decodeOnto(grid, velocity, rows) };
  if (isBetween(scan.beamWidth, 0.01, 20)) sweep.beamWidth = scan.beamWidth;
  if (isBetween(scan.nyquist, 0.5, 500)) sweep.nyquist = scan.nyquist;
  if (scan.dualPrfNyquists?.every((each) => isBetween(each, 0.5, 500))) sweep.dualPrfNyquists = scan.dualPrfNyquists;
  const rayNyquists = sweep.nyquist && nyquistsOfRays(scan, rows, sweep.nyquist);
  if (rayNyquists) sweep.rayNyquists = rayNyquists;
  if (scan.dealiased) sweep.dealiased = true;

  for (const name of MOMENTS.slice(1)) {
    const lender = scan[name] ? scan : nearestScan(scan, others, name);
    const moment = lender?.[name];
    if (moment) sweep[name] = decodeOnto(grid, moment, lender === scan ? rows : rowsAt(azimuths, lender));
  }
  return sweep;
}

function isBetween(value: number | undefined, least: number, most: number): boolean {
  return value !== undefined && value >= least && value <= most;
}

/** Nothing where all rays fold alike. */
function nyquistsOfRays({ rayNyquists = [] }: Scan, rows: number[][], usual: number): Float32Array | undefined {
  const own = rows.map((sources) => rayNyquists[sources[0]]).map((each) => (isBetween(each, 0.5, 500) ? each : usual));
  return own.some((nyquist) => Math.abs(nyquist / usual - 1) > SAME_NYQUIST) ? new Float32Array(own) : undefined;
}

function sortRays(stored: ArrayLike<number>): Rays {
  const wrapped = wrapAzimuths(stored);
  const order = [...wrapped.keys()].filter((row) => wrapped[row] >= 0).sort((a, b) => wrapped[a] - wrapped[b]);
  const closest = DOUBLED * rayStep(Float32Array.from(order, (row) => wrapped[row]));
  const rows: number[][] = [];
  for (const row of order) {
    const last = rows.at(-1);
    if (last && wrapped[row] - wrapped[last[0]] < closest) last.push(row);
    else if (last && wrapped[order[0]] + 360 - wrapped[row] < closest) rows[0].push(row);
    else rows.push([row]);
  }
  return { azimuths: Float32Array.from(rows, ([row]) => wrapped[row]), rows };
}

function nearestScan(scan: Scan, others: Scan[], name: MomentName): Scan | undefined {
  const tilt = (other: Scan): number => Math.abs(other.elevation - scan.elevation) / LENDING.elevation;
  const delay = (other: Scan): number => Math.abs(other.time - scan.time) / LENDING.time;
  return others
    .filter((other) => other[name]?.gates && tilt(other) <= 1 && delay(other) <= 1)
    .sort((a, b) => tilt(a) + delay(a) - tilt(b) - delay(b) || (a[name]?.rank ?? 0) - (b[name]?.rank ?? 0))[0];
}

function rowsAt(azimuths: Float32Array, lender: Scan): number[][] {
  const rays = sortRays(lender.azimuths);
  const rayAt = rayFinder(rays.azimuths);
  return Array.from(azimuths, (azimuth) => rays.rows[rayAt(azimuth)] ?? []);
}

/** Each gate takes the stored gate that holds its centre. A doubled ray fills the gaps of the first: no averaging across folds. */
function decodeOnto(grid: PolarGrid, moment: Moment, rows: number[][]): Float32Array {
  const { gates } = grid;
  const storedGrid = { ...grid, gates: moment.gates, firstGate: moment.firstGate, gateSpacing: moment.gateSpacing };
  const isAligned = moment.firstGate === grid.firstGate && moment.gateSpacing === grid.gateSpacing;
  if (isAligned && moment.gates === gates && isFinished(moment, rows)) return moment.codes;

  const storedGates = new Int32Array(gates).map((_, gate) => gateAt(storedGrid, gateRange(grid, gate)));
  const decodeRow = rowDecoder(moment);
  const stored = new Float32Array(moment.gates);
  const field = new Float32Array(rows.length * gates);
  for (const [ray, sources] of rows.entries()) {
    const target = field.subarray(ray * gates, (ray + 1) * gates);
    if (isAligned && sources.length === 1) {
      decodeRow(sources[0], target);
      continue;
    }
    target.fill(NaN);
    for (const row of sources) {
      decodeRow(row, stored);
      fillGaps(target, stored, storedGates);
    }
  }
  return field;
}

function fillGaps(target: Float32Array, stored: Float32Array, storedGates: Int32Array): void {
  for (let gate = 0; gate < target.length; gate++) {
    if (storedGates[gate] >= 0 && Number.isNaN(target[gate])) target[gate] = stored[storedGates[gate]];
  }
}

function isFinished(moment: Moment, rows: number[][]): moment is Moment & { codes: Float32Array } {
  const { codes, gates, gain, offset, missing } = moment;
  const isPlain = codes instanceof Float32Array && (gain ?? offset ?? missing) === undefined;
  return isPlain && codes.length === rows.length * gates && rows.every(([row], ray) => row === ray);
}
