// The packed tarball, in each set-up of docs/shipping.md.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { PNG } from 'pngjs';
import { publint } from 'publint';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { ROOT, copyLibraries, emptyProject, install, run, writeFiles } from './consumer.js';
import {
  app,
  expectPlainViewer,
  host,
  moduleScript,
  page,
  radarFile,
  UNBUNDLED_LAYER,
  UNBUNDLED_MAPLIBRE,
  usePages,
  windArrows,
} from './pages.js';

const folder = emptyProject();
const installed = join(folder, 'node_modules/maplibre-qvap');
const { visit, outcomeOf, expectWinds, expectPublishing } = usePages();
let tarball, installLog;

beforeAll(async () => {
  // Without the scripts, which would rebuild dist/ under other tests.
  tarball = join(
    folder,
    run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder], ROOT).trim(),
  );
  installLog = install(folder, tarball);
  copyLibraries(folder, ['maplibre-gl', 'maplibre-gl-5', 'maplibre-gl-oldest', '@maplibre/maplibre-gl-style-spec']);
  const bytes = await radarFile();
  writeFiles(folder, { 'radar.h5': bytes, 'public/radar.h5': bytes });
});
afterAll(() => rmSync(folder, { recursive: true }));

const IMPORT = "import { QvapLayer } from 'maplibre-qvap';";
/** MapLibre 5 carries its worker inside; 6 must be told where its own is. */
const MAPLIBRE_5 = "import maplibregl from 'maplibre-gl-5';";
const MAPLIBRE_6 =
  "import * as maplibregl from 'maplibre-gl'; maplibregl.setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');";
const VITE_MAPLIBRE_6 = `import * as maplibregl from 'maplibre-gl';
  import mapWorker from 'maplibre-gl/dist/maplibre-gl-worker.mjs?url';
  maplibregl.setWorkerUrl(mapWorker);`;

async function bundledPage(name) {
  writeFiles(folder, { [`${name}/index.html`]: page(moduleScript('app.js')) });
  return `${(await host(folder)).url}/${name}/index.html`;
}

function typeErrors(files, options = {}) {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: [], ...options };
  writeFiles(folder, { ...files, 'types.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }) });
  return run('node', [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', 'types.json'], folder);
}

// The package imports none of MapLibre's code, so one major is enough for each set-up.
describe('it draws winds from an ODIM file', () => {
  const viteProject = () => {
    writeFiles(folder, {
      'vite-app.js': VITE_MAPLIBRE_6 + IMPORT + app(),
      'index.html': page(moduleScript('/vite-app.js')),
    });
    return { root: folder, configFile: false, logLevel: 'error' };
  };
  const entry = (mapLibre) => {
    writeFiles(folder, { 'app.js': mapLibre + IMPORT + app() });
    return join(folder, 'app.js');
  };

  test('under Vite in development', async () => {
    const server = await vite.createServer({
      ...viteProject(),
      optimizeDeps: { entries: ['index.html'] },
      server: { host: '127.0.0.1', port: 0, watch: null },
    });
    onTestFinished(() => server.close());
    await expectWinds((await server.listen()).resolvedUrls.local[0]);
  });

  test('built by Vite, which leaves the decoders out of the first download', async () => {
    await vite.build({ ...viteProject(), build: { outDir: 'vite', reportCompressedSize: false } });
    const { url, requests } = await host(join(folder, 'vite'));
    await expectWinds(`${url}/index.html`);
    expect(requests.filter((path) => /hdf5|geotiff/.test(path))).toEqual([expect.stringContaining('hdf5')]);
  });

  test('built by webpack', async () => {
    const stats = await new Promise((resolve, reject) => {
      const options = {
        mode: 'production',
        context: folder,
        entry: entry(MAPLIBRE_6),
        output: { path: join(folder, 'webpack'), filename: 'app.js' },
        optimization: { minimize: false },
        performance: false,
      };
      webpack(options, (error, result) => (error ? reject(error) : resolve(result.toJson('errors-warnings'))));
    });
    expect([...stats.errors, ...stats.warnings.filter(({ moduleName }) => moduleName?.includes('qvap'))]).toEqual([]);
    await expectWinds(await bundledPage('webpack'));
  });

  test('built by esbuild, with MapLibre 5', async () => {
    const options = { outdir: join(folder, 'esbuild'), bundle: true, minify: true, format: 'esm' };
    const { warnings } = await esbuild.build({ ...options, entryPoints: [entry(MAPLIBRE_5)] });
    expect(warnings).toEqual([]);
    await expectWinds(await bundledPage('esbuild'));
  });

  test('from a plain script tag on another origin, with no CORS and the oldest MapLibre', async () => {
    const [site, cdn] = [await host(folder), await host(installed)];
    const libraries = ['/node_modules/maplibre-gl-oldest/dist/maplibre-gl.js', `${cdn.url}/dist/maplibre-qvap.js`];
    site.files.set('/tag.js', `const { QvapLayer } = maplibreQvap; ${app()}`);
    site.files.set(
      '/tag.html',
      page([...libraries, '/tag.js'].map((url) => `<script src="${url}"></script>`).join('')),
    );
    await expectWinds(`${site.url}/tag.html`);
  });

  test('as a module on another origin', async () => {
    const [site, cdn] = [await host(folder), await host(installed, { 'access-control-allow-origin': '*' })];
    site.files.set(
      '/module.js',
      `${UNBUNDLED_MAPLIBRE} import { QvapLayer } from '${cdn.url}/dist/index.js'; ${app()}`,
    );
    site.files.set('/module.html', page(moduleScript('/module.js')));
    await expectWinds(`${site.url}/module.html`);
  });

  test('in a copy of the plain HTML page', async () => {
    cpSync(join(installed, 'examples/plain/winds.html'), join(folder, 'winds.html'));
    await expectPlainViewer(await visit(`${(await host(folder)).url}/winds.html`));
  });
});

describe('under a strict Content Security Policy', () => {
  async function strictPage(major, options = '') {
    const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:";
    const site = await host(folder, { 'content-security-policy': policy });
    const library = major === 5 ? '<script src="/node_modules/maplibre-gl-5/dist/maplibre-gl-csp.js"></script>' : '';
    const setUp =
      major === 5
        ? "maplibregl.setWorkerUrl('/node_modules/maplibre-gl-5/dist/maplibre-gl-csp-worker.js');"
        : UNBUNDLED_MAPLIBRE;
    site.files.set('/strict.js', setUp + UNBUNDLED_LAYER + app(`radars: ['/radar.h5'], ${options}`));
    site.files.set('/strict.html', page(library + moduleScript('/strict.js')));
    return `${site.url}/strict.html`;
  }

  test.each([6, 5])('it draws winds with the worker file, on MapLibre %i', async (major) => {
    await expectWinds(await strictPage(major, "workerUrl: '/node_modules/maplibre-qvap/dist/worker.js'"));
  });

  test('without the worker file, it says what to set', async () => {
    expect(await outcomeOf(await visit(await strictPage(6)))).toContain('set workerUrl');
  });
});

describe("the manual's recipe for React", () => {
  const [, recipe] = /```tsx\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/shipping.md'), 'utf8'));
  beforeAll(() => {
    const types = ['@types/react', '@types/react-dom', 'csstype'];
    copyLibraries(folder, ['react', 'react-dom', 'scheduler', 'react-map-gl', '@vis.gl/react-maplibre', ...types]);
  });

  test('compiles without a cast', () => {
    expect(recipe).not.toMatch(/\bas\b|\bany\b|@ts-/);
    expect(typeErrors({ 'wind-map.tsx': recipe }, { jsx: 'react-jsx' })).toBe('');
  });

  test('draws in strict mode, follows its props, and leaves nothing behind', async () => {
    const main = `${MAPLIBRE_6} import { StrictMode } from 'react'; import { createRoot } from 'react-dom/client';
      import { WindMap } from './wind-map.js';
      document.body.style.margin = 0;
      document.getElementById('map').style.height = '600px';
      const root = createRoot(document.getElementById('map'));
      window.render = (radars) => root.render(<StrictMode>{radars && <WindMap radars={radars} />}</StrictMode>);
      render(['/radar.h5']);`;
    writeFiles(folder, { 'wind-map.tsx': recipe, 'main.jsx': main });
    const options = { outfile: join(folder, 'react/app.js'), bundle: true, format: 'esm', jsx: 'automatic' };
    await esbuild.build({ ...options, entryPoints: [join(folder, 'main.jsx')] });

    const tab = await visit(await bundledPage('react'));
    const patiently = (read) => expect.poll(read, { timeout: 120_000, interval: 500 });
    const arrows = async () => windArrows(PNG.sync.read(await tab.screenshot()), [213, 226, 236]).length;
    const workers = async () =>
      (await Promise.all(tab.workers().map((each) => each.evaluate('self.name').catch(() => '')))).filter(
        (name) => name === 'maplibre-qvap',
      ).length;
    await patiently(arrows).toBeGreaterThan(40);
    expect(await tab.locator('.qvap-legend').count()).toBe(1);
    await patiently(workers).toBe(1);
    await tab.evaluate(() => render([]));
    await patiently(arrows).toBeLessThan(5);
    await tab.evaluate(() => render(undefined));
    await patiently(workers).toBe(0);
  });
});

test('its command publishes winds that its layer draws', () => expectPublishing(folder));

test('installing it runs no script, and npm warns of none', () => {
  const { scripts } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  expect(Object.keys(scripts).filter((name) => /^((pre|post)?install|prepare)$/.test(name))).toEqual([]);
  expect(installLog).toMatch(/added \d+ package/);
  expect(installLog).not.toMatch(/script/i);
});

test('its citation names its version', () => {
  const { version } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  expect(readFileSync(join(installed, 'CITATION.cff'), 'utf8')).toContain(`\nversion: ${version}\n`);
});

test('importing it and making a layer on a server does not throw', () => {
  const script = `${IMPORT} import { readVolume } from 'maplibre-qvap/core'; import { readFileSync } from 'node:fs';
    console.log(new QvapLayer({ radars: ['a.h5'] }).type, (await readVolume(readFileSync('radar.h5'))).site.name);`;
  expect(run('node', ['--input-type=module', '-e', script], folder).trim()).toBe('custom Aldergrove');
});

test.each(['maplibre-gl', 'maplibre-gl-5', 'maplibre-gl-oldest'])('its types and styles fit those of %s', (library) => {
  const source = `import { Map } from 'maplibre-gl'; import { LegendControl, QvapLayer } from 'maplibre-qvap';
    import style from 'maplibre-qvap/styles/light.json' with { type: 'json' };
    const map = new Map({ container: 'map', style });
    const layer = new QvapLayer({ radars: ['a.h5'], minQi: 0.5 });
    map.addLayer(layer).addControl(new LegendControl({ layer }));
    layer.on('load', ({ radars }) => map.fitBounds(radars[0].bounds));
    // @ts-expect-error The types are not \`any\`.
    layer.setOptions({ symbol: 'dots' });
    // @ts-expect-error Nor is the style's.
    style.version = 7;`;
  const paths = { 'maplibre-gl': [`./node_modules/${library}/dist/maplibre-gl.d.ts`] };
  expect(typeErrors({ 'typed.ts': source }, { module: 'nodenext', paths })).toBe('');
});

test('publint finds nothing', async () => {
  const { buffer, byteOffset, byteLength } = readFileSync(tarball);
  const { messages } = await publint({ pack: { tarball: buffer.slice(byteOffset, byteOffset + byteLength) } });
  expect(messages).toEqual([]);
});

test('what a page needs for its first radar file weighs at most 135 kB gzipped, without MapLibre', async () => {
  const leaveOut = ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined);
  const { outputFiles } = await esbuild.build({
    entryPoints: [join(installed, 'dist/index.js')],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    plugins: [{ name: 'on-demand', setup: (plugin) => plugin.onResolve({ filter: /./ }, leaveOut) }],
  });
  expect(outputFiles[0].text).toContain('importScripts');
  const [script, retrieval] = ['maplibre-qvap.js', 'decoders/worker-radars.js'].map((name) =>
    readFileSync(join(installed, 'dist', name)),
  );
  for (const bytes of [outputFiles[0].contents, script]) {
    expect(gzipSync(bytes).length + gzipSync(retrieval).length).toBeLessThanOrEqual(135_000);
  }
});
