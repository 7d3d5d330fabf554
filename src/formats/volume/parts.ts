// From the user's files to parts: unpack, recognise, and hand each to its reader.
import { QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import type { Unpacked } from '../archives/member.js';
import { unpackFile } from '../archives/unpack.js';
import { claimedSize, withoutGzip } from '../containers/gzip.js';
import { inFile, type Format, type Part, type ReadContext, type SourceFile } from '../format.js';
import { recognise } from '../recognise.js';
import { splitTurns } from './turns.js';

type OpenFile = SourceFile & { format: Format; isCut: boolean };
/** A file to read, with its share of the whole job and what is amiss with the archive that it came in. */
type Task = OpenFile & { share: number; notes: string[] };

/** Reads each file in turn; a bad one goes to `onError`. `context.progress` gets the share of all the files. */
export async function readParts(
  files: SourceFile[],
  context: ReadContext,
  onError: (error: QvapError) => void,
): Promise<Part[]> {
  const parts: Part[] = [];
  const pieces: Task[] = [];
  const callerErrors = new Set<unknown>();
  let done = 0;

  /** What the caller's own callbacks throw is no fault of the file. */
  async function callBack(callback: () => Promise<void>): Promise<void> {
    try {
      await callback();
    } catch (error) {
      if (!(error instanceof QvapError)) callerErrors.add(error);
      throw error;
    }
  }

  async function attempt<Result>(name: string | undefined, step: () => Promise<Result>): Promise<Result | void> {
    try {
      return await step();
    } catch (error) {
      context.signal?.throwIfAborted();
      if (callerErrors.has(error)) throw error;
      onError(inFile(error, name));
    }
  }

  async function read(batch: Task[]): Promise<void> {
    const [{ name, format }] = batch;
    const before = done;
    const share = batch.reduce((sum, task) => sum + task.share, 0);
    done += share;
    const { preview } = context;
    const found = await format.read(batch, {
      ...context,
      progress: (fraction) => callBack(() => context.progress(Math.min(1, (before + fraction * share) / files.length))),
      preview: preview && ((part) => callBack(() => preview({ file: name, ...part }))),
    });
    const notes = batch.flatMap((task) => task.notes);
    for (const part of found) {
      const isSilentlyCut = part.warnings.length === 0 && batch.some(({ isCut }) => isCut);
      if (isSilentlyCut) part.warnings.push('cut off, so sweeps may be missing');
      parts.push({ file: name, ...part, scans: part.scans.flatMap(splitTurns), notes });
    }
  }

  for (const file of files) {
    const unpacked = await attempt(file.name, () => unpackToKeep(file, context.signal));
    if (!unpacked) continue;
    let size = 0;
    for (const member of unpacked.files) {
      const opened = await attempt(member.name, () => openFile(member, context.signal));
      if (!opened) continue;
      size += opened.bytes.length;
      if (!(await attempt(file.name, async () => (checkLimit('unpackedBytes', size), true)))) break;
      const task = { ...opened, share: 1 / unpacked.files.length, notes: unpacked.warnings };
      if (opened.format.isPiece?.(opened.bytes)) pieces.push(task);
      else await attempt(member.name, () => read([task]));
    }
  }
  for (const format of new Set(pieces.map((piece) => piece.format))) {
    const batch = pieces.filter((piece) => piece.format === format);
    await attempt(batch[0].name, () => read(batch));
  }
  return parts;
}

/** All that is read stays in memory, so an archive's gzipped members count at their full size. */
async function unpackToKeep(file: SourceFile, signal?: AbortSignal): Promise<Unpacked> {
  const unpacked = await unpackFile(file, signal);
  const claims = unpacked.files.map(({ bytes }) => claimedSize(bytes)).sort((a, b) => b - a);
  // The largest claim may be the nonsense at the end of a cut-off file. The true sizes are checked as they come.
  checkLimit(
    'unpackedBytes',
    claims.slice(1).reduce((sum, claim) => sum + claim, 0),
  );
  return unpacked;
}

/** Opens a file that is no archive. */
export async function openFile({ name, bytes: stored }: SourceFile, signal?: AbortSignal): Promise<OpenFile> {
  const { bytes, isCut } = await withoutGzip(stored, signal);
  return { name, bytes, isCut, format: await recognise(bytes) };
}
