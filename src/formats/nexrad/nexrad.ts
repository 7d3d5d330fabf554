// NEXRAD and TDWR Level II.
import type { Format } from '../format.js';
import { isArchive, isChunk } from './archive.js';
import { readChunks } from './chunks.js';
import { readWholeFile } from './whole-file.js';

export const nexrad: Format = {
  recognises: isArchive,
  isPiece: isChunk,
  async read(files, context) {
    const [{ bytes }] = files;
    return isChunk(bytes) ? readChunks(files, context) : [await readWholeFile(bytes, context)];
  },
};
