import { checkpoint } from '../../radar/checkpoint.js';
import type { JobOptions, Volume } from '../../radar/volume.js';
import type { RadarWarning, WarningCode } from '../../radar/warnings.js';
import { averageIntoCells, cellWidth, type Cell } from '../cells.js';
import { EchoMap } from '../echo-map.js';
import { fieldLookup, type WindField } from '../field.js';
import { boundsOf, placeVolume, type PlacedVolume } from '../plane.js';
import type { WindLookup } from '../winds.js';
import { fitBackground } from './background.js';
import { Blend } from './blend.js';
import { MOST_CELLS, Solver } from './solver.js';
import type { Observation, Place } from './terms.js';
import { networksOf, planeAmong } from './networks.js';
import { cellsAround, splitIntoPatches } from './patches.js';
import { rainGradient } from './rain.js';

const CELL_DEPTH = 600;
/** Scans further apart, in ms, saw different weather. */
const LONGEST_LAG = 15 * 60_000;
/** The shares of the work that are done once the cells are averaged, and once the priors are fitted. */
const [AVERAGED, FITTED] = [0.1, 0.35];

/** Statistical interpolation of all radial velocities. Radars that overlap are analysed together. */
export async function analysisWinds(volumes: Volume[], { signal, onProgress }: JobOptions): Promise<WindLookup> {
  const radars: { volume: PlacedVolume; field: WindField }[] = [];
  const warnings: RadarWarning[] = [];
  let done = 0;
  for (const network of networksOf(volumes)) {
    const members = network.map((index) => volumes[index]);
    const plane = planeAmong(members);
    const placed = members.map((volume) => placeVolume(volume, plane));
    const echo = new EchoMap(boundsOf(placed), cellWidth(placed) / 2);
    const report = (share: number): void =>
      onProgress?.({ stage: 'analyse', fraction: (done + share * network.length) / volumes.length });
    const sample = await analyse(placed, echo, report, signal);
    report(1);
    done += network.length;

    const field = { plane, echo, sample: sample ?? (() => false) };
    network.forEach((index, member) => (radars[index] = { volume: placed[member], field }));
    const warn = (code: WarningCode, message: string): void =>
      network.forEach((radar) => warnings.push({ code, message, radar }));
    if (!sample) warn('little-echo', 'too little echo for an analysis');
    const times = members.map(({ sweeps }) => Math.min(...sweeps.map(({ time }) => time)));
    const lag = Math.max(...times) - Math.min(...times);
    if (lag > LONGEST_LAG)
      warn('times-differ', `scans ${Math.round(lag / 60_000)} minutes apart were analysed as one moment`);
  }
  return { ...fieldLookup(radars), warnings };
}

async function analyse(
  volumes: PlacedVolume[],
  echo: EchoMap,
  report: (share: number) => void,
  signal?: AbortSignal,
): Promise<WindField['sample'] | undefined> {
  const cells: Cell[][] = [];
  for (const volume of volumes) {
    report((AVERAGED * cells.length) / volumes.length);
    cells.push(await averageIntoCells(volume, echo, CELL_DEPTH, signal));
  }
  const placeAt = rainGradient(echo);
  const patches = splitIntoPatches(cells.flat().map((cell) => observe(cell, placeAt(cell.x, cell.y))));

  const solver = new Solver(2 * echo.step);
  const background = await fitBackground(volumes, patches, solver, {
    signal,
    report: (share) => report(AVERAGED + (FITTED - AVERAGED) * share),
  });
  if (!background) return undefined;

  const blend = new Blend(echo, placeAt, background.vortex);
  for (const [index, patch] of patches.entries()) {
    await checkpoint(signal);
    report(FITTED + ((1 - FITTED) * index) / patches.length);
    solver.load(cellsAround(patch.bounds, patches, solver.cellWidth, MOST_CELLS));
    blend.add(patch.box, solver, background.priorOf(patch));
  }
  return blend.sampler();
}

function observe(
  { x, y, height, east, north, radial, variance, gates }: Cell,
  { rainEast, rainNorth }: Place,
): Observation {
  return { x, y, height, east, north, radial, variance, gates, rainEast, rainNorth };
}
