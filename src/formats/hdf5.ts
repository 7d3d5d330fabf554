import type { Dataset, Group, Metadata, OutputData } from 'h5wasm';
import { loadHdf5 } from '../radar/decoders.js';
import { messageOf, QvapError } from '../radar/errors.js';
import { checkLimit } from '../radar/limits.js';
import { statedSize, withTrueSize } from './hdf5-superblock.js';
import { cutOff } from './salvage.js';
import type { Tree, TreeNode, Value } from './tree.js';

type Library = Awaited<ReturnType<typeof loadHdf5>>;

/** Opens an HDF5 file for as long as `use` runs, and then frees it. */
export async function withHdf5<Result>(bytes: Uint8Array, use: (tree: Tree) => Promise<Result>): Promise<Result> {
  const size = statedSize(bytes);
  const warnings = size > bytes.length ? [cutOff(bytes.length, size)] : [];
  const library = await loadHdf5().catch((error: unknown) => {
    throw new QvapError('network', `the HDF5 decoder could not be loaded: ${messageOf(error)}`);
  });
  const module = await library.ready;
  // Without this, HDF5 prints its errors and hands back unread memory.
  module.activate_throwing_error_handler();
  const path = `/qvap-${Math.random()}`;
  module.FS.writeFile(path, size > bytes.length ? withTrueSize(bytes) : bytes);
  let file: InstanceType<Library['File']> | undefined;
  try {
    file = new library.File(path, 'r');
    return await use({ root: nodeOf(file, library), warnings });
  } catch (error) {
    throw size > bytes.length && !(error instanceof QvapError) ? new QvapError('damaged-file', warnings[0]) : error;
  } finally {
    module.FS.unlink(path);
    file?.close();
  }
}

function nodeOf(entity: Group | Dataset, library: Library): TreeNode {
  const group = entity instanceof library.Group ? entity : undefined;
  const dataset = entity instanceof library.Dataset ? entity : undefined;
  const children = new Map<string, TreeNode | undefined>();
  let names: string[] | undefined;
  let attributeNames: string[] | undefined;
  const childNames = (): string[] => (names ??= group?.keys() ?? []);
  return {
    shape: dataset && (dataset.shape ?? [0]),
    childNames,
    child(name) {
      if (!children.has(name) && childNames().includes(name)) {
        const child = group?.get(name);
        if (!child) throw new Error(`${name} cannot be opened`);
        const isPlain = child instanceof library.Group || child instanceof library.Dataset;
        children.set(name, isPlain ? nodeOf(child, library) : undefined);
      }
      return children.get(name);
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
      // HDF5 unpacks whole chunks, however little of one is asked for.
      const asked = start === undefined || end === undefined ? metadata.shape : metadata.shape?.with(0, end - start);
      for (const shape of [asked, metadata.chunks]) {
        checkLimit(
          'unpackedBytes',
          (shape ?? []).reduce((a, b) => a * b, metadata.size),
        );
      }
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
