import { readVolumes, type ReadOptions } from '../../formats/read.js';
import { isSameSite } from '../../formats/volume/group.js';
import { checkpoint } from '../../radar/checkpoint.js';
import { QvapError } from '../../radar/errors.js';
import { normaliseVolume } from '../../radar/validate.js';
import type { JobOptions, Site, Volume } from '../../radar/volume.js';
import { startOf } from '../../verify/time.js';
import type { FetchedFile, FetchedRadar } from './fetch-radars.js';
import { placeLooseFiles } from './placing.js';

export interface ReadRadar {
  /** Its number among the radars that were asked for, failed ones included. */
  index: number;
  volume: Volume;
  /** Another time of the same radar. */
  previous?: Volume;
}

export interface Failure {
  /** Of the radar that the file belongs to, where that is known. */
  index?: number;
  error: QvapError;
}

/** What became of the radars of one request. */
export interface Reading {
  radars: ReadRadar[];
  failures: Failure[];
}

export interface ReadRadarsOptions extends JobOptions {
  /** Gets the lowest sweep of the first entry early, from formats that allow it. */
  onFirstSweep?: ReadOptions['onFirstSweep'];
}

/** Reads every sweep of every radar that can be read. */
export async function readRadars(entries: FetchedRadar[], options: ReadRadarsOptions): Promise<Reading> {
  const reading: Reading = { radars: [], failures: [] };
  let first = 0;
  for (const entry of entries) {
    await checkpoint(options.signal);
    const { radars, failures, count } = await readEntry(entry, options);
    reading.radars.push(...radars.map((radar) => ({ ...radar, index: first + radar.index })));
    reading.failures.push(
      ...failures.map(({ index, error }) => ({ index: index === undefined ? index : first + index, error })),
    );
    first += count;
    options = { ...options, onFirstSweep: undefined };
  }
  return reading;
}

/** Numbers its radars from 0. `count` is how many numbers the entry takes. */
async function readEntry(entry: FetchedRadar, options: ReadRadarsOptions): Promise<Reading & { count: number }> {
  const files = 'files' in entry ? entry.files : [];
  const errors = files.flatMap(({ error }) => error ?? []);
  const volumes = await volumesOf(entry, options, (error) => errors.push(error));
  const found = bySite(volumes).map(newestOf);

  const isWhole = errors.length === 0 && files.every(({ bytes }) => bytes);
  if (isWhole || !('areLoose' in entry && entry.areLoose)) {
    const radars = found.map((radar, index) => ({ ...radar, index }));
    return { radars, failures: errors.map((error) => ({ index: 0, error })), count: Math.max(1, radars.length) };
  }
  const sites = found.map(({ volume }) => volume.site);
  const { ofSites, ofFiles, count } = await placeLooseFiles(files, sites, options.signal);
  const indexOf = (error: QvapError): number | undefined => {
    const own = files.findIndex((file) => file.error === error);
    const named = ofFiles.filter((_, position) => error.file?.startsWith(files[position].name));
    return ofFiles[own] ?? named.find((index) => !ofSites.includes(index)) ?? named.at(0);
  };
  return {
    radars: found.map((radar, position) => ({ ...radar, index: ofSites[position] })),
    failures: errors.map((error) => ({ index: indexOf(error), error })),
    count,
  };
}

async function volumesOf(
  entry: FetchedRadar,
  options: ReadRadarsOptions,
  onError: (error: QvapError) => void,
): Promise<Volume[]> {
  try {
    if ('volume' in entry) return [normaliseVolume(entry.volume)];
    if ('simulation' in entry) return [(await import('../../simulate/simulate.js')).simulateVolume(entry.simulation)];
    const arrived = entry.files.filter((file): file is FetchedFile & { bytes: Uint8Array } => !!file.bytes);
    if (arrived.length === 0 && entry.files.length > 0) return [];
    return await readVolumes(arrived, { ...options, site: entry.site, onError });
  } catch (error) {
    if (!(error instanceof QvapError)) throw error;
    onError(error);
    return [];
  }
}

/** One list for each radar, in the order of their first items. */
export function bySite<Item extends { site: Partial<Site> }>(items: Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => isSameSite(first.site, item.site));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** A map shows one time of a radar, so of several the newest stays, with a warning. */
function newestOf(times: Volume[]): Omit<ReadRadar, 'index'> {
  const [newest, previous] = times.toSorted((a, b) => startOf(b) - startOf(a));
  if (!previous) return { volume: newest };
  const warning = `the files hold ${times.length} times; the newest is shown`;
  return { volume: { ...newest, warnings: [...(newest.warnings ?? []), warning] }, previous };
}
