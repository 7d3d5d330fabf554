// From the user's files to parts: unpack, recognise, and hand each to its reader.
import { messageOf, QvapError } from '../radar/errors.js';
import { checkLimit } from '../radar/limits.js';
import { printable } from './bytes.js';
import type { Format, Part, ReadContext, SourceFile } from './format.js';
import { gunzip, isGzip } from './gzip.js';
import { recognise } from './recognise.js';

type OpenFile = SourceFile & { format: Format; isCut: boolean };

/** Reads each file in turn; a bad one goes to `onError`. `context.progress` gets the share of all the files. */
export async function readParts(
  files: SourceFile[],
  context: ReadContext,
  onError: (error: QvapError) => void,
): Promise<Part[]> {
  const parts: Part[] = [];
  const waiting: OpenFile[] = [];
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

  async function attempt(name: string | undefined, step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      context.signal?.throwIfAborted();
      if (callerErrors.has(error)) throw error;
      onError(inFile(error, name));
    }
  }

  async function read(format: Format, batch: SourceFile[], isCut: boolean): Promise<void> {
    const [{ name }] = batch;
    const before = done;
    done += batch.length;
    const { preview } = context;
    const found = await format.read(batch, {
      ...context,
      progress: (fraction) => callBack(() => context.progress((before + fraction * batch.length) / files.length)),
      preview: preview && ((part) => callBack(() => preview({ file: name, ...part }))),
    });
    for (const part of found) {
      if (isCut && part.warnings.length === 0) part.warnings.push('cut off, so sweeps may be missing');
      parts.push({ file: name, ...part });
    }
  }

  for (const file of files) {
    await attempt(file.name, async () => {
      const opened = await openFile(file, context.signal);
      if (opened.format.batch) waiting.push(opened);
      else await read(opened.format, [opened], opened.isCut);
    });
  }
  for (const format of new Set(waiting.map((file) => file.format))) {
    const own = waiting.filter((file) => file.format === format);
    for (const batch of format.batch?.(own) ?? []) {
      const isCut = own.some((file) => file.isCut && batch.includes(file));
      await attempt(batch[0].name, () => read(format, batch, isCut));
    }
  }
  return parts;
}

export async function openFile({ name, bytes: stored }: SourceFile, signal?: AbortSignal): Promise<OpenFile> {
  checkLimit('fileBytes', stored.length);
  let bytes = stored;
  let isCut = false;
  // A server may gzip a file that is gzipped already.
  for (let layer = 0; layer < 2 && isGzip(bytes); layer++) {
    const unpacked = await gunzip(bytes, signal);
    bytes = unpacked.bytes;
    isCut ||= unpacked.isCut;
  }
  if (isCut && bytes.length < 64) throw new QvapError('damaged-file', 'cut off at the start of its gzip data');
  return { name, bytes, isCut, format: recognise(bytes) };
}

/** Any failure to read a file, as an error that names it. */
export function inFile(error: unknown, file?: string): QvapError {
  if (error instanceof QvapError) return error.file ? error : new QvapError(error.code, error.reason, file);
  const damaged = new QvapError('damaged-file', `damaged or cut off (${printable(messageOf(error))})`, file);
  damaged.cause = error;
  return damaged;
}
