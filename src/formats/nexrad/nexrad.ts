// NEXRAD and TDWR Level II.
import type { Format } from '../format.js';
import { isArchive, isChunk } from './archive.js';
import { readChunks } from './chunks.js';
import { readWholeFile } from './whole-file.js';

export const nexrad: Format = {
  recognises: isArchive,
  isPiece: isChunk,
  batch(files) {
    const chunks = files.filter(({ bytes }) => isChunk(bytes));
    const wholeFiles = files.filter(({ bytes }) => !isChunk(bytes)).map((file) => [file]);
    return chunks.length > 0 ? [...wholeFiles, chunks] : wholeFiles;
  },
  async read(files, context) {
    const [{ bytes }] = files;
    return isChunk(bytes) ? readChunks(files, context) : [await readWholeFile(bytes, context)];
  },
};
