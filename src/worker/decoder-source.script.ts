// Takes the place of decoder-source.ts in the build for a plain script tag, whose decoders lie beside it.
import type { DecoderName, DecoderSource } from './protocol.js';

const scriptUrl = (document.currentScript as HTMLScriptElement | null)?.src || document.baseURI;

export async function bundledDecoder(name: DecoderName): Promise<DecoderSource> {
  return { url: new URL(`decoders/${name}.js`, scriptUrl).href };
}
