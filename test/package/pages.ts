// The small pages of a web developer's project, and what they must show.
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ALDERGROVE } from '../../src/radar/presets.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { pixelsOf } from '../browser/harness.js';
import { shapesIn, turnBetween } from '../browser/shapes.js';
import { launchBrowser } from '../support/chromium.js';
import { buildOdim } from '../support/odim-file.js';
import { serve } from '../support/server.js';
import { run } from './consumer.js';

/** One sweep of Aldergrove, in a wind from the south-west, not marked as simulated. */
export function radarFile() {
  const radar = { ...ALDERGROVE, sweeps: ALDERGROVE.sweeps.slice(0, 1) };
  return buildOdim({ ...simulateVolume({ flow: 'uniform', radar, noise: 0.5, time: Date.now() }), simulated: false });
}

export const page = (scripts) => `<!doctype html><link rel="icon" href="data:,"><div id="map"></div>${scripts}`;
export const moduleScript = (source) => `<script type="module" src="${source}"></script>`;
export const app = (options = "radars: ['/radar.h5']") => `
  Object.assign(document.getElementById('map').style, { width: '640px', height: '480px' });
  const style = { version: 8, sources: {}, layers: [{ id: 'sea', type: 'background', paint: { 'background-color': '#fff' } }] };
  const map = new maplibregl.Map({ container: 'map', style, center: [-122.5, 49], zoom: 8, canvasContextAttributes: { preserveDrawingBuffer: true } });
  const winds = new QvapLayer({ ${options} });
  map.on('load', () => map.addLayer(winds));
  winds.on('load', () => map.once('idle', () => (window.outcome = 'drawn')).triggerRepaint());
  winds.on('error', ({ error }) => (window.outcome = error.message));
  window.map = map;`;

export const UNBUNDLED_MAPLIBRE = "import * as maplibregl from '/node_modules/maplibre-gl/dist/maplibre-gl.mjs';";
export const UNBUNDLED_LAYER = "import { QvapLayer } from '/node_modules/maplibre-qvap/dist/index.js';";

/** Serves a folder until the test ends. */
export async function host(root, headers) {
  const server = await serve(root, headers);
  onTestFinished(server.close);
  return server;
}

export const windArrows = (pixels, background) =>
  shapesIn(pixels, background).filter(({ heading }) => turnBetween(heading, 45) < 8);

/** examples/plain/winds.html opens on a simulation, and then shows a file. */
export async function expectPlainViewer(tab) {
  await tab.locator('.qvap-legend', { hasText: 'Simulated' }).waitFor();
  const buffer = Buffer.from(await radarFile());
  await tab.getByLabel('Radar files').setInputFiles({ name: 'radar.h5', mimeType: 'application/x-hdf5', buffer });
  await tab.locator('.qvap-legend', { hasNotText: 'Simulated' }).waitFor();
  const arrows = async () => windArrows(PNG.sync.read(await tab.screenshot()), [247, 246, 242]).length;
  await expect.poll(arrows, { timeout: 120_000, interval: 500 }).toBeGreaterThan(40);
}

export function usePages() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  /** A tab until the test ends. An uncaught error in it fails the test. */
  async function visit(url) {
    const tab = await browser.newPage({ viewport: { width: 800, height: 600 } });
    const errors = [];
    tab.setDefaultTimeout(120_000);
    tab.on('pageerror', (error) => (errors.push(error.message), tab.close()));
    onTestFinished(() => tab.close().then(() => expect(errors).toEqual([])));
    await tab.goto(url);
    return tab;
  }

  const outcomeOf = async (tab) => (await tab.waitForFunction(() => window.outcome)).jsonValue();

  async function expectWinds(url) {
    const tab = await visit(url);
    expect(await outcomeOf(tab)).toBe('drawn');
    expect(windArrows(await pixelsOf(tab)).length).toBeGreaterThan(100);
    await tab.close();
  }

  /** A project's own copy of the layer draws what its own copy of the command publishes. */
  async function expectPublishing(folder) {
    run('npx', ['--offline', 'qvap', 'publish', 'radar.h5', '-o', 'winds'], folder);
    await expectWinds(await unbundledPage(folder, "published: '/winds/index.json'"));
  }

  return { visit, outcomeOf, expectWinds, expectPublishing };
}

export async function unbundledPage(folder, options) {
  const site = await host(folder);
  site.files.set('/app.js', UNBUNDLED_MAPLIBRE + UNBUNDLED_LAYER + app(options));
  site.files.set('/app.html', page(moduleScript('/app.js')));
  return `${site.url}/app.html`;
}
