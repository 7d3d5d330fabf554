const TYPES = new Map([
  [Int8Array, 1],
  [Uint8Array, 2],
  [Int16Array, 3],
  [Int32Array, 4],
  [Float32Array, 5],
  [Float64Array, 6],
]);

const join = (chunks) => Buffer.concat(chunks.flat(Infinity));
const padded = (bytes) => join([bytes, Buffer.alloc(-bytes.length & 3)]);
const int = (value) => bigEndian(Int32Array.of(value));
const text = (value) => [int(Buffer.byteLength(value)), padded(Buffer.from(value))];
const list = (tag, items) => [int(items.length > 0 ? tag : 0), int(items.length), items];

function bigEndian(array) {
  const bytes = Buffer.from(array.slice().buffer);
  return array.BYTES_PER_ELEMENT > 1 ? bytes[`swap${8 * array.BYTES_PER_ELEMENT}`]() : bytes;
}

function attributes(attrs = {}) {
  const entries = Object.entries(attrs).filter(([, value]) => value !== undefined);
  const encoded = entries.map(([name, value]) => {
    if (typeof value === 'string') return [text(name), int(2), text(value)];
    const array = typeof value === 'number' ? Float64Array.of(value) : value;
    return [text(name), int(TYPES.get(array.constructor)), int(array.length), padded(bigEndian(array))];
  });
  return list(12, encoded);
}

function withCharacters({ data, shape = [data.length], attrs }) {
  if (!Array.isArray(data)) return { data, shape, attrs };
  return {
    data: new TextEncoder().encode(data.map((each) => each.padEnd(32, '\0')).join('')),
    shape: [data.length, 32],
    attrs,
  };
}

/**
 * A netCDF-3 file of a tree without groups, as `buildHdf5` takes it. Options: `wide` for 64-bit offsets, and
 * `records`, the length of the dimension to make unlimited.
 */
export function buildNetcdf3({ attrs, ...children }, { wide = false, records } = {}) {
  const variables = Object.entries(children)
    .filter(([, child]) => child)
    .map(([name, child]) => {
      const variable = withCharacters(child);
      const isRecord = records !== undefined && variable.shape[0] === records;
      const bytes = bigEndian(variable.data);
      const size = bytes.length / (isRecord ? records : 1);
      const slab = (index) => padded(bytes.subarray(index * size, (index + 1) * size));
      return { ...variable, name, isRecord, slab };
    });
  const lengths = [...new Set(variables.flatMap(({ shape }) => shape))];
  const [fixed, growing] = [false, true].map((kind) => variables.filter(({ isRecord }) => isRecord === kind));
  const header = (start) => {
    let offset = start;
    const entries = [...fixed, ...growing].map(({ name, shape, attrs, data, slab }) => {
      const dimensions = [int(shape.length), shape.map((length) => int(lengths.indexOf(length)))];
      const place = [int(slab(0).length), wide ? int(0) : [], int(offset)];
      offset += slab(0).length;
      return [text(name), dimensions, attributes(attrs), int(TYPES.get(data.constructor)), place];
    });
    const dimensions = lengths.map((length) => [text(`n${length}`), int(length === records ? 0 : length)]);
    const magic = Buffer.from(wide ? 'CDF\x02' : 'CDF\x01');
    return join([magic, int(records ?? 0), list(10, dimensions), attributes(attrs), list(11, entries)]);
  };
  const rows = Array.from({ length: records ?? 0 }, (_, record) => growing.map(({ slab }) => slab(record)));
  return new Uint8Array(join([header(header(0).length), fixed.map(({ slab }) => slab(0)), rows]));
}
