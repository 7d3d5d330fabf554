import type { Dataset, Group, Metadata, OutputData } from 'h5wasm';
import { loadHdf5 } from '../radar/decoders.js';
import { messageOf, QvapError } from '../radar/errors.js';
import { checkLimit } from '../radar/limits.js';
import { textAt, viewOf } from './bytes.js';
import type { TreeNode, Value } from './tree.js';

type Library = Awaited<ReturnType<typeof loadHdf5>>;

const SIGNATURE = '\x89HDF\r\n\x1a\n';
/** The superblock follows a user block of one of these sizes. */
const SUPERBLOCK_STARTS = [0, 512, 1024, 2048, 4096];
let filesOpened = 0;

export function isHdf5(bytes: Uint8Array): boolean {
  return superblockOf(bytes) !== undefined;
}

/** Opens an HDF5 file for as long as `use` runs, and then frees it. */
export async function withHdf5<Result>(bytes: Uint8Array, use: (root: TreeNode) => Promise<Result>): Promise<Result> {
  const size = statedSize(bytes);
  if (size > bytes.length) {
    throw new QvapError('damaged-file', `cut off: it has ${bytes.length} of its ${size} bytes`);
  }
  const library = await loadHdf5().catch((error: unknown) => {
    throw new QvapError('network', `the HDF5 decoder could not be loaded: ${messageOf(error)}`);
  });
  const module = await library.ready;
  // Without this, HDF5 prints its errors and hands back unread memory.
  module.activate_throwing_error_handler();
  const path = `/qvap-${filesOpened++}-${Math.random()}`;
  module.FS.writeFile(path, bytes);
  let file: InstanceType<Library['File']> | undefined;
  try {
    file = new library.File(path, 'r');
    return await use(nodeOf(file, library));
  } finally {
    module.FS.unlink(path);
    file?.close();
  }
}

function superblockOf(bytes: Uint8Array): number | undefined {
  return SUPERBLOCK_STARTS.find((start) => textAt(bytes, start, SIGNATURE.length) === SIGNATURE);
}

/** The end-of-file address, which is the superblock's third. */
function statedSize(bytes: Uint8Array): number {
  const superblock = bytes.subarray(superblockOf(bytes));
  if (superblock.length < 64) throw new QvapError('damaged-file', 'cut off inside its HDF5 header');
  const version = superblock[8];
  const [addressBytes, addresses] = version < 2 ? [superblock[13], 24 + 4 * version] : [superblock[9], 12];
  return viewOf(superblock).getUint32(addresses + 2 * Math.min(addressBytes, 8), true);
}

function nodeOf(entity: Group | Dataset, library: Library): TreeNode {
  const group = entity instanceof library.Group ? entity : undefined;
  const dataset = entity instanceof library.Dataset ? entity : undefined;
  let names: string[] | undefined;
  let attributeNames: string[] | undefined;
  const childNames = (): string[] => (names ??= group?.keys() ?? []);
  return {
    shape: dataset && (dataset.shape ?? [0]),
    childNames,
    child(name) {
      const child = childNames().includes(name) ? group?.get(name) : undefined;
      return child instanceof library.Group || child instanceof library.Dataset ? nodeOf(child, library) : undefined;
    },
    attribute(name) {
      attributeNames ??= library.Module.get_attribute_names(entity.file_id, entity.path);
      if (!attributeNames.includes(name)) return undefined;
      const { value, metadata } = new library.Attribute(entity.file_id, entity.path, name);
      return valueOf(value, metadata);
    },
    read(start, end) {
      if (!dataset) return [];
      const { metadata } = dataset;
      checkLimit('unpackedBytes', metadata.size * (metadata.shape ?? []).reduce((a, b) => a * b, 1));
      return valueOf(start === undefined ? dataset.value : dataset.slice([[start, end ?? null]]), metadata);
    },
  };
}

function valueOf(data: OutputData | null, metadata: Metadata): Value {
  if (typeof data === 'string') return [data];
  if (Array.isArray(data)) return metadata.size === 1 ? [data.join('')] : data.map(String);
  if (data instanceof BigInt64Array) return Float64Array.from(data, Number);
  if (data instanceof BigUint64Array) return Float64Array.from(data, Number);
  if (ArrayBuffer.isView(data)) return data as Value;
  return Float64Array.of(data === null || typeof data === 'object' ? NaN : Number(data));
}
