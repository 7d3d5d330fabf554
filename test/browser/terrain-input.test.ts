import { resolve } from 'node:path';
import { build } from 'esbuild';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/chromium.js';
import { demTile } from '../support/dem-tiles.js';
import { geoTiffFile } from '../support/geotiff-file.js';
import { serve } from '../support/server.js';

// The place lies in tile 2/2/1. Every bit of its height must survive.
const HEIGHT = 1234.5;
const WORKER = `
  import { downloader } from '../../src/worker/network/download.js';
  import { openTerrain } from '../../src/worker/terrain/terrain.js';
  const download = downloader({ prepare: async (url) => ({ url }) }, 100);
  onmessage = async ({ data: { input, hasVideoFrame } }) => {
    if (!hasVideoFrame) self.VideoFrame = undefined;
    const places = { longitudes: Float64Array.of(10.5), latitudes: Float64Array.of(45.5), spacing: 100 };
    const result = await openTerrain(input, download).then((terrain) => terrain.heightsAt(places, {})).catch((error) => error);
    postMessage({ height: result.heights?.[0], problem: result.problem, error: result.message });
  };`;

let browser, server, page;

function png(encoding) {
  const { size, rgba } = demTile([2, 2, 1], () => HEIGHT, { encoding });
  // A decoder that honoured this gamma would change the colours.
  return PNG.sync.write({ width: size, height: size, data: Buffer.from(rgba), gamma: 1 });
}

beforeAll(async () => {
  [browser, server] = await Promise.all([launchBrowser(), serve(resolve(import.meta.dirname, '../../dist'))]);
  const stdin = { contents: WORKER, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false });
  server.files.set('/worker.js', outputFiles[0].text).set('/page.html', '<!doctype html>');
  server.files.set('/terrarium/2/2/1.png', png('terrarium')).set('/mapbox/2/2/1.png', png('mapbox'));
  page = await browser.newPage();
  await page.goto(`${server.url}/page.html`);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

function ask(input, hasVideoFrame = true) {
  return page.evaluate(
    (message) =>
      new Promise((answer, fail) => {
        const worker = new Worker('/worker.js');
        worker.onmessage = ({ data }) => (worker.terminate(), answer(data));
        worker.onerror = fail;
        worker.postMessage(message);
      }),
    { input, hasVideoFrame },
  );
}

const tilesIn = (folder, type = 'png') => ({ tiles: [`${server.url}/${folder}/{z}/{x}/{y}.${type}`], maxzoom: 2 });

test.each([true, false])('PNG and WebP tiles decode exactly (VideoFrame: %s)', async (hasVideoFrame) => {
  const webp = await page.evaluate(
    async (rgba) => {
      const canvas = new OffscreenCanvas(256, 256);
      canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(rgba), 256), 0, 0);
      return new Uint8Array(await (await canvas.convertToBlob({ type: 'image/webp', quality: 1 })).arrayBuffer());
    },
    demTile([2, 2, 1], () => HEIGHT).rgba,
  );
  expect(Buffer.from(webp).toString('latin1', 8, 12)).toBe('WEBP');
  server.files.set('/terrarium/2/2/1.webp', webp);
  for (const input of [tilesIn('terrarium'), tilesIn('mapbox'), tilesIn('terrarium', 'webp')]) {
    expect(await ask(input, hasVideoFrame)).toEqual({ height: HEIGHT });
  }
});

test('a TileJSON gives relative tiles, their zooms and their scheme', async () => {
  server.files.set('/dem/2/2/2.png', png('mapbox'));
  server.files.set('/dem/tiles.json', JSON.stringify({ tiles: ['{z}/{x}/{y}.png'], maxzoom: 2, scheme: 'tms' }));
  expect(await ask({ url: `${server.url}/dem/tiles.json`, maxzoom: undefined })).toEqual({ height: HEIGHT });
});

test('a GeoTIFF comes from a URL or from bytes', async () => {
  const geotiff = geoTiffFile({ bounds: [10, 45, 11, 46], heightAt: () => HEIGHT, type: Float32Array });
  server.files.set('/dem.tif', geotiff);
  expect([await ask({ geotiff }), await ask({ geotiff: `${server.url}/dem.tif` })]).toEqual([
    { height: HEIGHT },
    { height: HEIGHT },
  ]);
});

test('absent and failed tiles give no height', async () => {
  server.files.set('/busy/2/2/1.png', (response) => response.writeHead(503).end()).set('/text/2/2/1.png', 'Sign in');
  expect(await ask(tilesIn('absent'))).toEqual({ height: NaN });
  expect(await ask(tilesIn('busy'))).toEqual({ height: NaN, problem: 'tiles failed: the server answered 503' });
  expect(await ask(tilesIn('text'))).toEqual({ height: NaN, problem: expect.stringContaining('tiles failed') });
});

test('bad input names the cause', async () => {
  const errorOf = async (input) => (await ask(input)).error;
  expect(await errorOf({ geotiff: `${server.url}/gone.tif` })).toBe('gone.tif: the server answered 404');
  expect(await errorOf({ url: `${server.url}/page.html` })).toBe('page.html: is not a TileJSON with a list of tiles');
  expect(await errorOf({ tiles: [`${server.url}/tile.png`] })).toMatch(/\{z\}, \{x\} and \{y\}/);
  expect(await errorOf({ ...tilesIn('mapbox'), encoding: 'custom' })).toMatch(/terrarium or mapbox, not custom/);
});
