import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { access, constants, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { QvapError } from '../../radar/errors.js';
import { fileError } from '../failure.js';

/** Where results go. A file appears only at `finish`. */
export interface Output {
  write(data: string | Uint8Array): Promise<void>;
  finish(): Promise<void>;
  /** Drops what was written, unless it was finished. */
  discard(): Promise<void>;
}

const unfinished = new Set<string>();

/** Deletes every half-written file, at once: for when the process is about to end. */
export function removeUnfinished(): void {
  for (const path of unfinished) {
    try {
      rmSync(path);
    } catch {
      // It could not be made, and that was reported.
    }
  }
}

/** Writes to stdout and waits for a slow reader. Its errors arrive as the stream's `error` event. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(data, () => resolve()));
}

/** Runs `fill` on a file, or on stdout without a path. The file is there whole if `fill` calls `finish`, or not at all. */
export async function withOutput(path: string | undefined, fill: (output: Output) => Promise<void>): Promise<void> {
  const nothing = async (): Promise<void> => {};
  const isStdout = path === undefined || path === '-';
  const output = isStdout ? { write: print, finish: nothing, discard: nothing } : await openFile(path);
  try {
    await fill(output);
  } finally {
    await output.discard();
  }
}

/** Writes a whole text to a file, or to stdout without a path. */
export function writeText(path: string | undefined, text: string): Promise<void> {
  return withOutput(path, async (output) => {
    await output.write(text);
    await output.finish();
  });
}

async function openFile(path: string): Promise<Output> {
  const failed = (error: unknown): never => {
    throw new QvapError('invalid-input', `cannot write it: ${fileError(error, path).reason}`, path);
  };
  const existing = await stat(path).catch(() => undefined);
  // A rename would replace a device, a pipe or the file behind /dev/stdout, and not write to it.
  const isStream = existing !== undefined && (!existing.isFile() || /^\/(dev\/(fd\/|std)|proc\/)/.test(path));
  if (existing) await access(path, constants.W_OK).catch(failed);
  const target = existing && !isStream ? await realpath(path) : path;
  const draft = isStream ? undefined : join(dirname(target), `.qvap-${randomUUID()}.tmp`);
  if (draft) unfinished.add(draft);
  const file = await open(draft ?? path, draft ? 'wx' : 'a', existing?.mode).catch(failed);
  return {
    write: (data) => file.writeFile(data).catch(failed),
    async finish() {
      if (draft) await file.sync().catch(failed);
      await file.close().catch(failed);
      if (draft) await rename(draft, target).catch(failed);
    },
    async discard() {
      await file.close();
      if (!draft) return;
      await rm(draft, { force: true });
      unfinished.delete(draft);
    },
  };
}
