// Sorts files into volumes without keeping their data, so that memory does not grow with their number.
import { printable } from '../formats/bytes.js';
import { hasPosition, isSameSite } from '../formats/group.js';
import { sortIntoVolumes, type FileLabel } from '../formats/label.js';
import { QvapError } from '../radar/errors.js';
import type { Site, Volume } from '../radar/volume.js';
import { listFiles, type OnError } from './inputs.js';
import { readSource, type Source } from './tasks.js';
import { status } from './terminal.js';
import { Threads } from './threads.js';

/** A volume's files, and what they say of it. */
export interface Planned extends Source {
  stated: Partial<Site>;
  time: number;
}

interface PlanOptions {
  /** Its name may be empty, to keep that of the files. */
  site?: Site;
  threads: Threads;
  onError: OnError;
}

type Labelled = FileLabel & { path: string };

/** Radars whose volumes start within this many ms of one another see the same weather. */
const SAME_TIME = 5 * 60_000;
/** The end of a NEXRAD chunk's name. What stands before it is the same for a whole volume. */
const CHUNK_NUMBER = /-\d{3}-[SIE]$/;

/** The volumes in the files, by time and then by radar, whatever the order of the files. */
export async function planVolumes(files: string[], options: PlanOptions): Promise<Planned[]> {
  const { site, threads, onError } = options;
  // One file is read just once, so it may be a pipe.
  if (files.length === 1 && site?.name !== '') return [{ paths: files, site, stated: {}, time: 0 }];
  const paths = files.toSorted();
  const labels: Labelled[] = [];
  for await (const [outcome, index] of threads.map('label', paths)) {
    status(`sorting file ${index + 1} of ${paths.length}`);
    if ('error' in outcome) onError(naming(paths[index], outcome.error));
    else labels.push({ ...outcome.value, path: paths[index] });
  }
  status('');
  const whole = sortIntoVolumes(labels.filter(({ isPiece }) => !isPiece)).map(plannedOf);
  const planned = [
    ...whole,
    ...(await planChunks(
      labels.filter(({ isPiece }) => isPiece),
      threads,
    )),
  ];
  planned.sort((a, b) => a.time - b.time || (a.stated.longitude ?? 0) - (b.stated.longitude ?? 0));
  return site ? placed(planned, site) : planned;
}

/** A message that names the file, unless it does already. */
export function naming(path: string, message: string): string {
  return message.startsWith(path) ? message : `${path}: ${message}`;
}

function plannedOf(labels: Labelled[]): Planned {
  const times = labels.flatMap(({ scans }) => scans.map(({ time }) => time));
  return { paths: labels.map(({ path }) => path), stated: labels[0].site, time: times.sort((a, b) => a - b)[0] ?? 0 };
}

/** A chunk alone says little, so chunks go by their names and are read together for their site and time. */
async function planChunks(chunks: Labelled[], threads: Threads): Promise<Planned[]> {
  const byStem = new Map<string, Planned>();
  for (const { path } of chunks) {
    const stem = CHUNK_NUMBER.test(path) ? path.replace(CHUNK_NUMBER, '') : '';
    const planned = byStem.get(stem) ?? { paths: [], stated: {}, time: 0 };
    byStem.set(stem, planned);
    planned.paths.push(path);
  }
  const volumes = [...byStem.values()];
  for await (const [outcome, index] of threads.map('info', volumes)) {
    // A failure is reported when the volume's turn comes.
    const summary = 'value' in outcome ? outcome.value.items[0] : undefined;
    if (summary) Object.assign(volumes[index], { stated: summary.site, time: Date.parse(summary.time) });
  }
  return volumes;
}

/** Gives `site` to the only radar there is, or to the only one without a position. */
function placed(planned: Planned[], site: Site): Planned[] {
  const isOneRadar = (list: Planned[]): boolean => list.every(({ stated }) => isSameSite(stated, list[0].stated));
  const chosen = new Set(isOneRadar(planned) ? planned : planned.filter(({ stated }) => !hasPosition(stated)));
  if (planned.length > 0 && (chosen.size === 0 || !isOneRadar([...chosen]))) {
    throw new QvapError('invalid-input', '--site gives the position of one radar, and these files are from several');
  }
  return planned.map((each) => {
    const name = site.name || printable(each.stated.name ?? '') || 'Radar';
    return chosen.has(each) ? { ...each, site: { ...site, name } } : each;
  });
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

function raise(error: unknown): never {
  throw error;
}

/** For commands that need all their input: the first bad file throws. */
export async function planAll(paths: string[], site?: Site): Promise<Planned[]> {
  return planVolumes(await listFiles(paths, raise), { site, threads: new Threads(), onError: raise });
}

export async function readAll(planned: Planned[], maxElevation?: number): Promise<Volume[]> {
  const volumes: Volume[] = [];
  for (const source of planned) volumes.push(...(await readSource(source, raise, maxElevation)));
  return volumes;
}
