// A data file is gzipped. It holds a header, which is one line of JSON, and then the data of each layer.
import { QvapError } from '../radar/errors.js';
import { MOST_FILE_BYTES, MOST_LAYER_CELLS, type StoredLayer } from './format.js';
import { checkFileSize, damaged, Untrusted } from './untrusted.js';

const NEWLINE = 10;
const MOST_LAYERS = 1024;
const MOST_FIELDS = 32;

export interface DataFile {
  path: string;
  header: Untrusted;
  layers: { layer: StoredLayer; data: Uint8Array }[];
  /** Its unpacked size. */
  bytes: number;
}

export async function readDataFile(packed: Uint8Array, path: string): Promise<DataFile> {
  const bytes = await unpack(packed, path);
  let position = bytes.indexOf(NEWLINE) + 1;
  const header = Untrusted.parse(bytes.subarray(0, position), path);
  const layers = header
    .at('layers')
    .list(0, MOST_LAYERS)
    .map((each) => checkedLayer(each, path))
    .map((layer) => ({ layer, data: bytes.subarray(position, (position += layer.bytes)) }));
  if (position > bytes.length) throw damaged('it is shorter than its header says', path);
  return { path, header, layers, bytes: bytes.length };
}

/** The gates of a sweep or the cells of a layer. */
export function checkedGates(stored: Untrusted): Pick<StoredLayer, 'gates' | 'firstGate' | 'gateSpacing'> {
  const gates = stored.at('gates').integer(1, 16_384);
  const gateSpacing = stored.at('gateSpacing').number(1, 2e6 / gates);
  return { gates, firstGate: stored.at('firstGate').number(-1e5, 1e6), gateSpacing };
}

function checkedLayer(stored: Untrusted, path: string): StoredLayer {
  const rays = stored.at('rays').integer(1, 7200);
  const along = checkedGates(stored);
  if (rays * along.gates > MOST_LAYER_CELLS) {
    throw new QvapError('over-limit', `over the limit on cells in a layer, which is ${MOST_LAYER_CELLS}`, path);
  }
  const fields = stored.at('fields').list(1, MOST_FIELDS);
  return {
    sweep: stored.at('sweep').integer(0, Infinity),
    rays,
    ...along,
    fields: fields.map((field) => ({ name: field.at('name').name(), scale: field.at('scale').number(1e-9, 1e12) })),
    bytes: stored.at('bytes').integer(1, MOST_FILE_BYTES),
  };
}

/** Stops at the limit, so that a small file cannot unpack into all the memory there is. */
async function unpack(packed: Uint8Array, path: string): Promise<Uint8Array> {
  checkFileSize(packed.length, MOST_FILE_BYTES, path);
  // A server that labels the file as gzip-encoded makes the browser unpack it on the way.
  if (packed[0] === '{'.charCodeAt(0)) return packed;
  const reader = new Blob([packed as BlobPart]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0; ;) {
    const { value } = await reader.read().catch(() => {
      throw damaged('it is cut off, garbled or not gzipped', path);
    });
    if (!value) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
    if (size > MOST_FILE_BYTES) void reader.cancel().catch(() => undefined);
    checkFileSize(size, MOST_FILE_BYTES, path);
  }
}
