// Builds dist/. Libraries are bundled and tree-shaken. Whatever src/ loads with `import()` stays out of the first
// download: see on-demand.mjs.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, transform } from 'esbuild';
import './compile-wasm.mjs';
import { licenceNotices } from './licences.mjs';
import { bundleWithParts } from './on-demand.mjs';

const external = ['h5wasm', 'geotiff'];
const bundled = new Set();

/** Shaders and CSS become strings, which no later minifier would shorten. */
const compactText = {
  name: 'compact-text',
  setup(plugin) {
    plugin.onLoad({ filter: /\.(glsl|css)$/ }, async ({ path }) => {
      const text = readFileSync(path, 'utf8');
      const contents = path.endsWith('.css')
        ? (await transform(text, { loader: 'css', minify: true })).code
        : text
            .replace(/\/\/.*/g, '')
            .replace(/\s+/g, ' ')
            .replace(/ ?([,;(){}=*/<>?:]) ?/g, '$1');
      return { contents, loader: 'text' };
    });
  },
};

async function bundle(options) {
  const { metafile } = await build({
    bundle: true,
    target: 'es2022',
    logLevel: 'warning',
    metafile: true,
    ...options,
    plugins: [compactText, ...(options.plugins ?? [])],
  });
  for (const { inputs } of Object.values(metafile.outputs)) {
    for (const [path, { bytesInOutput }] of Object.entries(inputs)) if (bytesInOutput > 0) bundled.add(path);
  }
}

/** Resolves every import of one source file to another. */
function swap(original, replacement) {
  const [from, to] = [resolve(original).replace(/\.ts$/, '.js'), resolve(replacement)];
  const onResolve = ({ path, resolveDir }) => (resolve(resolveDir, path) === from ? { path: to } : undefined);
  return { name: 'swap', setup: (plugin) => plugin.onResolve({ filter: /^\..*decoder/ }, onResolve) };
}

/** `inline:worker` and `inline:decoders`, as src/modules.d.ts declares them. */
function builtScripts(decoders) {
  const imports = decoders.map((name) => `'${name}': () => import('packed:${name}')`);
  const load = ({ path }) => {
    if (path === 'worker') return { contents: readFileSync('dist/worker.js'), loader: 'text' };
    if (path === 'decoders') return { contents: `export default { ${imports.join()} };` };
    return { contents: gzipSync(readFileSync(`dist/decoders/${path}.js`)), loader: 'base64' };
  };
  return {
    name: 'built-scripts',
    setup(plugin) {
      plugin.onResolve({ filter: /^(inline|packed):/ }, ({ path }) => ({
        path: path.split(':')[1],
        namespace: 'built',
      }));
      plugin.onLoad({ filter: /./, namespace: 'built' }, load);
    },
  };
}

rmSync('dist', { recursive: true, force: true });

const workerParts = await bundleWithParts(bundle, 'src/worker/on-demand/decoders.ts', {
  entryPoints: ['src/worker/worker.ts'],
  outfile: 'dist/worker.js',
});

await Promise.all([
  bundle({
    entryPoints: ['src/index.ts', 'src/core.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    format: 'esm',
    splitting: true,
    external,
    plugins: [builtScripts(workerParts)],
  }),
  bundleWithParts(bundle, 'src/worker/on-demand/decoder-source.script.ts', {
    entryPoints: ['src/index.ts'],
    outfile: 'dist/maplibre-qvap.js',
    globalName: 'maplibreQvap',
    plugins: [
      builtScripts([]),
      swap('src/worker/on-demand/decoder-source.ts', 'src/worker/on-demand/decoder-source.script.ts'),
    ],
  }),
  bundle({
    entryPoints: { cli: 'src/cli/main.ts' },
    outdir: 'dist',
    format: 'esm',
    platform: 'node',
    external,
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  }),
]);

writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licenceNotices(bundled));
