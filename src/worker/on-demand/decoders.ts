// How the worker fetches its on-demand parts. The build turns each `import()` into a call of `loadPart`.
import type { DecoderSource } from '../protocol.js';
import { partLoader, type StartPart } from './decoder-loader.js';

declare function importScripts(url: string): void;
declare const qvapPart: StartPart;

let findSource: (name: string) => Promise<DecoderSource>;

export function findDecodersWith(finder: typeof findSource): void {
  findSource = finder;
}

export const loadPart = partLoader(async (name) => {
  const source = await findSource(name);
  const url = 'url' in source ? source.url : URL.createObjectURL(await unpack(source.packed));
  try {
    importScripts(url);
    return qvapPart;
  } finally {
    URL.revokeObjectURL(url);
  }
});

async function unpack(packed: string): Promise<Blob> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  const script = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Response(script, { headers: { 'content-type': 'text/javascript' } }).blob();
}
