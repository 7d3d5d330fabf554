import { beforeAll, describe, expect, test } from 'vitest';
import { ALDERGROVE, VICTORIA, compareRadars, readVolume, simulateVolume } from '../../src/core.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { buildIris } from '../support/iris-file.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { buildOdim } from '../support/odim-file.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { pixelsOf, useBrowser } from './harness.js';
import { shapesIn, turnBetween } from './shapes.js';

const { open, host, requests } = useBrowser();

const azimuths = Float32Array.from({ length: 360 }, (_, ray) => ray + 0.5);
const small = ({ site }) => ({
  site,
  sweeps: [0.5, 1.5].map((elevation) => ({ elevation, azimuths, gates: 100, firstGate: 500, gateSpacing: 1000 })),
});
const volumeOf = (radar, [u, v] = [7, 7], time = Date.UTC(2001, 10, 15)) =>
  simulateVolume({ flow: () => ({ u, v }), radar: small(radar), noise: 0.3, nyquist: 30, time });

beforeAll(async () => {
  host('/aldergrove.h5', await buildOdim(volumeOf(ALDERGROVE)));
  host('/victoria.h5', await buildOdim(volumeOf(VICTORIA)));
  host('/north.h5', await buildOdim(volumeOf(ALDERGROVE, [0, -10])));
});

async function start(options = { radars: ['/aldergrove.h5'] }) {
  const page = await open();
  await page.evaluate(async (given) => {
    window.map = await addMap({ center: [-122.5, 49], zoom: 8.5 });
    window.winds = new qvap.QvapLayer({ masks: false, ...given });
    window.source = winds.getSource();
    window.events = [];
    for (const type of ['load', 'progress', 'error']) winds.on(type, (event) => events.push({ type, ...event }));
    window.errors = () => events.filter(({ error }) => error).map(({ error }) => `${error.code} ${error.message}`);
    await show(map, winds);
  }, options);
  return page;
}

async function expectHeading(page, heading) {
  await page.evaluate(() => settle(map));
  const arrows = shapesIn(await pixelsOf(page));
  expect(arrows.length).toBeGreaterThan(100);
  expect(arrows.filter((arrow) => turnBetween(arrow.heading, heading) > 10).length).toBeLessThan(0.03 * arrows.length);
}

test.each([
  ['ODIM_H5', buildOdim],
  ['IRIS RAW', buildIris],
  ['CfRadial in netCDF-4', buildCfRadial],
  ['CfRadial in netCDF-3', (volume) => buildCfRadial(volume, { kind: 'classic' })],
  ['NEXRAD Level II', buildNexrad],
])('a file in %s loads', async (_, build) => {
  host('/radar', await build(volumeOf(ALDERGROVE)));
  await expectHeading(await start({ radars: ['/radar'] }), 45);
});

test('progress goes through the stages before load, and the page itself decodes nothing', async () => {
  const page = await start();
  const events = await page.evaluate(() => events.map(({ type, stage }) => stage ?? type));
  expect([...new Set(events)]).toEqual(['download', 'read', 'clean', 'retrieve', 'load']);
  const fetched = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  expect(fetched.filter((name) => name.endsWith('.h5'))).toEqual([]);
});

test('a File, bytes and a list of parts load, and the bytes stay usable', async () => {
  const page = await start();
  const [names, length] = await page.evaluate(async () => {
    const bytes = new Uint8Array(await (await fetch('/victoria.h5')).arrayBuffer());
    const names = [];
    for (const radar of [new File([bytes], 'a'), bytes, bytes.buffer, [bytes], new URL('/north.h5', location.href)]) {
      names.push((await winds.setRadars([radar])) && winds.getRadars()[0].site.name);
    }
    return [names, bytes.length];
  });
  expect(names).toEqual(['Victoria', 'Victoria', 'Victoria', 'Victoria', 'Aldergrove']);
  expect(length).toBeGreaterThan(0);
});

test('each bad file names its cause, while the map keeps its winds and the worker lives on', async () => {
  const { site, sweeps } = volumeOf(ALDERGROVE);
  const noVelocity = sweeps.map(({ velocity, ...sweep }) => ({ ...sweep, reflectivity: velocity }));
  host('/empty.h5', '');
  host('/cut.h5', (await buildOdim({ site, sweeps })).subarray(0, 1500));
  host('/notes.txt', 'Not a radar file, but long enough to be looked at twice.');
  host('/rain.h5', await buildOdim({ site, sweeps: noVelocity }));
  const page = await start();
  const errors = await page.evaluate(async () => {
    for (const name of ['empty.h5', 'cut.h5', 'notes.txt', 'rain.h5', 'absent.h5']) await winds.setRadars([`/${name}`]);
    await winds.setRadars([42]);
    await source.setOptions({ method: 'guess' });
    return errors();
  });
  expect(errors).toEqual([
    expect.stringMatching(/^empty-file empty.h5: .*empty/),
    expect.stringMatching(/^damaged-file cut.h5: .*cut off/),
    expect.stringMatching(/^unknown-format notes.txt: /),
    expect.stringMatching(/^no-velocity rain.h5: .*DBZH/),
    'network absent.h5: the server answered 404',
    expect.stringMatching(/^invalid-input radars\[0\]: /),
    expect.stringMatching(/^invalid-input .*guess/),
  ]);
  await page.evaluate(() => winds.setSweep(1).once('change'));
  await expectHeading(page, 45);
  expect(await page.evaluate(() => winds.setRadars(['/north.h5']))).toBe(true);
  await expectHeading(page, 180);
});

test('a newer request cancels an older one, download and all', async () => {
  let onAsked, onDropped;
  const [asked, dropped] = [
    new Promise((resolve) => (onAsked = resolve)),
    new Promise((resolve) => (onDropped = resolve)),
  ];
  host('/slow.h5', (response) => onAsked(response.on('close', onDropped)));
  const page = await start();
  await page.evaluate(() => void (window.older = winds.setRadars(['/slow.h5'])));
  await asked;
  expect(await page.evaluate(() => Promise.all([older, winds.setRadars(['/north.h5'])]))).toEqual([false, true]);
  await dropped;
  await expectHeading(page, 180);
  expect(await page.evaluate(() => [events.filter(({ type }) => type === 'load').length, errors()])).toEqual([2, []]);
});

test('QVAP shows while the analysis runs, and then gives way to it', async () => {
  const page = await start();
  const [shown, stages] = await page.evaluate(async () => {
    const shown = [];
    winds.on('change', () => shown.push(winds.queryWind([-122.2, 49.2]).error === undefined ? 'qvap' : 'analysis'));
    await source.setOptions({ method: 'analysis' });
    return [shown, events.map(({ stage }) => stage)];
  });
  expect(shown).toEqual(['qvap', 'analysis']);
  expect(stages).toContain('analyse');
  await expectHeading(page, 45);
});

test("a NEXRAD volume's lowest sweep shows before the rest is read", async () => {
  host('/nexrad', buildNexrad(volumeOf(VICTORIA)));
  const page = await start();
  const sweeps = await page.evaluate(async () => {
    const counts = [];
    winds.on('change', () => counts.push(winds.getRadars()[0].sweeps.length));
    return winds.setRadars(['/nexrad']).then(() => counts);
  });
  expect(sweeps).toEqual([1, 2]);
});

test('the netCDF download reads back with the velocity unchanged', async () => {
  const page = await start();
  const bytes = await page.evaluate(async () => new Uint8Array(await (await source.export('netcdf')).arrayBuffer()));
  const [written, original] = [await readVolume(bytes), await readVolume(await buildOdim(volumeOf(ALDERGROVE)))];
  expect(written.sweeps.map(({ velocity }) => velocity)).toEqual(original.sweeps.map(({ velocity }) => velocity));
});

test('a file without a position asks for one', async () => {
  host(
    '/nowhere.h5',
    await buildOdim({ ...volumeOf(ALDERGROVE, [0, -10]), site: { name: 'X', longitude: 0, latitude: 0, altitude: 0 } }),
  );
  const page = await start();
  expect(await page.evaluate(() => winds.setRadars(['/nowhere.h5']).then(errors))).toEqual([
    expect.stringMatching(/^site-needed nowhere/),
  ]);
  await page.evaluate((site) => winds.setRadars([{ files: '/nowhere.h5', site }]), ALDERGROVE.site);
  await expectHeading(page, 180);
});

test('a worker file that is not there gives a clear error', async () => {
  await expect(start({ radars: ['/aldergrove.h5'], workerUrl: '/no-worker.js' })).rejects.toThrow(
    /no-worker.js is this package's/,
  );
});

test('wrong options are refused by name', async () => {
  const page = await start();
  await expect(page.evaluate(() => winds.setOptions({ minQi: 50 }))).rejects.toThrow(
    '`minQi` must be a number from 0 to 1',
  );
  await expect(page.evaluate(() => winds.setOptions({ colors: ['reddish'] }))).rejects.toThrow('CSS colours');
  await expect(page.evaluate(() => winds.setOptions({ method: 'qvap' }))).rejects.toThrow('getSource()');
  await expectHeading(page, 45);
});

describe('two radars', () => {
  const both = { radars: ['/aldergrove.h5', '/victoria.h5'], masks: 'auto' };

  test('show coverage, rings and overlap, which are also GeoJSON', async () => {
    const page = await start(both);
    const [drawn, given] = await page.evaluate(async () => {
      await settle(map.jumpTo({ zoom: 6.5 }));
      const kinds = (features) => [...new Set(features.map(({ properties }) => properties.kind))].sort();
      return [kinds(map.queryRenderedFeatures()), kinds((await winds.getMasks()).features)];
    });
    expect(drawn).toEqual(['coverage', 'overlap', 'ring', 'site']);
    expect(given).toEqual(drawn);
  });

  test('that do not overlap say so', async () => {
    const far = { ...VICTORIA, site: { ...VICTORIA.site, longitude: -130 } };
    host('/far.h5', await buildOdim(volumeOf(far)));
    const page = await start({ ...both, radars: ['/aldergrove.h5', '/far.h5'] });
    expect(await page.evaluate(() => events.at(-1).warnings)).toEqual([expect.stringContaining('do not overlap')]);
  });

  test("give the core's Table 1, Fig. 12's fields and a profile beside a CSV", async () => {
    const page = await start(both);
    const volumes = await Promise.all(
      [ALDERGROVE, VICTORIA].map(async (radar) => readVolume(await buildOdim(volumeOf(radar)))),
    );
    expect((await page.evaluate(() => source.compare())).rows).toEqual((await compareRadars(...volumes)).rows);
    const { r, scores } = await page.evaluate(async () => {
      const gates = await show(map, new qvap.SweepLayer({ source, radar: 0, field: 'r' }));
      const aircraft = new File(['height (m);u (m/s);v (m/s)\n1000;7,0;9,0\n1500;7,0;9,0'], 'flight.csv');
      return { r: gates.queryGate([-123.1, 48.8]), scores: (await source.getProfile({ aircraft })).scores };
    });
    expect(r).toMatchObject({ radar: 'Aldergrove', value: expect.closeTo(Math.SQRT1_2, 1) });
    expect(scores.v.bias).toBeCloseTo(-2, 1);
  });
});

describe('frames', () => {
  const times = [0, 1, 2];
  const fetches = () => requests().filter((path) => path.startsWith('/time')).length;
  beforeAll(async () => {
    for (const step of times)
      host(`/time${step}.h5`, await buildOdim(volumeOf(ALDERGROVE, [5 * step, 10], Date.UTC(2001, 10, 15, step))));
  });
  const playTwice = (page) =>
    page.evaluate(async () => {
      const seen = [];
      for (const frame of [0, 1, 2, 0, 1, 2]) {
        await source.setFrame(frame);
        seen.push(Math.abs(Math.round(winds.queryWind([-122.2, 49.2]).u)));
      }
      return seen;
    });

  test.each([
    ['are read once while they fit the cache', undefined, 3],
    ['are read again when they do not', 1, 7],
  ])('%s', async (_, cacheSize, expected) => {
    const before = fetches();
    const page = await start({ frames: times.map((step) => [`/time${step}.h5`]), cacheSize });
    expect(await playTwice(page)).toEqual([0, 5, 10, 0, 5, 10]);
    expect(fetches() - before).toBe(expected);
  });

  test('come from loose files of several times and radars', async () => {
    const page = await start();
    const frames = await page.evaluate(() =>
      source.sortIntoFrames(['/time2.h5', '/victoria.h5', '/time0.h5', '/time1.h5']),
    );
    expect(frames).toEqual(times.map((step) => [[`/time${step}.h5`], ['/victoria.h5']]));
  });
});

describeReal('real files in a browser', () => {
  test.each([
    'odim/caxah_dopvol_20151209T1650Z.vol.ref.h5',
    'nexrad/KLBB20160601_150025_V06',
    'iris/CDV180107_tornado.RAW',
    'cfradial/cfrad.20090410_174143.420_to_20090410_174559.543_KHTX_Surveillance_SUR.nc.gz',
  ])('%s shows winds', async (path) => {
    host('/real', realBytes(path));
    const page = await start({ radars: ['/real'], spacing: 20 });
    await page.evaluate(() => settle(map.fitBounds(winds.getRadars()[0].bounds, { animate: false })));
    expect(shapesIn(await pixelsOf(page)).length).toBeGreaterThan(20);
  });
});
