import { QvapError, messageOf } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import type { PostedFile } from '../protocol.js';
import type { Download, DownloadOptions } from './download.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** The bytes of a file, wherever it is. */
export async function bytesOf(file: PostedFile, download: Download, options?: DownloadOptions): Promise<NamedBytes> {
  if ('url' in file) return download(file.url, options);
  const { name, content } = file;
  if (!(content instanceof Blob)) return { name, bytes: content };
  checkLimit('fileBytes', content.size, name);
  try {
    return { name, bytes: new Uint8Array(await content.arrayBuffer()) };
  } catch (error) {
    throw new QvapError('invalid-input', `could not be opened; is it a folder? (${messageOf(error)})`, name);
  }
}
