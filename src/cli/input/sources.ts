// Where a volume's data lie, as plain data that can go to another thread, and how they are read there.
import { stat } from 'node:fs/promises';
import type { Unpacked } from '../../formats/archives/member.js';
import { unpackFile } from '../../formats/archives/unpack.js';
import { readVolumes } from '../../formats/read.js';
import { messageOf } from '../../radar/errors.js';
import type { Site, Volume } from '../../radar/volume.js';
import { BoundedCache } from '../../worker/bounded-cache.js';
import { loadFile, type OnError } from './inputs.js';

/** A radar file on disk, in an archive, or from a pipe. */
export interface InputFile {
  path: string;
  /** Its place among the radar files of the archive at `path`. */
  member?: number;
  /** What came through the pipe at `path`, which can be read only once. */
  piped?: Uint8Array;
}

/** The files of one volume. */
export interface Source {
  files: InputFile[];
  /** In place of the position in the files. */
  site?: Site;
}

/** What came of several files, and a line for each that was bad. */
export interface Harvest<Item> {
  items: Item[];
  failures: string[];
}

type Contents = Unpacked & { isArchive: boolean };

/** Volumes are read one after another, from several radars' archives in turn, so each thread keeps those it used last. */
const archives = new BoundedCache<Contents>();
const KEPT_BYTES = 256 * 2 ** 20;

/** The radar files at a path: the members of an archive, or else the file itself. */
export async function contentsOf({ path, piped }: InputFile): Promise<Contents> {
  const found = piped ? undefined : await stat(path).catch(() => undefined);
  const key = JSON.stringify([path, found?.size, found?.mtimeMs]);
  const kept = archives.get(key);
  if (kept) return kept;
  const file = piped ? { name: path, bytes: piped } : await loadFile(path);
  const unpacked = await unpackFile(file);
  const contents = { ...unpacked, isArchive: unpacked.files[0] !== file };
  const size = contents.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (contents.isArchive) archives.set(key, contents, size, Math.max(size, KEPT_BYTES));
  return contents;
}

export async function readSource({ files, site }: Source, onError: OnError, maxElevation?: number): Promise<Volume[]> {
  const loaded = [];
  const archiveWarnings = new Set<string>();
  for (const file of files) {
    try {
      const contents = await contentsOf(file);
      const { name = file.path, bytes } = contents.files[file.member ?? 0];
      loaded.push({ name, bytes });
      for (const warning of contents.warnings) archiveWarnings.add(warning);
    } catch (error) {
      onError(error);
    }
  }
  const volumes = loaded.length > 0 ? await readVolumes(loaded, { site, maxElevation, onError }) : [];
  if (archiveWarnings.size === 0) return volumes;
  return volumes.map((volume) => ({ ...volume, warnings: [...archiveWarnings, ...(volume.warnings ?? [])] }));
}

export function raise(error: unknown): never {
  throw error;
}

/** For commands that need all their input: the first bad file throws. */
export async function readAll(sources: Source[]): Promise<Volume[]> {
  const volumes: Volume[] = [];
  for (const source of sources) volumes.push(...(await readSource(source, raise)));
  return volumes;
}

/** Runs work that reports its bad files and goes on. */
export async function harvest<Item>(work: (onError: OnError) => Promise<Item[]>): Promise<Harvest<Item>> {
  const failures: string[] = [];
  const items = await work((error) => void failures.push(messageOf(error)));
  return { items, failures };
}
