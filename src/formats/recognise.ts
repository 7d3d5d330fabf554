import { QvapError } from '../radar/errors.js';
import { readCfRadial } from './cfradial/cfradial.js';
import { isCfRadial } from './cfradial/layout.js';
import type { Format, Part, ReadContext } from './format.js';
import { isHdf5 } from './hdf5-superblock.js';
import { withHdf5 } from './hdf5.js';
import { iris } from './iris/iris.js';
import { isNetcdf3, openNetcdf3 } from './netcdf3.js';
import { nexrad } from './nexrad/nexrad.js';
import { isOdim, readOdim } from './odim/odim.js';
import { describeOther, describeOtherHdf5, isWebPage } from './other-formats.js';
import type { Tree } from './tree.js';

const hdf5: Format = {
  recognises: isHdf5,
  read: ([{ bytes }], context) => withHdf5(bytes, (tree) => readTree(tree, context)),
};

const netcdf3: Format = {
  recognises: isNetcdf3,
  read: async ([{ bytes }], context) => readTree(await openNetcdf3(bytes), context),
};

/** Tried in this order. */
const FORMATS: Format[] = [hdf5, netcdf3, nexrad, iris];

/** Tells a file's format by its bytes. */
export function recognise(bytes: Uint8Array): Format {
  if (bytes.length === 0) throw new QvapError('empty-file', 'the file is empty');
  const format = FORMATS.find((each) => each.recognises(bytes));
  if (format) return format;
  const other = describeOther(bytes);
  if (other) throw new QvapError('unsupported-format', other);
  const reason = isWebPage(bytes)
    ? 'not a radar file but a web page; check its URL'
    : 'not a radar file in a known format (ODIM_H5, NEXRAD Level II, CfRadial or IRIS RAW)';
  throw new QvapError('unknown-format', reason);
}

/** HDF5 and netCDF are containers: the names inside tell the format. */
async function readTree(tree: Tree, context: ReadContext): Promise<Part[]> {
  const other = describeOtherHdf5(tree.root);
  if (other) throw new QvapError('unsupported-format', other);
  if (isOdim(tree.root)) return [await readOdim(tree, context)];
  if (isCfRadial(tree.root)) return [await readCfRadial(tree, context)];
  throw new QvapError('unknown-format', 'not a radar file: it is HDF5 or netCDF, but neither ODIM_H5 nor CfRadial');
}
