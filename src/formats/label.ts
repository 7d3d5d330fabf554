// For sorting more files into volumes than memory holds: label each file, sort the labels, then read each group.
import { checkLimit } from '../radar/limits.js';
import { inFile, type Part, type SourceFile } from './format.js';
import { groupParts } from './volume/group.js';
import { openFile } from './volume/parts.js';

/** A file's site and the times and elevations of its scans, as small plain data. */
export interface FileLabel extends Part {
  /** True for a chunk, which says too little to be sorted by its label. */
  isPiece?: boolean;
}

/**
 * Reads no fields, where the format allows that. Rejects as `readVolume` does for a file that is not radar data. An
 * archive must go through `unpackFile` first.
 */
export async function labelFile(file: SourceFile, signal?: AbortSignal): Promise<FileLabel> {
  const blank: FileLabel = { file: file.name, site: {}, scans: [], quantities: [], warnings: [] };
  try {
    checkLimit('fileBytes', file.bytes.length);
    const { format, ...opened } = await openFile(file, signal);
    if (format.isPiece?.(opened.bytes)) return { ...blank, isPiece: true };
    const [part] = await format.read([opened], { signal, wants: () => false, progress: async () => {} });
    return { ...blank, ...part };
  } catch (error) {
    signal?.throwIfAborted();
    throw inFile(error, file.name);
  }
}

/** The labels of each volume, as `readVolumes` would sort their files. All chunks form one last group, for it to sort. */
export function sortIntoVolumes<Label extends FileLabel>(labels: Label[]): Label[][] {
  const pieces = labels.filter((label) => label.isPiece);
  const volumes = groupParts(labels.filter((label) => !label.isPiece));
  return pieces.length > 0 ? [...volumes, pieces] : volumes;
}
