// Loose files are numbered by the radars that they hold, and a file that failed does not say which that is. These
// functions keep a number free for it, so that the radars after it keep theirs.
import { unpackFile } from '../../formats/archives/unpack.js';
import { labelFile, type FileLabel } from '../../formats/label.js';
import { isSameSite } from '../../formats/volume/group.js';
import type { Site } from '../../radar/volume.js';
import type { FetchedFile } from './fetch-radars.js';

export interface Placing {
  /** The index of each radar that was read. */
  ofSites: number[];
  /** The index of each file's radar. */
  ofFiles: number[];
  count: number;
}

/** `sites` are those of the radars that were read from the files. */
export async function placeLooseFiles(files: FetchedFile[], sites: Site[], signal?: AbortSignal): Promise<Placing> {
  const known: Partial<Site>[] = [...sites];
  const parts: { file: FetchedFile; owner?: number }[] = [];
  for (const file of files) {
    for (const label of await labelsOf(file, signal)) {
      // A real-time chunk may not name its radar, so it goes with the file before it.
      if (!label || label.isPiece) parts.push({ file, owner: label && (parts.at(-1)?.owner ?? 0) });
      else {
        const owner = known.findIndex((site) => isSameSite(site, label.site));
        parts.push({ file, owner: owner >= 0 ? owner : known.push(label.site) - 1 });
      }
    }
  }
  const owners = guessOwners(
    parts.map(({ file, owner }) => ({ path: file.path, owner })),
    known.length,
  );
  const order = [...new Set([...owners, ...sites.keys()])];
  return {
    ofSites: sites.map((_, owner) => order.indexOf(owner)),
    ofFiles: files.map((file) => order.indexOf(owners[parts.findIndex((part) => part.file === file)])),
    count: order.length,
  };
}

/** One for a file, or for each member of an archive; `undefined` for what cannot be read. */
async function labelsOf({ name, bytes }: FetchedFile, signal?: AbortSignal): Promise<(FileLabel | undefined)[]> {
  const unpacked = bytes && (await unpackFile({ name, bytes }, signal).catch(() => undefined));
  if (!unpacked) return [undefined];
  return Promise.all(unpacked.files.map((member) => labelFile(member, signal).catch(() => undefined)));
}

/**
 * Gives each file without an owner one. It is a radar of its own, numbered from `firstFree`, unless radars come in
 * several files whose paths start alike, and its path starts like another's.
 */
export function guessOwners(files: { path: string; owner?: number }[], firstFree: number): number[] {
  const owned = files.filter(({ owner }) => owner !== undefined);
  // How many characters the paths of one radar share at least, and those of two radars at most.
  let [within, between] = [Infinity, 0];
  for (const [position, a] of owned.entries()) {
    for (const b of owned.slice(0, position)) {
      if (a.path === b.path) continue;
      if (a.owner === b.owner) within = Math.min(within, sharedStart(a.path, b.path));
      else between = Math.max(between, sharedStart(a.path, b.path));
    }
  }
  return files.map(({ path, owner }) => {
    if (owner !== undefined) return owner;
    const alike = within > between ? owned.find((other) => sharedStart(path, other.path) >= within) : undefined;
    const guess = alike?.owner ?? firstFree++;
    owned.push({ path, owner: guess });
    return guess;
  });
}

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
