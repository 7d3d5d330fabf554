// Takes the place of radar/decoders.ts in the worker's build, where no bundler resolves a dynamic import.
import type * as cfRadial from '../export/cfradial.js';
import type * as geoTiff from '../geo/terrain/geotiff.js';
import type * as standard from '../radar/decoders.js';
import { QvapError, messageOf } from '../radar/errors.js';
import type * as aircraft from '../verify/aircraft/read.js';
import type { DecoderName, DecoderSource } from './protocol.js';

declare function importScripts(url: string): void;
/** Each decoder's script leaves its exports here. */
declare const qvapDecoder: unknown;

const loaded = new Map<DecoderName, Promise<unknown>>();
let findSource: (name: DecoderName) => Promise<DecoderSource>;

export function findDecodersWith(finder: typeof findSource): void {
  findSource = finder;
}

export const loadHdf5 = (() => loadOnce('hdf5')) as typeof standard.loadHdf5;
export const loadNetcdf3 = (() => loadOnce('netcdf3')) as typeof standard.loadNetcdf3;
export const loadGeoTiffReader = (): Promise<typeof geoTiff> => loadOnce('geotiff') as Promise<typeof geoTiff>;
export const loadAircraftReader = (): Promise<typeof aircraft> => loadOnce('aircraft') as Promise<typeof aircraft>;
/** It is of no use without HDF5, so it travels with that. */
export const loadCfRadialWriter = (): Promise<typeof cfRadial> => loadOnce('hdf5') as Promise<typeof cfRadial>;

function loadOnce(name: DecoderName): Promise<unknown> {
  const decoder =
    loaded.get(name) ??
    load(name).catch((error: unknown) => {
      loaded.delete(name); // The network may be back for the next file.
      throw new QvapError('worker', `the ${name} decoder did not load: ${messageOf(error)}`);
    });
  loaded.set(name, decoder);
  return decoder;
}

async function load(name: DecoderName): Promise<unknown> {
  const source = await findSource(name);
  const url = 'url' in source ? source.url : URL.createObjectURL(await unpack(source.packed));
  try {
    importScripts(url);
    return qvapDecoder;
  } finally {
    URL.revokeObjectURL(url);
  }
}

async function unpack(packed: string): Promise<Blob> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  const script = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Response(script, { headers: { 'content-type': 'text/javascript' } }).blob();
}
