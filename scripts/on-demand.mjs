// The worker and the build for a script tag are classic scripts, in which no bundler follows an `import()`. So each
// `import()` in src/ becomes a part: a script of its own in dist/decoders/, which src/worker/on-demand/decoder-loader.ts starts.
// A part has its own copy of all that it imports, except radar/errors.ts, so that `instanceof QvapError` holds.
import { relative, resolve, sep } from 'node:path';

/** Classic, because a worker may load those from any origin, and from a blob. */
const CLASSIC = { format: 'iife', minify: true, define: { 'import.meta.url': 'self.location.href' } };
/** These libraries' scripts are named after the formats that they decode. */
const LIBRARY_NAMES = { h5wasm: 'hdf5', netcdfjs: 'netcdf3' };
const SOURCE = resolve('src') + sep;

/**
 * Bundles a classic script and its parts, and gives the parts' names. `loader` is the source file whose `loadPart`
 * fetches them for this script.
 */
export async function bundleWithParts(bundle, loader, options) {
  const parts = new Map();
  const importLoader = `import { loadPart } from './${loader}';`;
  await bundle({ ...CLASSIC, ...options, plugins: [...(options.plugins ?? []), splitOff(parts, importLoader)] });
  // A part may load further parts, which join the map while this loop runs.
  for (const [name, entry] of parts) {
    await bundle({
      ...CLASSIC,
      stdin: { contents: `export * from ${JSON.stringify(entry)};`, resolveDir: '.' },
      outfile: `dist/decoders/${name}.js`,
      external: ['node:*'],
      globalName: 'part',
      banner: { js: '(self.document?.currentScript??self).qvapPart=qvapHost=>{' },
      footer: { js: 'return part};' },
      plugins: [splitOff(parts, 'const { loadPart } = qvapHost;'), sharedErrors],
    });
  }
  return [...parts.keys()];
}

/** Notes each `import()` in `parts`, and gives it a stand-in whose `then` loads the part. */
function splitOff(parts, importLoader) {
  const onResolve = ({ path, kind, importer, resolveDir }) => {
    if (kind !== 'dynamic-import' || !importer.startsWith(SOURCE)) return undefined;
    const isLibrary = !path.startsWith('.');
    const entry = isLibrary ? path : resolve(resolveDir, path);
    const label = isLibrary ? (LIBRARY_NAMES[path] ?? path) : relative(SOURCE, entry).replace(/\.js$/, '');
    const name = label.replace(/\W+/g, '-');
    parts.set(name, entry);
    return { path: name, namespace: 'part' };
  };
  const onLoad = ({ path }) => ({
    contents: `${importLoader} export const then = (done, fail) => loadPart('${path}').then(done, fail);`,
    resolveDir: '.',
  });
  return {
    name: 'split-off',
    setup(plugin) {
      plugin.onResolve({ filter: /./ }, onResolve);
      plugin.onLoad({ filter: /./, namespace: 'part' }, onLoad);
    },
  };
}

const sharedErrors = {
  name: 'shared-errors',
  setup(plugin) {
    const contents = 'export const { QvapError, messageOf } = qvapHost;';
    plugin.onLoad({ filter: /src[\\/]radar[\\/]errors\.ts$/ }, () => ({ contents }));
  },
};
