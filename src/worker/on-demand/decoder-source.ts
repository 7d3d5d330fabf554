import parts from 'inline:decoders';
import type { DecoderSource } from '../protocol.js';

/** Every bundler follows a dynamic import, while only some copy a file named by URL. So decoders travel as modules. */
export async function bundledDecoder(name: string): Promise<DecoderSource> {
  return { packed: (await parts[name]()).default };
}
