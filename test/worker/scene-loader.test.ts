import { beforeAll, expect, test } from 'vitest';
import { ALDERGROVE, VICTORIA, QvapError, simulateVolume } from '../../src/core.js';
import { PublishedLoader } from '../../src/worker/published/published-loader.js';
import { guessOwners } from '../../src/worker/radars/placing.js';
import { SceneLoader } from '../../src/worker/radars/scene-loader.js';
import { gateSurfaces, windSurfaces } from '../../src/worker/surfaces.js';
import { buildIris } from '../support/iris-file.js';
import { publishedFiles } from '../support/published-folder.js';

const azimuths = Float32Array.from({ length: 180 }, (_, ray) => 2 * ray + 1);
function volumeOf({ site }, { minute = 0, elevations = [0.5, 12], flow = () => ({ u: 7, v: 7 }) } = {}) {
  const sweeps = elevations.map((elevation) => ({ elevation, azimuths, gates: 50, firstGate: 500, gateSpacing: 1000 }));
  return simulateVolume({
    flow,
    radar: { site, sweeps },
    noise: 0.3,
    gaps: false,
    nyquist: 30,
    time: Date.UTC(2001, 0, 1, 0, minute),
  });
}

const files = {};
beforeAll(async () => {
  files.a0 = await buildIris(volumeOf(ALDERGROVE));
  files.a20 = await buildIris(volumeOf(ALDERGROVE, { minute: 20 }));
  files.v0 = await buildIris(volumeOf(VICTORIA));
  files.steep = await buildIris(volumeOf(VICTORIA, { elevations: [20] }));
});

/** Gives a function that loads entries: a list of loose files by name, or anything that the page could post. */
function loading() {
  const requests = [];
  const download = async (url) => {
    if (files[url]) return { name: url, bytes: files[url] };
    throw new QvapError('network', 'the server answered 404', url, 404);
  };
  const loader = new SceneLoader(download, async (key) => requests[key]);
  const posted = (entry) => (Array.isArray(entry) ? { files: entry.map((url) => ({ url })), areLoose: true } : entry);
  const load = async (entries, retrieval = {}) => {
    const radarsKey = requests.push(entries.map(posted)) - 1;
    const errors = [];
    const request = { radarsKey, retrievalKey: radarsKey, terrainKey: 0, retrieval, cacheSize: 0 };
    const scene = await loader.load(request, { onError: ({ message }) => errors.push(message) });
    const radars = scene.summary.radars.map(({ index, site }) => `${index} ${site.name}`);
    return { scene, errors, radars, reading: loader.shown.at(-1).reading };
  };
  return load;
}

test('steep sweeps reach the retrieval, and are not listed among those with winds', async () => {
  const { scene } = await loading()([['a0']]);
  expect(scene.retrieved.winds.measured[0].sweeps.at(-1).elevation).toBeCloseTo(12, 1);
  expect(scene.summary.radars[0].sweeps).toHaveLength(1);
});

test('another time of a radar is kept as evidence: from the same files, or from the scene before', async () => {
  const minutes = ({ reading }) =>
    reading.radars.map(({ previous }) => previous && new Date(previous.sweeps[0].time).getUTCMinutes());
  expect(minutes(await loading()([['a20', 'a0', 'v0']]))).toEqual([0, undefined]);
  const load = loading();
  await load([['a0', 'v0']]);
  expect(minutes(await load([['a20', 'v0']]))).toEqual([0, undefined]);
});

test('each kind of failure keeps its index free', async () => {
  const { radars, errors, scene } = await loading()([
    { files: [{ url: 'gone' }, { url: 'lost' }] },
    { simulation: { flow: 'no such flow' } },
    ['steep', 'absent', 'a0'],
  ]);
  expect(radars).toEqual(['4 Aldergrove']);
  expect(errors).toHaveLength(5);
  const failed = scene.summary.warningDetails.filter(({ code }) => code === 'radar-failed');
  expect(failed.map(({ radar }) => radar)).toEqual([0, 0, 1, 3, 2]);
});

test('a radar that lacks one of its listed files shows the rest, with a warning', async () => {
  const { radars, scene } = await loading()([{ files: [{ url: 'a0' }, { url: 'gone' }] }, ['v0']]);
  expect(radars).toEqual(['0 Aldergrove', '1 Victoria']);
  expect(scene.summary.warningDetails[0]).toMatchObject({
    code: 'file',
    radar: 0,
    message: expect.stringContaining('lacks a file: gone'),
  });
});

test.each([
  ['one file for each radar', { ktlx: 0, ktly: undefined, cdv: 1 }, [0, 2, 1]],
  ['a scan of a radar in several files', { 'aa-1': 0, 'aa-2': undefined, 'aa-3': 0, 'bb-1': 1 }, [0, 0, 0, 1]],
  [
    'all the scans of a radar',
    { 'aa-1': 0, 'aa-2': 0, 'bb-1': undefined, 'bb-2': undefined, 'cc-1': 1 },
    [0, 0, 2, 2, 1],
  ],
  ['names that do not tell radars apart', { s1: 0, s2: 0, s3: undefined, s4: 1 }, [0, 0, 2, 1]],
])('the radar of a failed loose file is guessed from %s', (_, owners, expected) => {
  const given = Object.entries(owners).map(([path, owner]) => ({ path, owner }));
  expect(guessOwners(given, 2)).toEqual(expected);
});

test("an analysis is sliced in cells under a kilometre that hold its own winds, and a slice's fields can be drawn", async () => {
  const flow = ({ latitude }) => ({ u: 10 + 20 * (latitude - 49), v: 0 });
  const volume = volumeOf(ALDERGROVE, { elevations: [0.5, 1.5, 3], flow });
  const { scene } = await loading()([{ volume }], { method: 'analysis' });
  const [[{ grid, fields, height }]] = await windSurfaces(scene, { sweep: 0, height: 1000 });
  expect([height, grid.azimuths.length]).toEqual([1000, 720]);
  expect(grid.gateSpacing).toBeLessThanOrEqual(500);
  const { longitude, latitude } = ALDERGROVE.site;
  const north = scene.retrieved.winds.at(
    longitude,
    latitude + (grid.firstGate + 60 * grid.gateSpacing) / 111_200,
    1000,
  );
  expect(fields.u[60]).toBeCloseTo(north.u, 1);
  const [[speeds]] = await gateSurfaces(scene, { sweep: 0, height: 1000 }, 'speed');
  expect(speeds.values[60]).toBeCloseTo(Math.hypot(fields.u[60], fields.v[60]), 4);
  await expect(gateSurfaces(scene, { sweep: 0, height: 1000 }, 'velocity')).rejects.toThrow('has no slice');
});

test('divergence reaches sweeps, slices and the gates of both, and is the same once published', async () => {
  const { longitude, latitude } = ALDERGROVE.site;
  // Air that spreads from the radar at 4e-4 per second along each axis.
  const flow = (place) => ({
    u: 5 + 4e-4 * 73_000 * (place.longitude - longitude),
    v: 4e-4 * 111_200 * (place.latitude - latitude),
  });
  const volume = volumeOf(ALDERGROVE, { elevations: [0.5, 1.5, 3], flow });
  const { scene } = await loading()([{ volume }], { method: 'analysis' });
  const folder = await publishedFiles(scene.retrieved.winds);
  const download = async (url) => ({ name: url, bytes: folder.get(url) });
  const request = { poll: 0, views: [], maxAge: Infinity, cacheSize: Infinity };
  const published = await new PublishedLoader('index.json', download, expect.fail).load(request);

  const middle = (values) => values.filter(Number.isFinite).sort()[values.filter(Number.isFinite).length >> 1];
  for (const selection of [{ sweep: 1 }, { sweep: 0, height: 1000 }]) {
    const [[{ fields }]] = await windSurfaces(scene, selection);
    expect(middle(fields.divergence)).toBeGreaterThan(4e-4);
    expect(middle(fields.divergence)).toBeLessThan(12e-4);
    for (const each of [scene, published]) {
      const [[{ values }]] = await gateSurfaces(each, selection, 'divergence');
      expect(Math.abs(middle(values) - middle(fields.divergence))).toBeLessThan(1e-4);
    }
  }
});
