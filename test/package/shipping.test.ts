import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { publint } from 'publint';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { simulateVolume } from '../../src/core.js';
import { pixelsOf } from '../browser/harness.js';
import { shapesIn, turnBetween } from '../browser/shapes.js';
import { launchBrowser } from '../support/chromium.js';
import { buildOdim } from '../support/odim-file.js';
import { serve } from '../support/server.js';
import { ROOT, copyMapLibre, emptyProject, install, run, writeFiles } from './consumer.js';

const folder = emptyProject();
const installed = join(folder, 'node_modules/maplibre-qvap');
const cleanUps = [() => rmSync(folder, { recursive: true })];
let browser, radarFile, tarball;

beforeAll(async () => {
  radarFile = await buildOdim(simulateVolume({ flow: 'uniform', noise: 0.5 }));
  // `npm pack` runs `prepare`, so it packs a copy without scripts rather than rebuild dist/ under other tests.
  const packed = join(folder, 'packed');
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const part of [...manifest.files, 'LICENSE']) cpSync(join(ROOT, part), join(packed, part), { recursive: true });
  writeFiles(packed, { 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  tarball = join(packed, run('npm', ['pack', '--silent'], packed).trim());
  install(folder, tarball);
  copyMapLibre(folder);
  writeFiles(folder, { 'radar.h5': radarFile, 'public/radar.h5': radarFile });
  browser = await launchBrowser();
  cleanUps.push(() => browser.close());
});

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

const page = (scripts) => `<!doctype html><link rel="icon" href="data:,"><div id="map"></div>${scripts}`;
const moduleScript = (source) => `<script type="module" src="${source}"></script>`;
const app = (options = '') => `
  Object.assign(document.getElementById('map').style, { width: '640px', height: '480px' });
  const style = { version: 8, sources: {}, layers: [{ id: 'sea', type: 'background', paint: { 'background-color': '#fff' } }] };
  const map = new maplibregl.Map({ container: 'map', style, center: [-122.5, 49], zoom: 8, canvasContextAttributes: { preserveDrawingBuffer: true } });
  const winds = new QvapLayer({ radars: ['/radar.h5'], ${options} });
  map.on('load', () => map.addLayer(winds));
  winds.on('load', () => map.once('idle', () => (window.outcome = 'drawn')).triggerRepaint());
  winds.on('error', ({ error }) => (window.outcome = error.message));
  window.map = map;`;

const IMPORT = "import { QvapLayer } from 'maplibre-qvap';";
/** MapLibre 5 carries its worker inside; 6 must be told where its own is. */
const mapLibreFor = (major) =>
  major === 5
    ? "import maplibregl from 'maplibre-gl-5';"
    : "import * as maplibregl from 'maplibre-gl'; maplibregl.setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');";
const VITE_MAPLIBRE = `import * as maplibregl from 'maplibre-gl';
  import mapWorker from 'maplibre-gl/dist/maplibre-gl-worker.mjs?url';
  maplibregl.setWorkerUrl(mapWorker);`;

async function host(root, headers) {
  const server = await serve(root, headers);
  cleanUps.push(server.close);
  return server;
}

async function visit(url, check) {
  const tab = await browser.newPage();
  try {
    const failure = new Promise((resolve) => tab.on('pageerror', (error) => resolve(error.message)));
    await tab.goto(url);
    const outcome = tab
      .waitForFunction(() => window.outcome, null, { timeout: 120_000 })
      .then((handle) => handle.jsonValue());
    await check(await Promise.race([outcome, failure]), tab);
  } finally {
    await tab.close();
  }
}

const expectWinds = (url) =>
  visit(url, async (outcome, tab) => {
    expect(outcome).toBe('drawn');
    const arrows = shapesIn(await pixelsOf(tab));
    expect(arrows.filter(({ heading }) => turnBetween(heading, 45) < 8).length).toBeGreaterThan(100);
  });

describe.each([6, 5])('with MapLibre %i it draws winds from an ODIM file', (major) => {
  const viteProject = () => {
    const source = (major === 6 ? VITE_MAPLIBRE : mapLibreFor(5)) + IMPORT + app();
    writeFiles(folder, { 'vite-app.js': source, 'index.html': page(moduleScript('/vite-app.js')) });
    return { root: folder, configFile: false, logLevel: 'error', cacheDir: `vite-cache-${major}` };
  };
  const bundledPage = async (name) => {
    writeFiles(folder, { [`${name}/index.html`]: page(moduleScript('app.js')) });
    return `${(await host(folder)).url}/${name}/index.html`;
  };
  const entry = () => {
    writeFiles(folder, { 'app.js': mapLibreFor(major) + IMPORT + app() });
    return join(folder, 'app.js');
  };

  test('under Vite in development', async () => {
    const server = await vite.createServer({
      ...viteProject(),
      optimizeDeps: { entries: ['index.html'] },
      server: { host: '127.0.0.1' },
    });
    cleanUps.push(() => server.close());
    await expectWinds((await server.listen()).resolvedUrls.local[0]);
  });

  test('built by Vite, which leaves the decoders out of the first download', async () => {
    await vite.build({ ...viteProject(), build: { outDir: `vite-${major}` } });
    const { url, requests } = await host(join(folder, `vite-${major}`));
    await expectWinds(`${url}/index.html`);
    expect(requests.filter((path) => /hdf5|geotiff/.test(path))).toEqual([expect.stringContaining('hdf5')]);
  });

  test('built by webpack', async () => {
    const output = { path: join(folder, `webpack-${major}`), filename: 'app.js' };
    const stats = await new Promise((resolve, reject) => {
      const options = {
        mode: 'production',
        context: folder,
        entry: entry(),
        output,
        optimization: { minimize: false },
        performance: false,
      };
      webpack(options, (error, result) => (error ? reject(error) : resolve(result.toJson())));
    });
    expect([...stats.errors, ...stats.warnings.filter(({ moduleName }) => moduleName?.includes('qvap'))]).toEqual([]);
    await expectWinds(await bundledPage(`webpack-${major}`));
  });

  test('built by esbuild', async () => {
    await esbuild.build({
      entryPoints: [entry()],
      outdir: join(folder, `esbuild-${major}`),
      bundle: true,
      minify: true,
      format: 'esm',
    });
    await expectWinds(await bundledPage(`esbuild-${major}`));
  });

  const globalMapLibre =
    major === 5
      ? { tag: '<script src="/node_modules/maplibre-gl-5/dist/maplibre-gl.js"></script>', code: '' }
      : { tag: '', code: "import * as maplibregl from '/node_modules/maplibre-gl/dist/maplibre-gl.mjs';" };

  test('from a plain script tag on another origin, with no CORS', async () => {
    const [site, cdn] = [await host(folder), await host(installed)];
    site.files.set('/tag.js', `${globalMapLibre.code} const { QvapLayer } = maplibreQvap; ${app()}`);
    site.files.set(
      '/tag.html',
      page(`${globalMapLibre.tag}<script src="${cdn.url}/dist/maplibre-qvap.js"></script>${moduleScript('/tag.js')}`),
    );
    await expectWinds(`${site.url}/tag.html`);
  });

  test('as a module on another origin', async () => {
    const [site, cdn] = [await host(folder), await host(installed, { 'access-control-allow-origin': '*' })];
    site.files.set(
      '/module.js',
      `${globalMapLibre.code} import { QvapLayer } from '${cdn.url}/dist/index.js'; ${app()}`,
    );
    site.files.set('/module.html', page(globalMapLibre.tag + moduleScript('/module.js')));
    await expectWinds(`${site.url}/module.html`);
  });

  describe('under a strict Content Security Policy', () => {
    async function strictPage(options) {
      const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:";
      const site = await host(folder, { 'content-security-policy': policy });
      const library = major === 5 ? '<script src="/node_modules/maplibre-gl-5/dist/maplibre-gl-csp.js"></script>' : '';
      const setUp =
        globalMapLibre.code || "maplibregl.setWorkerUrl('/node_modules/maplibre-gl-5/dist/maplibre-gl-csp-worker.js');";
      site.files.set(
        '/strict.js',
        `${setUp} import { QvapLayer } from '/node_modules/maplibre-qvap/dist/index.js'; ${app(options)}`,
      );
      site.files.set('/strict.html', page(library + moduleScript('/strict.js')));
      return `${site.url}/strict.html`;
    }

    test('with the worker file', async () => {
      await expectWinds(await strictPage("workerUrl: '/node_modules/maplibre-qvap/dist/worker.js'"));
    });

    test('and without it, says what to set', async () => {
      await visit(await strictPage(), (outcome) => expect(outcome).toContain('set workerUrl'));
    });
  });
});

test('importing it and making a layer on a server does not throw', () => {
  const script = `${IMPORT} import { readVolume } from 'maplibre-qvap/core'; import { readFileSync } from 'node:fs';
    console.log(new QvapLayer({ radars: ['a.h5'] }).type, (await readVolume(readFileSync('radar.h5'))).site.name);`;
  expect(run('node', ['--input-type=module', '-e', script], folder).trim()).toBe('custom Aldergrove');
});

test.each(['maplibre-gl', 'maplibre-gl-5'])('its types fit those of %s', (library) => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    types: [],
    paths: { 'maplibre-gl': [`./node_modules/${library}/dist/maplibre-gl.d.ts`] },
  };
  const source = `import type { Map } from 'maplibre-gl'; import { LegendControl, QvapLayer } from 'maplibre-qvap';
    declare const map: Map;
    const layer = new QvapLayer({ radars: ['a.h5'], minQi: 0.5 });
    map.addLayer(layer).addControl(new LegendControl({ layer }));
    layer.on('load', ({ radars }) => map.fitBounds(radars[0].bounds));
    // @ts-expect-error The types are not \`any\`.
    layer.setOptions({ symbol: 'dots' });`;
  writeFiles(folder, { 'typed.ts': source, 'types.json': JSON.stringify({ compilerOptions, files: ['typed.ts'] }) });
  expect(run('node', [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', 'types.json'], folder)).toBe('');
});

test('publint finds nothing', async () => {
  const { buffer, byteOffset, byteLength } = readFileSync(tarball);
  const { messages } = await publint({ pack: { tarball: buffer.slice(byteOffset, byteOffset + byteLength) } });
  expect(messages).toEqual([]);
});

test('without MapLibre and the parts that load on demand it weighs at most 135 kB gzipped, worker included', async () => {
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
  for (const bytes of [outputFiles[0].contents, readFileSync(join(installed, 'dist/maplibre-qvap.js'))]) {
    expect(gzipSync(bytes).length).toBeLessThanOrEqual(135_000);
  }
});

test('installing from a git URL gives a working import and command', ({ skip }) => {
  const [repository, project] = [emptyProject(), emptyProject()];
  cleanUps.push(() => [repository, project].forEach((each) => rmSync(each, { recursive: true })));
  // A repository of the files as they are now, committed or not.
  const paths = run('git', ['ls-files', '--cached', '--others', '--exclude-standard'], ROOT).trim().split('\n');
  for (const path of paths) cpSync(join(ROOT, path), join(repository, path));
  run('git', ['init', '--quiet'], repository);
  run('git', ['add', '.'], repository);
  run('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--quiet', '-m', 'All'], repository);

  try {
    install(project, `git+${pathToFileURL(repository).href}`);
  } catch (error) {
    skip(error.message.includes('ENOTCACHED'), "npm's cache lacks the build tools; run `npm ci` first");
    throw error;
  }
  writeFiles(project, { 'radar.h5': radarFile });
  expect(
    run('node', ['--input-type=module', '-e', `${IMPORT} console.log(new QvapLayer().type)`], project).trim(),
  ).toBe('custom');
  expect(run('npx', ['--offline', 'qvap', 'info', 'radar.h5'], project)).toContain('Aldergrove');
}, 600_000);
