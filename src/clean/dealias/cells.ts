import { beamHeight } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Sweep } from '../../radar/volume.js';
import { countLowGates, STILL } from '../clutter.js';
import type { Echoes } from './merge.js';
import type { Runs } from './regions.js';

const SMOOTH = 2;
const STILL_SHARE = 0.5;
const SECTORS = 36;
/** Rings widen outward: the nth ends at n² times this many metres. */
const FIRST_RING = 1500;

/** The mean of one echo's gates in one sector and ring. Metres from the antenna. */
export interface Cell {
  gates: number;
  velocity: number;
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
  /** If it looks like ground clutter, the fold at which it stands still. */
  stillAt?: number;
}

interface Sums {
  gates: number;
  velocity: number;
  gate: number;
  azimuth: number;
}

/** Boils each echo of a sweep down to a few cells. */
export function summarise(sweep: Sweep, nyquist: number, { starts, ends }: Runs, { owners, folds }: Echoes): Echo[] {
  const { azimuths, gates, velocity, reflectivity } = sweep;
  const interval = 2 * nyquist;
  const rings = Int32Array.from({ length: gates }, (_, gate) =>
    Math.sqrt(Math.abs(gateRange(sweep, gate)) / FIRST_RING),
  );
  const lowGates = countLowGates(sweep);
  const tallies = new Map<number, { still: number; stillFolds: number; tiles: Sums[] }>();
  for (let run = 0; run < starts.length; run++) {
    let tally = tallies.get(owners[run]);
    if (!tally) tallies.set(owners[run], (tally = { still: 0, stillFolds: 0, tiles: [] }));
    const ray = Math.floor(starts[run] / gates);
    const sector = Math.floor((azimuths[ray] * SECTORS) / 360);
    for (let at = starts[run], gate = at - ray * gates; at < ends[run];) {
      const [first, ring] = [gate, rings[gate]];
      let [sum, still] = [0, 0];
      for (; at < ends[run] && rings[gate] === ring; at++, gate++) {
        sum += velocity[at];
        if (Math.abs(velocity[at]) < STILL) still += +!(reflectivity && Math.abs(reflectivity[at] - reflectivity[at - 1]) < SMOOTH);
      }
      const count = gate - first;
      const sums = (tally.tiles[ring * SECTORS + sector] ??= { gates: 0, velocity: 0, gate: 0, azimuth: 0 });
      sums.gates += count;
      sums.velocity += sum + count * folds[run] * interval;
      sums.gate += (count * (first + gate - 1)) / 2;
      sums.azimuth += count * azimuths[ray];
      if (first >= lowGates) continue;
      tally.still += still;
      tally.stillFolds += still * folds[run];
    }
  }
  return Array.from(tallies, ([owner, { still, stillFolds, tiles }]) => {
    const cells = Object.values(tiles).map((sums) => cellOf(sweep, sums));
    const size = cells.reduce((sum, cell) => sum + cell.gates, 0);
    const stillAt = still > STILL_SHARE * size ? -Math.round(stillFolds / still) : undefined;
    return { owner, gates: size, interval, stillAt, cells: cells.sort((a, b) => b.gates - a.gates) };
  });
}

function cellOf(sweep: Sweep, { gates, velocity, gate, azimuth }: Sums): Cell {
  const range = gateRange(sweep, gate / gates);
  const [tilt, turn] = [radians(sweep.elevation), radians(azimuth / gates)];
  const [east, north] = [Math.cos(tilt) * Math.sin(turn), Math.cos(tilt) * Math.cos(turn)];
  const height = beamHeight(0, sweep.elevation, range);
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
