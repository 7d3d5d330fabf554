import type { Volume } from '../../radar/volume.js';
import { cellWidth } from '../cells.js';
import { EchoMap } from '../echo-map.js';
import { boundsOf, placeVolume, type PlacedVolume, type Plane } from '../plane.js';
import { averageIntoRuns, type Runs } from '../runs.js';
import { driftsOf } from './drift.js';
import { planeAmong } from './networks.js';

/** All that some radars measured, on one plane and at one moment. */
export interface Survey {
  plane: Plane;
  volumes: PlacedVolume[];
  /** For each volume, the runs of each sweep. */
  runs: Runs[][];
  echo: EchoMap;
}

/** `runLength` is a share of a tile of the echo map. */
export async function surveyOf(given: Volume[], runLength: number, signal?: AbortSignal): Promise<Survey> {
  const plane = planeAmong(given);
  const drifts = driftsOf(given);
  const volumes = given.map((volume, index) => placeVolume(volume, plane, drifts[index]));
  const echo = new EchoMap(boundsOf(volumes), cellWidth(volumes) / 2);
  const runs = [];
  for (const volume of volumes) runs.push(await averageIntoRuns(volume, echo, runLength * echo.step, signal));
  return { plane, volumes, runs, echo };
}
