import { beamHeight, groundDistance } from '../geo/beam.js';
import { heightTolerance } from '../geo/gate-finder.js';
import { radians } from '../radar/angles.js';
import { checkpoint } from '../radar/checkpoint.js';
import { gateRange } from '../radar/grid.js';
import type { Sweep, Volume } from '../radar/volume.js';
import type { EchoMap } from './echo-map.js';
import { reachOf, type PlacedVolume } from './plane.js';
import { firstGateOut } from './winds.js';

/** The mean of one radar's gates in a box of air. For a uniform wind, `radial` is exactly `u * east + v * north`. */
export interface Cell {
  x: number;
  y: number;
  height: number;
  /** The beam's direction: a unit vector's horizontal parts. */
  east: number;
  north: number;
  radial: number;
  /** Of the gates' velocities, in m²/s². */
  variance: number;
  gates: number;
}

/** Fewer gates are more often stray echo than wind. */
const LEAST_GATES = 6;
/** Gates join a cell in runs along the beam, so that only each run has to be placed. */
const RUNS_ACROSS_CELL = 5;
/** Stronger echo is hail, and says no more about the rain. */
const STRONGEST_RAIN_DBZ = 50;
/** Z ∝ R^1.6 (Marshall and Palmer), so R ∝ exp(dBZ times this). */
const RAIN_EXPONENT = Math.LN10 / 16;

/** In metres above sea level. */
const LOWEST = -1000;
const HIGHEST = 20_000;

/** Whether weather can be at a height. */
export function isWeather(height: number): boolean {
  return height > LOWEST && height < HIGHEST;
}

/** The side of a cell in metres: 10 km, or a tenth of the range of radars that see less far than 100 km. */
export function cellWidth(volumes: Volume[]): number {
  return Math.min(10_000, Math.max(...volumes.map(reachOf)) / 10);
}

/** Averages a volume's gates into cells, two tiles of `echo` wide and `depth` deep, and enters them in `echo`. */
export async function averageIntoCells(
  volume: PlacedVolume,
  echo: EchoMap,
  depth: number,
  signal?: AbortSignal,
): Promise<Cell[]> {
  const sums = new Map<number, Cell>();
  for (const sweep of volume.sweeps) {
    await checkpoint(signal);
    addSweep(sums, volume, sweep, echo, depth);
  }
  return [...sums.values()].filter(({ gates }) => gates >= LEAST_GATES).map(meanOf);
}

/** Ground distance and height of each gate, and the first gate that lies beyond the antenna. */
export function beamPath(
  altitude: number,
  sweep: Sweep,
): { distances: Float64Array; heights: Float64Array; first: number } {
  const ranges = new Float64Array(sweep.gates).map((_, gate) => gateRange(sweep, gate));
  return {
    distances: ranges.map((range) => groundDistance(altitude, sweep.elevation, range)),
    heights: ranges.map((range) => beamHeight(altitude, sweep.elevation, range)),
    first: firstGateOut(sweep),
  };
}

function addSweep(sums: Map<number, Cell>, volume: PlacedVolume, sweep: Sweep, echo: EchoMap, depth: number): void {
  const { gates, velocity, reflectivity } = sweep;
  const { distances, heights, first } = beamPath(volume.site.altitude, sweep);
  const tolerances = heights.map((_, gate) => heightTolerance(sweep, gateRange(sweep, gate)));
  const width = 2 * echo.step;
  const run = Math.max(1, Math.floor(width / RUNS_ACROSS_CELL / sweep.gateSpacing));
  const level = Math.cos(radians(sweep.elevation));
  let lastKey = NaN;
  let cell = emptyCell();

  for (let ray = 0; ray < sweep.azimuths.length; ray++) {
    const track = volume.trackAt(sweep.azimuths[ray]);
    for (let start = first; start < gates; start += run) {
      const end = Math.min(gates, start + run);
      let count = 0;
      let sum = 0;
      let squares = 0;
      let distance = 0;
      let height = 0;
      for (let gate = start; gate < end; gate++) {
        const value = velocity[ray * gates + gate];
        if (!Number.isFinite(value)) continue;
        count++;
        sum += value;
        squares += value * value;
        distance += distances[gate];
        height += heights[gate];
      }
      distance = count > 0 ? distance / count : distances[start];
      const x = track.x + distance * (track.dx + distance * track.ddx);
      const y = track.y + distance * (track.dy + distance * track.ddy);
      const tile = echo.tileAt(x, y);
      if (reflectivity) echo.looks[tile]++;
      if (count === 0) continue;

      height /= count;
      if (!isWeather(height)) continue;
      echo.bottom[tile] = Math.min(echo.bottom[tile], Math.max(LOWEST, height - tolerances[start]));
      echo.top[tile] = Math.max(echo.top[tile], Math.min(HIGHEST, height + tolerances[start]));
      // One gate stands for the run. Without a velocity it may be clutter.
      if (reflectivity && Number.isFinite(velocity[ray * gates + start])) {
        echo.rain[tile] +=
          Math.exp(RAIN_EXPONENT * Math.min(STRONGEST_RAIN_DBZ, reflectivity[ray * gates + start])) || 0;
      }

      const key =
        (Math.floor(height / depth) * echo.rows + Math.floor((y - echo.south) / width)) * echo.columns +
        Math.floor((x - echo.west) / width);
      if (key !== lastKey) {
        cell = sums.get(key) ?? emptyCell();
        if (cell.gates === 0) sums.set(key, cell);
        lastKey = key;
      }
      const east = track.dx + 2 * distance * track.ddx;
      const north = track.dy + 2 * distance * track.ddy;
      const scale = (count * level) / Math.sqrt(east * east + north * north);
      cell.x += count * x;
      cell.y += count * y;
      cell.height += count * height;
      cell.east += scale * east;
      cell.north += scale * north;
      cell.radial += sum;
      cell.variance += squares;
      cell.gates += count;
    }
  }
}

function emptyCell(): Cell {
  return { x: 0, y: 0, height: 0, east: 0, north: 0, radial: 0, variance: 0, gates: 0 };
}

function meanOf({ x, y, height, east, north, radial, variance, gates }: Cell): Cell {
  return {
    x: x / gates,
    y: y / gates,
    height: height / gates,
    east: east / gates,
    north: north / gates,
    radial: radial / gates,
    variance: Math.max(0, variance / gates - (radial / gates) ** 2),
    gates,
  };
}
