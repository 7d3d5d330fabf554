import type { DecoderName, DecoderSource } from './protocol.js';

/** Every bundler follows a dynamic import, while only some copy a file named by URL. So decoders travel as modules. */
export async function bundledDecoder(name: DecoderName): Promise<DecoderSource> {
  const module = await (name === 'hdf5' ? import('packed:hdf5') : import('packed:geotiff'));
  return { packed: module.default };
}
