// The work that may run on another thread. Inputs and results are plain data.
import { isWanted } from '../formats/assemble.js';
import { labelFile, type FileLabel } from '../formats/label.js';
import { readVolumes } from '../formats/read.js';
import { messageOf } from '../radar/errors.js';
import type { Site, Volume } from '../radar/volume.js';
import { retrieveWinds, type WindOptions } from '../wind/retrieve.js';
import type { WindMethod } from '../wind/winds.js';
import { encodeWinds, type Encoded, type Encoding } from './encode.js';
import { loadFile, loadTerrain, type OnError } from './inputs.js';
import { summarise, type VolumeSummary } from './summary.js';

/** The files of one volume. */
export interface Source {
  paths: string[];
  /** In place of the position in the files. */
  site?: Site;
}

/** The flags of every command that retrieves winds. */
export interface Retrieval {
  method: WindMethod;
  maxElevation: number;
  clean: boolean;
  terrain?: string;
}

/** What came of several files, and a line for each that was bad. */
export interface Harvest<Item> {
  items: Item[];
  failures: string[];
}

export async function readSource({ paths, site }: Source, onError: OnError, maxElevation?: number): Promise<Volume[]> {
  const files = [];
  for (const path of paths) files.push(await loadFile(path).catch(onError));
  const loaded = files.filter((file) => file !== undefined);
  return loaded.length > 0 ? readVolumes(loaded, { site, maxElevation, onError }) : [];
}

export async function windOptions({ method, maxElevation, clean, terrain }: Retrieval): Promise<WindOptions> {
  return { method, maxElevation, clean: clean && {}, terrain: await loadTerrain(terrain) };
}

async function label(path: string): Promise<FileLabel> {
  return labelFile(await loadFile(path));
}

async function info(source: Source): Promise<Harvest<VolumeSummary>> {
  const failures: string[] = [];
  const volumes = await readSource(source, (error) => failures.push(messageOf(error)));
  return { items: volumes.map(summarise), failures };
}

/** The winds of volumes that are retrieved together. */
async function winds(job: { sources: Source[]; retrieval: Retrieval; encoding: Encoding }): Promise<Harvest<Encoded>> {
  const { retrieval, encoding } = job;
  const failures: string[] = [];
  const onError: OnError = (error) => failures.push(messageOf(error));
  // A CfRadial export also holds the sweeps that are too steep for winds.
  const steepest = encoding.format === 'netcdf' ? undefined : retrieval.maxElevation;
  const volumes: Volume[] = [];
  for (const source of job.sources) {
    for (const volume of await readSource(source, onError, steepest)) {
      if (isWanted(volume.sweeps[0].elevation, retrieval)) volumes.push(volume);
      else failures.push(`${source.paths[0]}: no sweep with velocity at or below ${retrieval.maxElevation}°`);
    }
  }
  if (volumes.length === 0) return { items: [], failures };
  const retrieved = await retrieveWinds(volumes, await windOptions(retrieval));
  const items: Encoded[] = [];
  for (const volume of volumes.keys()) items.push(await encodeWinds(retrieved, volume, encoding));
  return { items, failures };
}

export const TASKS = { label, info, winds };
