// Sorts files into volumes without keeping their data, so that memory does not grow with their number.
import { stat } from 'node:fs/promises';
import { sortIntoVolumes, type FileLabel } from '../../formats/label.js';
import { radarNameOf } from '../../formats/volume/assemble.js';
import { isSameSite } from '../../formats/volume/group.js';
import type { Site } from '../../radar/volume.js';
import { status } from '../output/terminal.js';
import type { SourceWithNeighbour } from '../retrieval.js';
import type { Outcome, Threads } from '../threads/threads.js';
import { listFiles, loadFile, type OnError } from './inputs.js';
import { withSite } from './site.js';
import { raise, type Harvest, type InputFile } from './sources.js';

/** A volume's files, and what they say of it. */
export interface Planned extends SourceWithNeighbour {
  /** The radar's, as the volume will have it. */
  name: string;
  stated: Partial<Site>;
  time: number;
}

interface PlanOptions {
  /** Its name may be empty, to keep that of the files. */
  site?: Site;
  threads: Threads;
  onError: OnError;
}

export type Labelled = FileLabel & InputFile;

/** Radars whose volumes start within this many ms of one another see the same weather. */
const SAME_TIME = 5 * 60_000;
/** The end of a NEXRAD chunk's name. What stands before it is the same for a whole volume. */
const CHUNK_NUMBER = /-\d{3}-[SIE]$/;
/** In ms. Sooner than this an echo has hardly moved, and later it has changed too much for its motion to be found. */
const NEIGHBOUR = { from: 2 * 60_000, to: 20 * 60_000 };
/** A radar's sign seldom changes, so only one in this many of its volumes pays for reading another. */
const SIGN_CHECK_INTERVAL = 10;

/** The volumes in the files, by time and then by radar, whatever the order of the files. */
export async function planVolumes(paths: string[], options: PlanOptions): Promise<Planned[]> {
  return planLabelled(await labelFiles(paths, options), options);
}

/** For commands that need all their input: the first bad file throws. */
export async function planAll(paths: string[], threads: Threads, site?: Site): Promise<Planned[]> {
  return planVolumes(await listFiles(paths, raise), { site, threads, onError: raise });
}

/** A label for each file, or for each member of an archive. */
export async function labelFiles(paths: string[], { threads, onError }: PlanOptions): Promise<Labelled[]> {
  const inputs: InputFile[] = [];
  for (const path of paths.toSorted()) await inputAt(path).then((input) => inputs.push(input), onError);
  const labels: Labelled[] = [];
  for await (const [outcome, index] of threads.map('label', inputs)) {
    if (inputs.length > 1) status(`sorting file ${index + 1} of ${inputs.length}`);
    for (const label of itemsOf(outcome, inputs[index], onError)) labels.push({ ...label, ...inputs[index] });
  }
  status('');
  return labels;
}

async function inputAt(path: string): Promise<InputFile> {
  const isPipe = (await stat(path).catch(() => undefined))?.isFile() === false;
  return isPipe ? { path, piped: (await loadFile(path)).bytes } : { path };
}

/** What a task made of a file, once its failures are reported. */
export function itemsOf<Item>(outcome: Outcome<Harvest<Item>>, { path }: InputFile, onError: OnError): Item[] {
  if ('error' in outcome) onError(outcome.error.startsWith(path) ? outcome.error : `${path}: ${outcome.error}`);
  else for (const failure of outcome.value.failures) onError(failure);
  return 'error' in outcome ? [] : outcome.value.items;
}

export async function planLabelled(labels: Labelled[], { site, threads }: PlanOptions): Promise<Planned[]> {
  const chunks = labels.filter(({ isPiece }) => isPiece);
  const whole = sortIntoVolumes(labels.filter(({ isPiece }) => !isPiece)).map(plannedOf);
  const planned = [...whole, ...(await planChunks(chunks, threads))];
  planned.sort((a, b) => a.time - b.time || (a.stated.longitude ?? 0) - (b.stated.longitude ?? 0));
  return site ? withSite(planned, site) : planned;
}

function plannedOf(labels: Labelled[]): Planned {
  const times = labels.flatMap(({ scans }) => scans.map(({ time }) => time));
  return {
    files: labels.map(({ path, member, piped }) => ({ path, member, piped })),
    name: radarNameOf(labels),
    stated: labels[0].site,
    time: times.sort((a, b) => a - b)[0] ?? 0,
  };
}

/** A chunk alone says little, so chunks go by their names and are read together for their site and time. */
async function planChunks(chunks: Labelled[], threads: Threads): Promise<Planned[]> {
  const byStem = new Map<string, Labelled[]>();
  for (const chunk of chunks) {
    const name = chunk.file ?? chunk.path;
    const stem = CHUNK_NUMBER.test(name) ? name.replace(CHUNK_NUMBER, '') : '';
    if (!byStem.get(stem)?.push(chunk)) byStem.set(stem, [chunk]);
  }
  const volumes = Array.from(byStem.values(), plannedOf);
  for await (const [outcome, index] of threads.map('info', volumes)) {
    // A failure is reported when the volume's turn comes.
    const summary = 'value' in outcome ? outcome.value.items[0] : undefined;
    if (!summary) continue;
    Object.assign(volumes[index], { name: summary.site.name, stated: summary.site, time: Date.parse(summary.time) });
  }
  return volumes;
}

export function pathsOf(planned: Planned[]): string[] {
  return planned.flatMap(({ files }) => files.map(({ path }) => path));
}

/** The volumes of each radar, in the order given. */
export function byRadar(planned: Planned[]): Planned[][] {
  const radars: Planned[][] = [];
  for (const volume of planned) {
    if (!radars.find(([first]) => isSameSite(first.stated, volume.stated))?.push(volume)) radars.push([volume]);
  }
  return radars;
}

/** Gives each volume an earlier one of the same radar, or else a later one, as evidence of the sign. */
export function withNeighbours(planned: Planned[]): Planned[] {
  const paired = new Map<Planned, Planned>();
  for (const volumes of byRadar(planned)) {
    let count = 0;
    volumes.forEach((volume, index) => {
      const isApart = ({ time }: Planned): boolean => Math.abs(time - volume.time) >= NEIGHBOUR.from;
      const isNear = (other?: Planned): boolean => !!other && Math.abs(other.time - volume.time) <= NEIGHBOUR.to;
      let [before, after] = [index, index];
      while (before >= 0 && !isApart(volumes[before])) before--;
      while (after < volumes.length && !isApart(volumes[after])) after++;
      const neighbour = [volumes[before], volumes[after]].find(isNear);
      if (!neighbour) return;
      paired.set(volume, { ...volume, neighbour, checksSign: count === 1 || count % SIGN_CHECK_INTERVAL === 0 });
      count++;
    });
  }
  return planned.map((volume) => paired.get(volume) ?? volume);
}

/** Volumes in order of time, as runs of different radars at about one time. */
export function simultaneous(planned: Planned[]): Planned[][] {
  const runs: Planned[][] = [];
  for (const volume of planned) {
    const run = runs.at(-1);
    const isNew = run?.every(({ stated }) => !isSameSite(stated, volume.stated));
    if (run && isNew && volume.time - run[0].time < SAME_TIME) run.push(volume);
    else runs.push([volume]);
  }
  return runs;
}
