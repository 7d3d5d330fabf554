import type { DecoderName, DecoderSource } from './protocol.js';

const MODULES: Record<DecoderName, () => Promise<{ default: string }>> = {
  hdf5: () => import('packed:hdf5'),
  netcdf3: () => import('packed:netcdf3'),
  geotiff: () => import('packed:geotiff'),
  aircraft: () => import('packed:aircraft'),
};

/** Every bundler follows a dynamic import, while only some copy a file named by URL. So decoders travel as modules. */
export async function bundledDecoder(name: DecoderName): Promise<DecoderSource> {
  return { packed: (await MODULES[name]()).default };
}
