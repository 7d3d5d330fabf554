import type { Volume } from '../radar/volume.js';
import type { EchoMap } from './echo-map.js';
import { reachOf, type PlacedVolume } from './plane.js';
import { averageIntoRuns, EAST, GATES, HEIGHT, NORTH, RADIAL, RUN_SIZE, VARIANCE, X, Y, type Runs } from './runs.js';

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
const LEAST_GATES = 12;
/** Gates join a cell in runs along the beam, so that only each run has to be placed. */
const RUNS_ACROSS_CELL = 5;

/** The side of a cell in metres: 10 km, or a tenth of the range of radars that see less far than 100 km. */
export function cellWidth(volumes: Volume[]): number {
  return Math.min(10_000, Math.max(...volumes.map(reachOf)) / 10);
}

/** Averages a volume's gates into cells, and enters them in `echo`. */
export async function averageIntoCells(
  volume: PlacedVolume,
  echo: EchoMap,
  depth: number,
  signal?: AbortSignal,
): Promise<Cell[]> {
  return cellsOf(await averageIntoRuns(volume, echo, (2 * echo.step) / RUNS_ACROSS_CELL, signal), echo, depth);
}

/** Averages one radar's runs into cells, two tiles of `echo` wide and `depth` deep. `shift` moves their walls by that share of a cell. */
export function cellsOf(sweeps: Runs[], echo: EchoMap, depth: number, shift = 0): Cell[] {
  const sums = new Map<number, Cell>();
  const width = 2 * echo.step;
  let lastKey = NaN;
  let cell = emptyCell();
  for (const runs of sweeps) {
    for (let at = 0; at < runs.length; at += RUN_SIZE) {
      const layer = Math.floor(runs[at + HEIGHT] / depth + shift);
      const row = Math.floor((runs[at + Y] - echo.south) / width + shift);
      const key = (layer * echo.rows + row) * echo.columns + Math.floor((runs[at + X] - echo.west) / width + shift);
      if (key !== lastKey) {
        cell = sums.get(key) ?? emptyCell();
        if (cell.gates === 0) sums.set(key, cell);
        lastKey = key;
      }
      const gates = runs[at + GATES];
      cell.x += gates * runs[at + X];
      cell.y += gates * runs[at + Y];
      cell.height += gates * runs[at + HEIGHT];
      cell.east += gates * runs[at + EAST];
      cell.north += gates * runs[at + NORTH];
      cell.radial += gates * runs[at + RADIAL];
      cell.variance += gates * (runs[at + VARIANCE] + runs[at + RADIAL] ** 2);
      cell.gates += gates;
    }
  }
  return [...sums.values()].filter(({ gates }) => gates >= LEAST_GATES).map(meanOf);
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
