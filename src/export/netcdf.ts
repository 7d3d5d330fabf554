// netCDF-4 is HDF5 in which each dimension is a "dimension scale", and text is a fixed-length string.
import type { Dataset, File } from 'h5wasm';
import { checked } from '../formats/containers/hdf5.js';
import { loadHdf5 } from '../radar/decoders.js';

export type Attributes = Record<string, string | number>;

export interface Variable {
  name: string;
  dimensions: string[];
  /** Text has one entry for each row; its last dimension is the length of a row. */
  values: Float32Array | Float64Array | Int32Array | string[];
  attributes: Attributes;
}

export interface Netcdf {
  dimensions: Record<string, number>;
  attributes: Attributes;
  /** Each is written before the next is asked for, so that only one large array need exist at a time. */
  variables: Iterable<Variable>;
}

/** netCDF's own words for a dimension that has no coordinate variable. */
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable.';
const CHUNK_VALUES = 2 ** 17;
const LEAST_TO_COMPRESS = 256;

export async function writeNetcdf(content: Netcdf): Promise<Uint8Array> {
  const library = await loadHdf5();
  const { FS } = await library.ready;
  const path = `/qvap-export-${Math.random()}`;
  // Without the order of creation, netCDF opens a file for reading only.
  const file = new library.File(path, 'w', { track_order: true });
  try {
    checked(library, () => {
      try {
        fill(file, content);
      } finally {
        file.close();
      }
    });
    return FS.readFile(path);
  } finally {
    FS.unlink(path);
  }
}

function fill(file: File, { dimensions, attributes, variables }: Netcdf): void {
  describe(file, attributes);
  const written = new Map<Dataset, string[]>();
  const bare = new Set(Object.keys(dimensions));
  for (const variable of variables) {
    const { name } = variable;
    const shape = variable.dimensions.map((dimension) => dimensions[dimension]);
    const dataset = createDataset(file, variable, shape);
    if (variable.dimensions.join() === name && bare.delete(name)) dataset.make_scale(name);
    else written.set(dataset, variable.dimensions);
  }
  for (const name of bare) {
    const shape = [dimensions[name]];
    // Made empty and then stretched, it takes no room.
    const scale = file.create_dataset({ name, data: new Float32Array(0), shape: [0], maxshape: shape, chunks: [1] });
    scale.resize(shape);
    scale.make_scale(BARE_DIMENSION + `${shape[0]}`.padStart(10));
  }
  for (const [dataset, names] of written) names.forEach((name, axis) => dataset.attach_scale(axis, `/${name}`));
}

function createDataset(file: File, { name, values, attributes }: Variable, shape: number[]): Dataset {
  const rowLength = shape.length > 1 ? shape[1] : 1;
  const chunks = [Math.min(shape[0], Math.ceil(CHUNK_VALUES / rowLength)), ...shape.slice(1)];
  const storage = Array.isArray(values)
    ? { data: values.flatMap((text) => [...text.padEnd(shape[shape.length - 1], '\0')]), dtype: 'A1' }
    : { data: values, ...(values.length >= LEAST_TO_COMPRESS && { chunks, compression: 1 }) };
  const dataset = file.create_dataset({ name, shape, track_order: true, ...storage });
  describe(dataset, attributes, values instanceof Float32Array ? '<f' : '<d');
  return dataset;
}

function describe(owner: File | Dataset, attributes: Attributes, numberType = '<d'): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') {
      owner.create_attribute(name, value, [], `S${new TextEncoder().encode(value).length || 1}`);
    } else {
      owner.create_attribute(name, [value], [1], numberType);
    }
  }
}
