import h5wasm from 'h5wasm';

let built = 0;

/**
 * The bytes of an HDF5 file. In `tree`, `attrs` holds a node's attributes, a node with `data` is a dataset (with
 * h5wasm's `shape`, `chunks`, `compression`...), and any other is a group. An attribute may be
 * `{ value, dtype }`. What is `undefined` is left out.
 */
export async function buildHdf5(tree) {
  const { FS } = await h5wasm.ready;
  const path = `/built-${built++}.h5`;
  const file = new h5wasm.File(path, 'w');
  writeGroup(file, tree);
  file.close();
  const bytes = FS.readFile(path);
  FS.unlink(path);
  return bytes;
}

const defined = (object = {}) => Object.entries(object).filter(([, value]) => value !== undefined);

function writeAttributes(node, attrs) {
  for (const [name, value] of defined(attrs)) {
    if (value.dtype) node.create_attribute(name, value.value, null, value.dtype);
    else node.create_attribute(name, value, null, typeof value === 'number' ? '<d' : null);
  }
}

function writeGroup(group, { attrs, ...children }) {
  writeAttributes(group, attrs);
  for (const [name, child] of defined(children)) {
    if (child.data === undefined || child.data.constructor === Object) writeGroup(group.create_group(name), child);
    else writeAttributes(group.create_dataset({ name, ...child }), child.attrs);
  }
}
