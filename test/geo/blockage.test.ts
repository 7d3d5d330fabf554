import { expect, test, vi } from 'vitest';
import { removeBlockedGates } from '../../src/clean/blocked.js';
import { beamHeight } from '../../src/geo/beam.js';
import { locator } from '../../src/geo/locate.js';
import { radarMasks } from '../../src/geo/masks/masks.js';
import { shareUnder, sweepBlockage } from '../../src/geo/terrain/blockage.js';
import { terrainFromGeoTiff } from '../../src/geo/terrain/geotiff.js';
import { memo } from '../../src/geo/terrain/memo.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { builtTerrain, radarAt } from './radars.js';

const radar = radarAt(10, 45, { km: 60, elevations: [1] });
const { site } = radar;
const [grid] = radar.sweeps;
const volume = { site, sweeps: [{ ...grid, time: 0, velocity: new Float32Array(360 * 60).fill(5) }] };
const locate = locator(site);

/** A ridge from 20 to 21 km in the north-east, whose top is `rise` beam radii above the beam's centre. */
function ridge(rise) {
  const top = beamHeight(100, 1, 20_000) + rise * 20_000 * (Math.PI / 360);
  return builtTerrain((longitude, latitude) => {
    const { azimuth, distance } = locate(longitude, latitude);
    return azimuth < 90 && distance > 20_000 && distance < 21_000 ? top : 0;
  });
}

test('the share of a disc under a line', () => {
  expect([-2, -1, 0, 1, 2].map(shareUnder)).toEqual([0, 0, 0.5, 1, 1]);
  expect(shareUnder(-0.5)).toBeCloseTo(1 / 3 - Math.sqrt(3) / (4 * Math.PI), 10);
});

test.each([
  [-0.5, 0.2],
  [0, 0.5],
  [3, 1],
])('a ridge %d radii above the beam blocks %d of it from there on', async (rise, share) => {
  const { fraction } = await sweepBlockage(ridge(rise), site, grid);
  expect(fraction[45 * 60 + 19]).toBe(0);
  expect(Math.abs(fraction[45 * 60 + 20] - share)).toBeLessThan(0.01);
  expect(fraction[45 * 60 + 59]).toBe(fraction[45 * 60 + 20]);
  expect(fraction[90 * 60 + 59]).toBe(0);
});

test('the sea blocks at its surface, however deep', async () => {
  const dipping = { ...grid, elevation: -0.3 };
  const [deep, level] = await Promise.all(
    [-3000, 0].map((depth) =>
      sweepBlockage(
        builtTerrain(() => depth),
        site,
        dipping,
      ),
    ),
  );
  expect(level.fraction[59]).toBeGreaterThan(0.4);
  expect(deep.fraction).toEqual(level.fraction);
});

test('a radar on land below sea level is not drowned', async () => {
  const { fraction } = await sweepBlockage(
    builtTerrain(() => -28),
    { ...site, altitude: -5 },
    grid,
  );
  expect(fraction[59]).toBe(0);
});

test('blocked gates lose their velocity, up to maxBlockage, and the input keeps its own', async () => {
  const terrain = ridge(0.3);
  const blanks = ({ sweeps }) => sweeps[0].velocity.filter(Number.isNaN).length;
  const result = await removeBlockedGates(volume, terrain);
  expect([blanks(result.volume), blanks(volume), result.warnings]).toEqual([90 * 40, 0, []]);
  expect(blanks((await removeBlockedGates(volume, terrain, { maxBlockage: 0.8 })).volume)).toBe(0);
  await expect(removeBlockedGates(volume, terrain, { maxBlockage: 50 })).rejects.toThrow(/maxBlockage must be/);
});

test('missing ground and a buried antenna are warned of', async () => {
  const halfKnown = builtTerrain((longitude) => (longitude > 10 ? NaN : 0));
  expect((await removeBlockedGates(volume, halfKnown)).warnings).toEqual([
    expect.stringMatching(/^built has no heights for (49|50)% of the ground around Radar/),
  ]);
  expect((await radarMasks([radar], { terrain: builtTerrain(() => 140) })).warnings).toEqual([
    expect.stringContaining('40 m above the antenna of Radar'),
  ]);
});

test('masks, retrieval and later volumes read the ground once', async () => {
  const terrain = ridge(1);
  await Promise.all([radarMasks([radar], { terrain }), removeBlockedGates(volume, terrain)]);
  await sweepBlockage(terrain, site, {
    ...grid,
    elevation: 1.02,
    azimuths: grid.azimuths.map((azimuth) => azimuth + 0.1),
  });
  expect(terrain.calls).toBe(2); // One for each ring, to 32 and 64 km.
  expect(await sweepBlockage(terrain, { ...site }, structuredClone(grid))).toBe(
    await sweepBlockage(terrain, site, grid),
  );
});

test('the cache drops the least recently used, retries problems, and outlives an aborted job', async () => {
  const recall = memo(2, (value) => ({ bytes: 1, problem: value === 'down' ? 'down' : undefined }));
  const get = (key, value) => recall(key, async () => value);
  for (const key of 'abac') await get(key, 'first');
  expect([await get('a', 'second'), await get('b', 'second')]).toEqual(['first', 'second']);

  await get('d', 'down');
  expect(await get('d', 'up')).toBe('down');
  vi.setSystemTime(Date.now() + 61_000);
  expect(await get('d', 'up')).toBe('up');
  vi.useRealTimers();

  const jobs = await Promise.allSettled([recall('e', () => Promise.reject(new Error('aborted'))), get('e', 'mine')]);
  expect(jobs).toMatchObject([{ status: 'rejected' }, { value: 'mine' }]);
});

describeReal('blockage on the terrain of British Columbia', () => {
  let terrain;
  // Means by quadrant, NE to NW, at 112 km, as wradlib gives them.
  test.each([
    [ALDERGROVE, 0, [0.96, 0.87, 0.06, 0.58]],
    [ALDERGROVE, 1, [0.33, 0.43, 0.0, 0.09]],
    [VICTORIA, 0, [0.67, 0.41, 0.97, 0.81]],
    [VICTORIA, 1, [0.07, 0.02, 0.26, 0.57]],
  ])('matches the reference (%#)', async (preset, sweep, expected) => {
    terrain ??= await terrainFromGeoTiff(realBytes('terrain/british-columbia.tif'));
    const { fraction, unknown } = await sweepBlockage(terrain, preset.site, preset.sweeps[sweep]);
    const means = [0, 0, 0, 0];
    for (let ray = 0; ray < 720; ray++) means[Math.floor(ray / 180)] += fraction[ray * 224 + 223] / 180;
    means.forEach((mean, quadrant) => expect(Math.abs(mean - expected[quadrant])).toBeLessThan(0.02));
    expect(unknown).toBe(0);
  });
});
