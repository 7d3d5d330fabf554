// netCDF-3, classic and 64-bit offset. netcdfjs reads the header; its own arrays hold one boxed value for each gate.
import type { NetCDFReader } from 'netcdfjs';
import { loadNetcdf3 } from '../../radar/decoders.js';
import { decodeText, recodeText, textAt } from '../bytes.js';
import type { NumberArray } from '../moment.js';
import { cutOff, MORE_FOLLOWS } from '../salvage.js';
import type { Tree, TreeNode, Value } from './tree.js';

type Header = NetCDFReader['header'];
type Variable = NetCDFReader['variables'][number];
type Attribute = { name: string; type: string; value: string | number | number[] };

const ARRAYS = {
  char: Uint8Array,
  byte: Int8Array,
  short: Int16Array,
  int: Int32Array,
  float: Float32Array,
  double: Float64Array,
};

export function isNetcdf3(bytes: Uint8Array): boolean {
  return textAt(bytes, 0, 3) === 'CDF' && (bytes[3] === 1 || bytes[3] === 2);
}

export async function openNetcdf3(bytes: Uint8Array): Promise<Tree> {
  const { header } = new (await loadNetcdf3()).NetCDFReader(bytes);
  const variables = header.variables ?? [];
  const nodes = new Map(variables.map((variable) => [variable.name, variableNode(variable, header, bytes)]));
  const root: TreeNode = {
    childNames: () => [...nodes.keys()],
    child: (name) => nodes.get(name),
    attribute: (name) => attributeOf(header.globalAttributes as Attribute[], name),
    read: () => [],
  };
  const { length: records, recordStep = 0 } = header.recordDimension;
  const ends = variables.map(({ offset, size, record }) => offset + size + (record ? (records - 1) * recordStep : 0));
  const size = ends.reduce((a, b) => Math.max(a, b), 0);
  // The last variable's padding, up to 3 bytes, may be absent.
  if (bytes.length < size - 3) return { root, warnings: [cutOff(bytes.length, size)] };
  return { root, warnings: isNetcdf3(bytes.subarray(size)) ? [MORE_FOLLOWS] : [] };
}

function attributeOf(attributes: Attribute[], name: string): Value | undefined {
  const { type, value } = attributes.find((attribute) => attribute.name === name) ?? {};
  if (value === undefined) return undefined;
  if (typeof value === 'string') return [recodeText(value.split('\0')[0])];
  return new ARRAYS[type as keyof typeof ARRAYS]([value].flat());
}

function variableNode(variable: Variable, header: Header, bytes: Uint8Array): TreeNode {
  const { length: records, recordStep = 0 } = header.recordDimension;
  const shape = variable.dimensions.map((id) => header.dimensions[id].size || records);
  const ArrayType = ARRAYS[variable.type as keyof typeof ARRAYS];
  const rowBytes = shape.slice(1).reduce((a, b) => a * b, ArrayType.BYTES_PER_ELEMENT);
  // Variables along the unlimited dimension take turns, one row each.
  const stride = variable.record ? Math.max(recordStep, rowBytes) : rowBytes;
  return {
    shape,
    childNames: () => [],
    child: () => undefined,
    attribute: (name) => attributeOf(variable.attributes as Attribute[], name),
    read(start = 0, end = shape[0] ?? 1) {
      if (variable.offset + (end - 1) * stride + rowBytes > bytes.length)
        throw new Error('data past the end of the file');
      const rows = copyRows(bytes.subarray(variable.offset + start * stride), end - start, rowBytes, stride);
      if (variable.type === 'char') return [decodeText(rows)];
      return new ArrayType(fromBigEndian(rows, ArrayType.BYTES_PER_ELEMENT).buffer) as NumberArray;
    },
  };
}

function copyRows(bytes: Uint8Array, rows: number, rowBytes: number, stride: number): Uint8Array<ArrayBuffer> {
  if (stride === rowBytes) return bytes.slice(0, rows * rowBytes);
  const copy = new Uint8Array(rows * rowBytes);
  for (let row = 0; row < rows; row++) copy.set(bytes.subarray(row * stride, row * stride + rowBytes), row * rowBytes);
  return copy;
}

/** Reverses each number's bytes, in place. */
function fromBigEndian(bytes: Uint8Array<ArrayBuffer>, width: number): Uint8Array<ArrayBuffer> {
  for (let low = 0, high = width - 1; low < high; low++, high--) {
    for (let start = 0; start < bytes.length; start += width) {
      const byte = bytes[start + low];
      bytes[start + low] = bytes[start + high];
      bytes[start + high] = byte;
    }
  }
  return bytes;
}
