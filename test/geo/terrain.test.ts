import fc from 'fast-check';
import proj4 from 'proj4';
import { describe, expect, test } from 'vitest';
import { terrainFromGeoTiff } from '../../src/geo/terrain/geotiff.js';
import { QvapError } from '../../src/radar/errors.js';
import { geoTiffFile } from '../support/geotiff-file.js';

async function heightsAt(bytes, places, spacing = 100) {
  const terrain = await terrainFromGeoTiff(bytes, 'dem.tif');
  const [longitudes, latitudes] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  return [...(await terrain.heightsAt({ longitudes, latitudes, spacing }, {})).heights];
}

const bounds = [10, 45, 11, 46];
const slope = (longitude, latitude) => 3000 * (longitude - 10) + 1000 * (latitude - 45);
const PLACES = Array.from({ length: 300 }, (_, index) => [10.05 + 0.003 * index, 45.05 + ((0.37 * index) % 0.9)]);
const worstMiss = (heights) => Math.max(...heights.map((height, index) => Math.abs(height - slope(...PLACES[index]))));

describe('a GeoTIFF', () => {
  test.each([
    ['strips', {}],
    ['tiles', { tileSize: 16 }],
    ['pixels that are points', { pixelIsPoint: true }],
    ['heights in feet', { feet: true, heightAt: (...place) => slope(...place) / 0.3048 }],
  ])('of %s gives bilinear heights', async (_, options) => {
    const file = geoTiffFile({ bounds, heightAt: slope, type: Float32Array, ...options });
    expect(worstMiss(await heightsAt(file, PLACES))).toBeLessThan(0.01);
  });

  test('with a scale and an offset is scaled', async () => {
    const items =
      '<Item name="OFFSET" sample="0" role="offset">-100</Item><Item name="SCALE" sample="0" role="scale">0.1</Item>';
    const tags = [[42112, 2, [...Buffer.from(`<GDALMetadata>${items}</GDALMetadata>\0`)]]];
    expect(await heightsAt(geoTiffFile({ bounds, heightAt: () => 5000, tags }), [[10.5, 45.5]])).toEqual([400]);
  });

  test.each([3857, 32632, 32633, 32732])('in EPSG:%d is placed as proj4 places it', async (epsg) => {
    const { forward, inverse } = proj4(`EPSG:${epsg}`);
    const [x, y] = forward([10.5, 45.5]);
    const around = [x - 1e5, y - 1e5, x + 1e5, y + 1e5];
    const file = geoTiffFile({
      epsg,
      bounds: around,
      type: Float32Array,
      heightAt: (...place) => slope(...inverse(place)),
    });
    expect(worstMiss(await heightsAt(file, PLACES))).toBeLessThan(0.1);
  });

  test('may run past 180°', async () => {
    const file = geoTiffFile({ bounds: [179, 0, 181, 1], heightAt: (longitude) => (longitude > 180 ? 7 : 3) });
    expect(
      await heightsAt(
        file,
        [179.5, -179.5].map((longitude) => [longitude, 0.5]),
      ),
    ).toEqual([3, 7]);
  });

  test.each([
    [Int16Array, 0, 0],
    [Int16Array, -32_768, undefined],
    [Int16Array, -9999, undefined],
    [Float32Array, -999.9, -999.9],
    [Float32Array, NaN, 'nan'],
  ])('has no height outside itself or in a void (%#)', async (type, stored, noData) => {
    const file = geoTiffFile({ bounds, type, noData, heightAt: (longitude) => (longitude > 10.5 ? stored : 20) });
    const places = [9.9, 10.001, 10.499, 10.7].map((longitude) => [longitude, 45.5]);
    expect(await heightsAt(file, places)).toEqual([NaN, 20, 20, NaN]);
  });

  test('has no height in a tile that a sparse file leaves out', async () => {
    const sparse = { tileSize: 256, type: Float32Array, noData: 'nan', tags: [[325, 4, [0]]] };
    expect(await heightsAt(geoTiffFile({ bounds, heightAt: slope, ...sparse }), [[10.5, 45.5]])).toEqual([NaN]);
  });

  test('is read from an overview when that is fine enough', async () => {
    const file = geoTiffFile({ bounds, heightAt: () => 1, overviewAt: () => 2 });
    const read = (spacing) => heightsAt(file, [[10.5, 45.5]], spacing);
    expect([await read(1000), await read(5000)]).toEqual([[1], [2]]);
  });

  test('is unpacked only where heights are wanted', async () => {
    const file = geoTiffFile({ bounds, heightAt: () => 5, tileSize: 16 }).fill(0xff, 8, 20);
    expect(await heightsAt(file, [[10.5, 45.5]])).toEqual([5]);
    await expect(heightsAt(file, [[10.01, 45.99]])).rejects.toThrow(/^dem.tif: the GeoTIFF cannot be read/);
  });
});

describe('bad terrain', () => {
  const flat = { bounds, heightAt: () => 0, width: 32, height: 32 };
  const huge = [256, 257, 278].map((tag) => [tag, 4, [100_000]]);

  test.each([
    ['empty-file', /is empty/, new Uint8Array(0)],
    ['unknown-format', /is not a GeoTIFF/, new TextEncoder().encode('<html>Not found</html>')],
    ['unsupported-format', /plain TIFF/, geoTiffFile({ ...flat, epsg: null })],
    ['unsupported-format', /EPSG:3005.*gdalwarp/, geoTiffFile({ ...flat, epsg: 3005 })],
    ['unsupported-format', /colour picture/, geoTiffFile({ ...flat, type: Uint8Array, bands: 3 })],
    ['over-limit', /67,108,864 pixels in one strip/, geoTiffFile({ ...flat, tags: huge })],
    ['damaged-file', /cut off/, geoTiffFile({ ...flat, tags: [[279, 4, [30, 5000]]] })],
  ])('is refused as %s: %s', async (code, message, bytes) => {
    const error = await terrainFromGeoTiff(bytes, 'dem.tif').catch((thrown) => thrown);
    expect(error).toMatchObject({ code, file: 'dem.tif', message: expect.stringMatching(message) });
  });

  test('cut or corrupted ends in heights or our own error', async () => {
    const whole = geoTiffFile({ ...flat, heightAt: slope, noData: -1 });
    const offsets = fc.noBias(fc.nat(whole.length - 1));
    const property = fc.asyncProperty(offsets, fc.option(fc.nat(255)), async (offset, byte) => {
      const bytes = byte === null ? whole.slice(0, offset) : whole.with(whole.length - 1 - (offset % 400), byte);
      const outcome = await heightsAt(bytes, PLACES).catch((error) => error);
      expect(outcome instanceof QvapError || outcome.length === PLACES.length).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
