import type { Dataset, Group, Metadata, OutputData } from 'h5wasm';
import { loadHdf5 } from '../../radar/decoders.js';
import { messageOf, QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { printable, recodeText } from '../bytes.js';
import { cutOff, MORE_FOLLOWS } from '../salvage.js';
import { isHdf5, statedSize, withTrueSize } from './hdf5-superblock.js';
import type { Tree, TreeNode, Value } from './tree.js';

type Library = Awaited<ReturnType<typeof loadHdf5>>;

/** The part of Emscripten's file system that its types leave out. */
interface Streams {
  getStream(descriptor: number): {
    stream_ops: { write(stream: unknown, heap: Int8Array, start: number, length: number): number };
  };
}

const STANDARD_ERROR = 2;
/** Filters with lower numbers are built into HDF5. */
const FIRST_PLUGIN = 256;

/** Opens an HDF5 file for as long as `use` runs, and then frees it. */
export async function withHdf5<Result>(bytes: Uint8Array, use: (tree: Tree) => Promise<Result>): Promise<Result> {
  const size = statedSize(bytes);
  const isCut = size > bytes.length;
  const warnings = isCut ? [cutOff(bytes.length, size)] : [];
  if (isHdf5(bytes.subarray(size))) warnings.push(MORE_FOLLOWS);
  const library = await loadHdf5().catch((error: unknown) => {
    throw new QvapError('network', `the HDF5 decoder could not be loaded: ${messageOf(error)}`);
  });
  const { FS } = await library.ready;
  const path = `/qvap-${Math.random()}`;
  FS.writeFile(path, isCut ? withTrueSize(bytes) : bytes);
  let close = (): unknown => undefined;
  try {
    const file = checked(library, () => new library.File(path, 'r'));
    close = () => checked(library, () => file.close());
    return await use({ root: nodeOf(file, library), warnings });
  } catch (error) {
    throw isCut && !(error instanceof QvapError) ? new QvapError('damaged-file', warnings[0]) : error;
  } finally {
    // Emptied as well, in case HDF5 keeps hold of a damaged file.
    FS.truncate(path, 0);
    FS.unlink(path);
    close();
  }
}

/**
 * Makes a call to HDF5, and throws if it fails. Left alone, HDF5 prints its errors and hands back unread memory.
 * h5wasm's throwing handler is no cure: it skips the clean-up, and so leaks the open file with each error.
 */
export function checked<Result>(library: Library, call: () => Result): Result {
  const stream = (library.Module.FS as unknown as Streams).getStream(STANDARD_ERROR);
  const usual = stream.stream_ops;
  let printed = '';
  stream.stream_ops = {
    ...usual,
    write(_, heap, start, length) {
      printed += new TextDecoder().decode(heap.slice(start, start + length));
      return length;
    },
  };
  try {
    const result = call();
    if (!printed) return result;
  } catch (error) {
    if (!printed) throw error;
  } finally {
    stream.stream_ops = usual;
  }
  // It prints a stack, whose last entry is the root cause.
  const [stack] = printed.split(/\n(?=HDF5-DIAG)/);
  throw new Error([...stack.matchAll(/\(\): (.+)/g)].at(-1)?.[1] ?? stack);
}

function nodeOf(entity: Group | Dataset, library: Library): TreeNode {
  const hdf5 = <Result>(call: () => Result): Result => checked(library, call);
  const group = entity instanceof library.Group ? entity : undefined;
  const dataset = entity instanceof library.Dataset ? entity : undefined;
  const children = new Map<string, TreeNode | undefined>();
  let names: string[] | undefined;
  let attributeNames: string[] | undefined;
  const childNames = (): string[] => (names ??= hdf5(() => group?.keys() ?? []));
  return {
    shape: dataset && hdf5(() => dataset.shape ?? [0]),
    childNames,
    child(name) {
      if (!children.has(name) && childNames().includes(name)) {
        const child = hdf5(() => group?.get(name));
        if (!child) throw new Error(`${name} cannot be opened`);
        const isPlain = child instanceof library.Group || child instanceof library.Dataset;
        children.set(name, isPlain ? nodeOf(child, library) : undefined);
      }
      return children.get(name);
    },
    attribute(name) {
      attributeNames ??= hdf5(() => library.Module.get_attribute_names(entity.file_id, entity.path));
      if (!attributeNames.includes(name)) return undefined;
      const attribute = hdf5(() => new library.Attribute(entity.file_id, entity.path, name));
      return hdf5(() => valueOf(attribute.value, attribute.metadata));
    },
    read: (start, end) => (dataset ? hdf5(() => readDataset(dataset, start, end)) : []),
  };
}

function readDataset(dataset: Dataset, start?: number, end?: number): Value {
  const { metadata } = dataset;
  const plugin = dataset.filters.find(({ id }) => id >= FIRST_PLUGIN);
  if (plugin) {
    const reason = `packed with the HDF5 plug-in ${printable(plugin.name) || plugin.id}; repack it with gzip`;
    throw new QvapError('unsupported-format', reason);
  }
  const isWhole = start === undefined || end === undefined;
  // HDF5 unpacks whole chunks, however little of one is asked for.
  for (const shape of [isWhole ? metadata.shape : metadata.shape?.with(0, end - start), metadata.chunks]) {
    checkLimit(
      'arrayBytes',
      (shape ?? []).reduce((a, b) => a * b, metadata.size),
    );
  }
  return valueOf(isWhole ? dataset.value : dataset.slice([[start, end]]), metadata);
}

function valueOf(data: OutputData | null, metadata: Metadata): Value {
  if (typeof data === 'string') return [recodeText(data)];
  if (Array.isArray(data)) return (metadata.size === 1 ? [data.join('')] : data.map(String)).map(recodeText);
  if (data instanceof BigInt64Array) return Float64Array.from(data, Number);
  if (data instanceof BigUint64Array) return Float64Array.from(data, Number);
  if (ArrayBuffer.isView(data)) return data as Value;
  return Float64Array.of(data === null || typeof data === 'object' ? NaN : Number(data));
}
