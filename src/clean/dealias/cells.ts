import { beamHeight } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Scan } from '../scan.js';
import type { Merged } from './merge.js';
import type { Runs } from './regions.js';

const SECTORS = 36;
/** Rings widen outward: the nth ends at n² times this many metres. */
const FIRST_RING = 1500;

/** The mean of one echo's gates in one sector and ring. */
export interface Cell {
  gates: number;
  velocity: number;
  /** Metres from the antenna. */
  x: number;
  y: number;
  height: number;
  /** The beam's direction, as a unit vector. */
  east: number;
  north: number;
  up: number;
}

/** A connected echo, whose fold as a whole is still open. */
export interface Echo {
  /** The run that stands for it. */
  owner: number;
  gates: number;
  /** Twice its sweep's Nyquist velocity. */
  interval: number;
  /** The largest first. */
  cells: Cell[];
}

/** Sums over the gates of a cell. */
interface Sums {
  gates: number;
  velocity: number;
  gate: number;
  azimuth: number;
}

/** Boils each echo of a sweep down to a few cells. */
export function summarise(scan: Scan, interval: number, runs: Runs, merged: Merged): Echo[] {
  return Array.from(sumCells(scan, interval, runs, merged), ([owner, byPlace]) => {
    const sums = [...byPlace.values()].sort((a, b) => b.gates - a.gates);
    const gates = sums.reduce((total, each) => total + each.gates, 0);
    return { owner, gates, interval, cells: sums.map((each) => cellOf(scan, each)) };
  });
}

function sumCells(
  scan: Scan,
  interval: number,
  { starts, ends }: Runs,
  { owners, folds }: Merged,
): Map<number, Map<number, Sums>> {
  const { azimuths, gates, velocity } = scan;
  const rings = new Int32Array(gates).map((_, gate) => Math.sqrt(Math.abs(gateRange(scan, gate)) / FIRST_RING));
  const echoes = new Map<number, Map<number, Sums>>();
  // Most runs fall in the cell that their ring was last in, which saves looking it up.
  const latest: Sums[] = [];
  const latestKeys = new Float64Array(Math.max(rings[0], rings[gates - 1]) + 1).fill(-1);
  for (let run = 0; run < starts.length; run++) {
    const ray = Math.floor(starts[run] / gates);
    const sector = Math.floor((azimuths[ray] * SECTORS) / 360);
    const key = owners[run] * SECTORS + sector;
    for (let at = starts[run], end = ends[run], gate = at - ray * gates; at < end;) {
      const first = gate;
      const ring = rings[gate];
      let sum = 0;
      for (; at < end && rings[gate] === ring; at++, gate++) sum += velocity[at];
      if (latestKeys[ring] !== key) latest[ring] = sumsAt(echoes, owners[run], ring * SECTORS + sector);
      latestKeys[ring] = key;
      const sums = latest[ring];
      const count = gate - first;
      sums.gates += count;
      sums.velocity += sum + count * folds[run] * interval;
      sums.gate += (count * (first + gate - 1)) / 2;
      sums.azimuth += count * azimuths[ray];
    }
  }
  return echoes;
}

function sumsAt(echoes: Map<number, Map<number, Sums>>, owner: number, place: number): Sums {
  let byPlace = echoes.get(owner);
  if (!byPlace) echoes.set(owner, (byPlace = new Map()));
  let sums = byPlace.get(place);
  if (!sums) byPlace.set(place, (sums = { gates: 0, velocity: 0, gate: 0, azimuth: 0 }));
  return sums;
}

function cellOf(scan: Scan, { gates, velocity, gate, azimuth }: Sums): Cell {
  const range = gateRange(scan, gate / gates);
  const tilt = radians(scan.elevation);
  const east = Math.cos(tilt) * Math.sin(radians(azimuth / gates));
  const north = Math.cos(tilt) * Math.cos(radians(azimuth / gates));
  const height = beamHeight(0, scan.elevation, range);
  return {
    gates,
    velocity: velocity / gates,
    x: range * east,
    y: range * north,
    height,
    east,
    north,
    up: Math.sin(tilt),
  };
}
