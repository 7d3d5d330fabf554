// Archives. Only what tells one is in the first download; the rest of this folder loads with the first that comes.
/* eslint-disable no-control-regex -- this pattern matches bytes */
import { checkLimit } from '../../radar/limits.js';
import { textAt } from '../bytes.js';
import { headOf } from '../containers/gzip.js';
import { inFile, type SourceFile } from '../format.js';
import { recognise } from '../recognise.js';
import type { ArchiveKind, Unpacked } from './member.js';

const SIGNATURES: [ArchiveKind, RegExp][] = [
  ['zip', /^(PK00)?PK(\x03\x04|\x05\x06)/],
  ['bzip2', /^BZh\d(1AY|\x17rE)/],
  // The oldest tar files have no mark, and are told by the digits of their first mode and checksum.
  ['tar', /^.{257}ustar|^.{100}[ 0-7]{6}.{42}[ 0-7]{6}\0 /s],
];

function kindOf(bytes: Uint8Array): ArchiveKind | undefined {
  const head = textAt(headOf(bytes), 0, 300);
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
}

/** True for tar, zip and bzip2, gzipped or not. A file's first 8 kB are enough. */
export function isArchive(head: Uint8Array): boolean {
  return kindOf(head) !== undefined;
}

/**
 * An archive's radar files, each in a buffer of its own; any other file as it is. A member's name is for messages,
 * and is no safe path.
 */
export async function unpackFile(file: SourceFile, signal?: AbortSignal): Promise<Unpacked> {
  try {
    checkLimit('fileBytes', file.bytes.length);
    if (!isArchive(file.bytes)) return { files: [file], warnings: [] };
    const { radarFilesIn } = await import('./archives.js');
    return await radarFilesIn(file, { kindOf, recognise, signal });
  } catch (error) {
    signal?.throwIfAborted();
    throw inFile(error, file.name);
  }
}
