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
  const sums = new Map<number, Sums>();
  for (const runs of sweeps) addRuns(sums, runs, echo, depth, shift);
  return [...sums.values()].filter((cell) => cell[GATES] >= LEAST_GATES).map(meanOf);
}

/** Sums over a cell's gates, laid out as a run is up to `GATES`. In place of the variance is the sum of squares. */
type Sums = Float64Array;

function addRuns(sums: Map<number, Sums>, runs: Runs, echo: EchoMap, depth: number, shift: number): void {
  const width = 2 * echo.step;
  for (let at = 0; at < runs.length; at += RUN_SIZE) {
    const layer = Math.floor(runs[at + HEIGHT] / depth + shift);
    const row = Math.floor((runs[at + Y] - echo.south) / width + shift);
    const key = (layer * echo.rows + row) * echo.columns + Math.floor((runs[at + X] - echo.west) / width + shift);
    let cell = sums.get(key);
    if (!cell) sums.set(key, (cell = new Float64Array(GATES + 1)));
    const gates = runs[at + GATES];
    for (let part = X; part <= RADIAL; part++) cell[part] += gates * runs[at + part];
    cell[VARIANCE] += gates * (runs[at + VARIANCE] + runs[at + RADIAL] ** 2);
    cell[GATES] += gates;
  }
}

function meanOf(sums: Sums): Cell {
  const gates = sums[GATES];
  const radial = sums[RADIAL] / gates;
  return {
    x: sums[X] / gates,
    y: sums[Y] / gates,
    height: sums[HEIGHT] / gates,
    east: sums[EAST] / gates,
    north: sums[NORTH] / gates,
    radial,
    variance: Math.max(0, sums[VARIANCE] / gates - radial ** 2),
    gates,
  };
}
