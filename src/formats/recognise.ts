// Every format that is read is listed here, and nowhere else.
import { QvapError } from '../radar/errors.js';
import { cfRadial } from './cfradial/format.js';
import { isHdf5 } from './containers/hdf5-superblock.js';
import { withHdf5 } from './containers/hdf5.js';
import { isNetcdf3, openNetcdf3 } from './containers/netcdf3.js';
import type { Tree, TreeFormat } from './containers/tree.js';
import type { Format, Part, ReadContext } from './format.js';
import { iris } from './iris/format.js';
import { level3 } from './level3/format.js';
import { nexrad } from './nexrad/nexrad.js';
import { odim } from './odim/odim.js';

const hdf5: Format = {
  recognises: isHdf5,
  read: ([{ bytes }], context) => withHdf5(bytes, (tree) => readTree(tree, context)),
};

const netcdf3: Format = {
  recognises: isNetcdf3,
  read: async ([{ bytes }], context) => readTree(await openNetcdf3(bytes), context),
};

/** Tried in this order. */
const FORMATS: Format[] = [hdf5, netcdf3, nexrad, iris, level3];
/** HDF5 and netCDF are containers: the names inside tell the format. */
const TREE_FORMATS: TreeFormat[] = [odim, cfRadial];

/** Tells a file's format by its first bytes. */
export async function recognise(bytes: Uint8Array): Promise<Format> {
  if (bytes.length === 0) throw new QvapError('empty-file', 'the file is empty');
  const format = FORMATS.find((each) => each.recognises(bytes));
  if (!format) throw (await import('./other-formats.js')).refusalOf(bytes);
  return format;
}

async function readTree(tree: Tree, context: ReadContext): Promise<Part[]> {
  const format = TREE_FORMATS.find((each) => each.recognises(tree.root));
  if (!format) throw (await import('./other-formats.js')).refusalOfTree(tree.root);
  return [await format.read(tree, context)];
}
