// The folder of one frame on disk. It appears whole or not at all, and only files that we wrote are ever removed.
import { randomUUID } from 'node:crypto';
import { lstat, mkdir, open, readdir, readFile, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { readDataFile } from '../../published/data-file.js';
import { FRAME_FILE, type StoredFrame } from '../../published/format.js';
import { checkedFrame } from '../../published/frame-header.js';
import { QvapError } from '../../radar/errors.js';
import { fileError } from '../failure.js';

/** Unfinished frames and indexes. One that is older than `ABANDONED_AFTER` ms was left by a run that was killed. */
const DRAFT = /^\.qvap-[\da-f-]{36}\.tmp$/;
const ABANDONED_AFTER = 10 * 60_000;

export async function writeFrame(path: string, files: Map<string, Uint8Array>): Promise<void> {
  const draft = join(dirname(path), `.qvap-${randomUUID()}.tmp`);
  try {
    await mkdir(draft, { recursive: true });
    const writes = await Promise.allSettled([...files].map(([name, bytes]) => writeDurably(join(draft, name), bytes)));
    for (const write of writes) if (write.status === 'rejected') throw write.reason;
    await rename(draft, path).catch(async () => {
      // The folder is there already, from another publisher or because someone put a file in it.
      for (const name of ownFileLast([...files.keys()])) await rename(join(draft, name), join(path, name));
    });
  } catch (error) {
    throw new QvapError('invalid-input', `cannot write to it: ${fileError(error, path).reason}`, dirname(path));
  } finally {
    await removeFiles(draft, [...files.keys()]).catch(() => undefined);
  }
}

/** What a frame says of itself, or `undefined` if the folder is not a frame of ours. */
export async function readFrame(path: string): Promise<StoredFrame | undefined> {
  try {
    if (!(await lstat(path)).isDirectory()) return undefined;
    return checkedFrame(await readDataFile(await readFile(join(path, FRAME_FILE)), path));
  } catch {
    return undefined;
  }
}

/** Removes the files that a frame lists, and its folder unless something else is in it. */
export async function removeFrame(path: string): Promise<void> {
  const frame = await readFrame(path);
  if (frame) await removeFiles(path, ownFileLast(frame.files.map(({ name }) => name)));
  else await rmdir(path).catch(() => undefined);
}

/** Removes the abandoned drafts among some of the names in a folder. */
export async function removeAbandoned(folder: string, names: string[]): Promise<void> {
  for (const path of names.filter((name) => DRAFT.test(name)).map((name) => join(folder, name))) {
    const found = await lstat(path).catch(() => undefined);
    if (!found || Date.now() - found.mtimeMs < ABANDONED_AFTER) continue;
    if (!found.isDirectory()) await rm(path, { force: true });
    else
      await removeFiles(
        path,
        (await namesIn(path)).filter((name) => name.endsWith('.bin')),
      );
  }
}

/** The names in a folder, in order; none if there is no such folder. */
export async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).sort();
  } catch (error) {
    if (isAbsence(error)) return [];
    throw fileError(error, folder);
  }
}

export function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/** A frame's own file vouches for the others, so it is the last to come and the last to go. */
function ownFileLast(names: string[]): string[] {
  return [...names.filter((name) => name !== FRAME_FILE), FRAME_FILE];
}

async function writeDurably(path: string, bytes: Uint8Array): Promise<void> {
  const file = await open(path, 'wx');
  try {
    await file.writeFile(bytes);
    await file.datasync();
  } finally {
    await file.close();
  }
}

async function removeFiles(folder: string, names: string[]): Promise<void> {
  const present = await namesIn(folder);
  for (const name of names) if (present.includes(name)) await rm(join(folder, name), { force: true });
  await rmdir(folder).catch(() => undefined);
}
