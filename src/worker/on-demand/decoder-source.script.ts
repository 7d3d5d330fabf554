// Takes the place of decoder-source.ts in the build for a plain script tag, whose on-demand parts lie beside it.
import type { DecoderSource } from '../protocol.js';
import { partLoader, type StartPart } from './decoder-loader.js';

const ownScript = document.currentScript as HTMLScriptElement | null;
const scriptUrl = ownScript?.src || document.baseURI;

function partUrl(name: string): string {
  return new URL(`decoders/${name}.js`, scriptUrl).href;
}

export async function bundledDecoder(name: string): Promise<DecoderSource> {
  return { url: partUrl(name) };
}

/** Loads a part of the page's own code. The build turns each `import()` into a call of this. */
export const loadPart = partLoader(async (name) => {
  const script: HTMLScriptElement & { qvapPart?: StartPart } = document.createElement('script');
  await new Promise((settle) => {
    script.onload = script.onerror = settle;
    script.nonce = ownScript?.nonce ?? '';
    script.src = partUrl(name);
    document.head.append(script);
  });
  script.remove();
  if (!script.qvapPart) throw new Error(`${script.src} is missing`);
  return script.qvapPart;
});
