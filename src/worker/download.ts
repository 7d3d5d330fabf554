import { QvapError, messageOf } from '../radar/errors.js';
import { checkLimit } from '../radar/limits.js';
import type { JobOptions } from '../radar/volume.js';
import type { PostedFile } from './protocol.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** The bytes of each file, wherever it is. */
export function fetchFiles(files: PostedFile[], { signal, onProgress }: JobOptions): Promise<NamedBytes[]> {
  const shares = files.map(() => 0);
  const report = (position: number, share: number): void => {
    shares[position] = share;
    onProgress?.({ stage: 'download', fraction: shares.reduce((sum, each) => sum + each) / files.length });
  };
  return Promise.all(
    files.map((file, position) =>
      'url' in file ? download(file.url, (share) => report(position, share), signal) : readLocal(file),
    ),
  );
}

async function readLocal({ name, content }: { name: string; content: Blob | Uint8Array }): Promise<NamedBytes> {
  if (!(content instanceof Blob)) return { name, bytes: content };
  checkLimit('fileBytes', content.size, name);
  try {
    return { name, bytes: new Uint8Array(await content.arrayBuffer()) };
  } catch (error) {
    throw new QvapError('invalid-input', `could not be opened; is it a folder? (${messageOf(error)})`, name);
  }
}

async function download(url: string, onShare: (share: number) => void, signal?: AbortSignal): Promise<NamedBytes> {
  const name = nameOf(url);
  try {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new QvapError('network', `the server answered ${response.status}`, name);
    const expected = Number(response.headers.get('content-length'));
    checkLimit('fileBytes', expected, name);
    let received = 0;
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, output): void {
        received += chunk.length;
        checkLimit('fileBytes', received, name);
        if (expected > 0) onShare(Math.min(1, received / expected));
        output.enqueue(chunk);
      },
    });
    const bytes = await new Response(response.body?.pipeThrough(counter)).arrayBuffer().catch((error: unknown) => {
      checkLimit('fileBytes', received, name); // A stream's error comes out as a bare TypeError.
      throw error;
    });
    return { name, bytes: new Uint8Array(bytes) };
  } catch (error) {
    if (error instanceof QvapError || signal?.aborted) throw error;
    throw new QvapError('network', `could not be fetched; check the connection and CORS (${messageOf(error)})`, name);
  }
}

/** Without the query, which may hold a key. */
function nameOf(url: string): string {
  const { protocol, pathname, host } = new URL(url);
  return protocol === 'data:' ? 'data URL' : pathname.split('/').pop() || host;
}
