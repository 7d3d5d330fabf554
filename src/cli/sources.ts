// Where a volume's data lie, as plain data that can go to another thread, and how they are read there.
import { readVolumes } from '../formats/read.js';
import { messageOf } from '../radar/errors.js';
import type { Site, Volume } from '../radar/volume.js';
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

/** The radar files at a path. */
export async function contentsOf({
  path,
  piped,
}: InputFile): Promise<{ files: { name: string; bytes: Uint8Array }[]; warnings: string[]; isArchive: boolean }> {
  return { files: [piped ? { name: path, bytes: piped } : await loadFile(path)], warnings: [], isArchive: false };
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
