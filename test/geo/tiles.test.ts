import { expect, test } from 'vitest';
import { radarMasks } from '../../src/geo/masks/masks.js';
import { terrainFromTiles } from '../../src/geo/terrain/tiles.js';
import { demTile } from '../support/dem-tiles.js';
import { holds, ofKind, placeFrom, radarAt } from './radars.js';

const slope = (longitude, latitude) => 3000 * (longitude - 11) + 1000 * (latitude - 45);
const longitudes = Float64Array.from({ length: 200 }, (_, index) => 11.1 + 0.0015 * index);
const places = { longitudes, latitudes: longitudes.map((longitude) => longitude + 33.85), spacing: 250 };

function source(makeTile, options = {}) {
  const log = { tiles: [], mostAtOnce: 0 };
  let atOnce = 0;
  const load = async (z, x, y) => {
    log.tiles.push([z, x, y]);
    log.mostAtOnce = Math.max(log.mostAtOnce, ++atOnce);
    await new Promise(setImmediate);
    atOnce--;
    return makeTile([z, x, y]);
  };
  return {
    log,
    terrain: terrainFromTiles({ name: 'tiles', minzoom: 0, maxzoom: 15, tileSize: 256, load, ...options }),
  };
}

test.each([
  [{ encoding: 'terrarium' }, { encoding: 'terrarium' }],
  [{ encoding: 'mapbox' }, { encoding: 'mapbox' }],
  [{ encoding: 'terrarium' }, {}],
  [{ encoding: 'mapbox', size: 512 }, {}],
  [{ size: 512, border: 1 }, { tileSize: 512 }],
])('tiles made as %o and opened as %o give their heights, across their edges too', async (made, opened) => {
  const { terrain, log } = source((tile) => demTile(tile, slope, made), opened);
  const { heights } = await terrain.heightsAt(places, {});
  const misses = heights.map((height, place) => Math.abs(height - slope(longitudes[place], places.latitudes[place])));
  expect(Math.max(...misses)).toBeLessThan(0.1);
  expect(log.tiles.length).toBeGreaterThan(1);
});

test('the zoom follows the spacing, up to maxzoom', async () => {
  const zoomFor = async (spacing, options) => {
    const { terrain, log } = source(() => undefined, options);
    await terrain.heightsAt({ ...places, spacing }, {});
    return log.tiles[0][0];
  };
  expect([await zoomFor(250), await zoomFor(1000), await zoomFor(250, { maxzoom: 5 })]).toEqual([9, 7, 5]);
});

test('an absent tile takes its heights from the nearest tile above it', async () => {
  const { terrain, log } = source((tile) => (tile[0] <= 7 || tile[1] % 4 === 0 ? demTile(tile, slope) : undefined));
  const { heights } = await terrain.heightsAt(places, {});
  const misses = heights.map((height, place) => Math.abs(height - slope(longitudes[place], places.latitudes[place])));
  // The ground rises 33 m across a pixel of zoom 7, and a tile's outermost half pixel is level.
  expect(Math.max(...misses)).toBeLessThan(17);
  expect(misses.toSorted()[100]).toBeLessThan(0.1);
  expect(new Set(log.tiles.map(([z]) => z))).toEqual(new Set([9, 8, 7]));
  expect(new Set(log.tiles.map(String)).size).toBe(log.tiles.length);
});

test('a radar on 180° reads a bounded number of tiles, each once, and is blocked beyond the seam', async () => {
  const radar = radarAt(179.9, -17, { km: 120 });
  const { terrain, log } = source((tile) => demTile(tile, (longitude) => (longitude < 0 ? 2000 : -4000)));
  const masks = await radarMasks([radar], { terrain });
  const [shadow] = ofKind(masks, 'blockage');
  expect([90, 270].map((azimuth) => holds(shadow, placeFrom(radar, azimuth, 50)))).toEqual([true, false]);
  expect(masks.warnings).toEqual([]);
  expect(new Set(log.tiles.map(String)).size).toBe(log.tiles.length);
  expect(log.tiles.length).toBeLessThanOrEqual(3 * 36);
  expect(log.mostAtOnce).toBe(6);
});

const fail = () => Promise.reject(new DOMException('slow', 'TimeoutError'));

test.each([
  ['absent tiles', () => undefined, {}, /around Radar\. /, 60],
  ['transparent tiles', (tile) => demTile(tile, () => NaN), {}, /around Radar\. /, 36],
  ['a source that hangs', fail, {}, /\(tiles failed: slow\)/, 11],
  ['the wrong encoding', (tile) => demTile(tile, () => 5), { encoding: 'mapbox' }, /not mapbox heights/, 36],
  ['too great a minzoom', fail, { minzoom: 14 }, /needs more than 36 tiles/, 0],
])('%s: a warning, and few requests', async (_, makeTile, options, reason, mostRequests) => {
  const { terrain, log } = source(makeTile, options);
  const { warnings } = await radarMasks([radarAt(10, 45, { km: 30 })], { terrain });
  expect(warnings).toEqual([expect.stringMatching(/^tiles has no heights for 100% of the ground/)]);
  expect(warnings[0]).toMatch(reason);
  expect(log.tiles.length).toBeLessThanOrEqual(mostRequests);
});

test('an aborted job stops asking for tiles', async () => {
  const controller = new AbortController();
  const { terrain, log } = source(() => controller.abort());
  await expect(radarMasks([radarAt(10, 45)], { terrain, signal: controller.signal })).rejects.toThrow(/abort/);
  expect(log.tiles.length).toBeLessThanOrEqual(6);
});
