// Keeps an output from replacing data that cannot be made again.
import { readFile, stat } from 'node:fs/promises';
import { VERSION_ATTRIBUTE } from '../../export/cfradial.js';
import { isArchive } from '../../formats/archives/unpack.js';
import { headOf } from '../../formats/containers/gzip.js';
import { recognise } from '../../formats/recognise.js';
import { QvapError } from '../../radar/errors.js';

/** Throws if writing to the path would do harm. */
export type Guard = (path: string) => Promise<void>;

/** Guards the inputs, under whatever name or link, and other radar files: `-o *.nc` would name one as the output. */
export async function guardFor(inputs: (string | undefined)[]): Promise<Guard> {
  const identities = new Set<string | undefined>();
  for (const input of inputs) if (input !== undefined) identities.add(await identityOf(input));
  return async (path) => {
    const identity = await identityOf(path);
    if (identity === undefined) return;
    const problem = identities.has(identity) ? 'one of the inputs' : (await isRadarFile(path)) && 'a radar file';
    if (problem) throw new QvapError('invalid-input', `it is ${problem}; choose another name for the output`, path);
  };
}

async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found?.isFile() ? `${found.dev} ${found.ino}` : undefined;
}

/** An archive counts as one, and an earlier export does not. */
async function isRadarFile(path: string): Promise<boolean> {
  try {
    const bytes = await readFile(path);
    if (!isArchive(bytes)) await recognise(headOf(bytes));
    return !bytes.includes(VERSION_ATTRIBUTE);
  } catch {
    return false;
  }
}
