import { QvapError } from '../radar/errors.js';
import type { Format } from './format.js';
import { isHdf5, withHdf5 } from './hdf5.js';
import { iris } from './iris/iris.js';
import { isOdim, readOdim } from './odim/odim.js';

const hdf5: Format = {
  recognises: isHdf5,
  read: ([{ bytes }], context) =>
    withHdf5(bytes, async (root) => {
      if (isOdim(root)) return [await readOdim(root, context)];
      throw new QvapError('unknown-format', 'an HDF5 file, but not ODIM_H5');
    }),
};

/** Tried in this order. */
const FORMATS: Format[] = [hdf5, iris];

/** Tells a file's format by its bytes. */
export function recognise(bytes: Uint8Array): Format {
  if (bytes.length === 0) throw new QvapError('empty-file', 'the file is empty');
  const format = FORMATS.find((each) => each.recognises(bytes));
  if (format) return format;
  throw new QvapError('unknown-format', 'not a radar file in a known format (ODIM_H5)');
}
