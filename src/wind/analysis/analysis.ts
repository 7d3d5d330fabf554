import { checkpoint } from '../../radar/checkpoint.js';
import type { JobOptions, Volume } from '../../radar/volume.js';
import { averageIntoCells, cellWidth, type Cell } from '../cells.js';
import { EchoMap } from '../echo-map.js';
import { fieldLookup, type WindField } from '../field.js';
import { boundsOf, placeVolume, type Box, type PlacedVolume } from '../plane.js';
import type { WindLookup } from '../winds.js';
import { Blend } from './blend.js';
import { Covariance, TERMS, type Observation, type Place, type Prior } from './covariance.js';
import { networksOf, planeAmong } from './networks.js';
import { cellsAround, gap, splitIntoPatches, type Patch } from './patches.js';
import { Posterior } from './posterior.js';
import { fitPrior } from './prior.js';
import { rainGradient } from './rain.js';

const CELL_DEPTH = 600;
/** How many cells each patch is solved with, and each radar's prior is fitted to. More do no better. */
const PATCH_CELLS = 256;
const PRIOR_CELLS = 224;
/** Fewer cells cannot show how much the wind varies, so no error could be stated. */
const LEAST_CELLS = 12;
/** Scans further apart, in ms, saw different weather. */
const LONGEST_LAG = 15 * 60_000;
/** The shares of the work that are done once the cells are averaged, and once the priors are fitted. */
const [AVERAGED, FITTED] = [0.1, 0.35];

/** The prior of the air that one radar sees. */
interface RadarPrior {
  site: Box;
  prior: Prior;
}

/** Statistical interpolation of all radial velocities. Radars that overlap are analysed together. */
export async function analysisWinds(volumes: Volume[], { signal, onProgress }: JobOptions): Promise<WindLookup> {
  const radars: { volume: PlacedVolume; field: WindField }[] = [];
  const warnings: string[] = [];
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
    const names = members.map(({ site }) => site.name).join(', ');
    if (!sample) warnings.push(`${names}: too little echo for an analysis`);
    const times = members.map(({ sweeps }) => Math.min(...sweeps.map(({ time }) => time)));
    const lag = Math.max(...times) - Math.min(...times);
    if (lag > LONGEST_LAG)
      warnings.push(`${names}: scans ${Math.round(lag / 60_000)} minutes apart were analysed as one moment`);
  }
  return { ...fieldLookup(radars), warnings };
}

async function analyse(
  volumes: PlacedVolume[],
  echo: EchoMap,
  report: (share: number) => void,
  signal?: AbortSignal,
): Promise<WindField['sample'] | undefined> {
  const width = 2 * echo.step;
  const cells: Cell[][] = [];
  for (const volume of volumes) {
    report((AVERAGED * cells.length) / volumes.length);
    cells.push(await averageIntoCells(volume, echo, CELL_DEPTH, signal));
  }
  const placeAt = rainGradient(echo);
  const patches = splitIntoPatches(cells.flat().map((cell) => observe(cell, placeAt(cell.x, cell.y))));

  const priors: RadarPrior[] = [];
  for (const [index, volume] of volumes.entries()) {
    report(AVERAGED + ((FITTED - AVERAGED) * index) / volumes.length);
    const sample = cellsAround(boundsOf([volume]), patches, width, PRIOR_CELLS);
    if (sample.length < LEAST_CELLS) continue;
    const { x, y } = volume.trackAt(0);
    priors.push({ site: [x, y, x, y], prior: await fitPrior(new Covariance(sample, width), signal) });
  }
  if (priors.length === 0) return undefined;

  const blend = new Blend(echo, placeAt);
  const factor = new Float64Array(PATCH_CELLS ** 2);
  for (const [index, patch] of patches.entries()) {
    await checkpoint(signal);
    report(FITTED + ((1 - FITTED) * index) / patches.length);
    const covariance = new Covariance(cellsAround(patch.bounds, patches, width, PATCH_CELLS), width);
    blend.add(patch.box, new Posterior(covariance, priorOf(patch, priors, width), factor));
  }
  return blend.sampler();
}

function observe(
  { x, y, height, east, north, radial, variance, gates }: Cell,
  { rainEast, rainNorth }: Place,
): Observation {
  return { x, y, height, east, north, radial, variance, gates, rainEast, rainNorth };
}

/** The mean of the radars' priors, in which the nearest count most. */
function priorOf({ bounds }: Patch, priors: RadarPrior[], width: number): Prior {
  const weights = priors.map(({ site }) => (5 + gap(bounds, ...site) / width) ** -4);
  const total = weights.reduce((sum, weight) => sum + weight);
  return new Float64Array(TERMS).map(
    (_, term) => priors.reduce((sum, { prior }, index) => sum + weights[index] * prior[term], 0) / total,
  );
}
