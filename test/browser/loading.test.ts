import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { ALDERGROVE, VICTORIA, compareRadars, readVolume, simulateVolume } from '../../src/core.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { demTile } from '../support/dem-tiles.js';
import { buildIris } from '../support/iris-file.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { buildOdim } from '../support/odim-file.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { MAJORS, pixelsOf, useBrowser } from './harness.js';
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

test('a file in each format loads', async () => {
  const classic = (volume) => buildCfRadial(volume, { kind: 'classic' });
  const page = await start({ radars: ['/north.h5'] });
  for (const [format, build] of Object.entries({ buildOdim, buildIris, buildCfRadial, classic, buildNexrad })) {
    host('/radar', await build(volumeOf(ALDERGROVE)));
    expect(await page.evaluate(() => winds.setRadars([]).then(() => winds.setRadars(['/radar']))), format).toBe(true);
    await expectHeading(page, 45);
  }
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

test('a change of options during a load shows both, and both say so', async () => {
  const page = await start();
  const result = await page.evaluate(async () => {
    const answers = [winds.setRadars(['/victoria.h5']), source.setOptions({ method: 'profile' })];
    return [await Promise.all(answers), winds.getRadars()[0].site.name, events.at(-1).method];
  });
  expect(result).toEqual([[true, true], 'Victoria', 'profile']);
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

test('drafts come first and say that they are drafts: the lowest sweep, then all that have winds', async () => {
  host('/nexrad', buildNexrad(volumeOf(VICTORIA)));
  const page = await start();
  const watch = (change) =>
    page.evaluate(async (code) => {
      const shown = [];
      const note = () => shown.push([source.scene.method, source.isDraft(), winds.getRadars()[0].sweeps.length]);
      winds.on('change', note);
      await eval(code);
      winds.off('change', note);
      return shown;
    }, change);

  for (const url of ['/nexrad', '/aldergrove.h5']) {
    const shown = await watch(`winds.setRadars(['${url}'])`);
    expect([shown[0], shown.at(-1)]).toEqual([
      ['qvap', true, 1],
      ['qvap', false, 2],
    ]);
  }
  // A newer scan of the same radar replaces checked winds in one step.
  expect((await watch(`winds.setRadars(['/north.h5'])`)).filter(([, isDraft]) => isDraft)).toEqual([]);
  const analysed = await watch(`source.setOptions({ method: 'analysis' })`);
  expect(analysed.at(-1)).toEqual(['analysis', false, 2]);
  expect(analysed.filter(([method]) => method === 'qvap')).toEqual([]);
  expect(await page.evaluate(() => events.map(({ stage }) => stage))).toContain('analyse');
  await expectHeading(page, 180);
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

describe('a radar that fails', () => {
  test('leaves the others on the map, with an error, a warning, and every index where it was', async () => {
    host('/notes.txt', 'Not a radar file, but long enough to be looked at twice.');
    const page = await start();
    const found = await page.evaluate(async () => {
      await source.setOptions({
        corrections: [
          { radar: 3, reverseSign: true },
          { radar: 1, reverseSign: true },
        ],
      });
      const isShown = await winds.setRadars(['/aldergrove.h5', '/absent.h5', '/notes.txt', '/victoria.h5']);
      const { warningDetails } = events.at(-1);
      const eastward = [];
      for (const radar of [0, 1, 3]) {
        winds.setOptions({ radar });
        await winds.once('change');
        const wind = winds.queryWind([-123, 48.8]);
        eastward.push(wind && [wind.radar, Math.round(wind.u)]);
      }
      return {
        isShown,
        indices: winds.getRadars().map(({ index }) => index),
        statuses: events.filter(({ error }) => error).map(({ error }) => [error.file, error.status]),
        failed: warningDetails.filter(({ code }) => code === 'radar-failed').map(({ radar }) => radar),
        isKept: winds.getWarnings().length === warningDetails.length,
        eastward,
        compared: (await source.compare()).directions.map(({ radar }) => radar),
        refusal: await source.getProfile({ radar: 1 }).catch(({ message }) => message),
        profile: Math.round((await source.getProfile({ radar: 3 })).levels[2].u),
      };
    });
    expect(found).toEqual({
      isShown: true,
      indices: [0, 3],
      statuses: [
        ['absent.h5', 404],
        ['notes.txt', undefined],
      ],
      failed: [1, 2],
      isKept: true,
      eastward: [['Aldergrove', 7], undefined, ['Victoria', -7]],
      compared: ['Aldergrove', 'Victoria'],
      refusal: 'there is no radar with the index 1; those loaded are 0, 3',
      profile: -7,
    });

    const none = await page.evaluate(async () => {
      events.length = 0;
      return [await winds.setRadars(['/absent.h5', '/notes.txt']), errors().length, winds.getRadars().length];
    });
    expect(none).toEqual([false, 2, 2]);
  });

  test('by going quiet does not keep the others off the map meanwhile', async () => {
    let finish;
    const victoria = await buildOdim(volumeOf(VICTORIA));
    host('/quiet.h5', (response) => (finish = () => response.end(victoria)));
    const page = await start();
    const early = await page.evaluate(async () => {
      await winds.setRadars([]);
      window.loading = winds.setRadars(['/quiet.h5', '/aldergrove.h5']);
      await winds.once('change');
      return [source.isDraft(), winds.getRadars().map(({ index, site }) => [index, site.name])];
    });
    expect(early).toEqual([true, [[1, 'Aldergrove']]]);
    finish();
    expect(await page.evaluate(() => loading.then(() => [winds.getRadars().length, errors()]))).toEqual([2, []]);
  });
});

test('a polled URL is revalidated, and an unchanged file is not retrieved again', async () => {
  const versions = [await buildOdim(volumeOf(ALDERGROVE)), await buildOdim(volumeOf(ALDERGROVE, [0, -10]))];
  const statuses = [];
  let version = 0;
  host('/latest.h5', (response) => {
    const headers = { etag: `"${version}"`, 'last-modified': new Date(2020, 0).toUTCString() };
    const isSame = response.req.headers['if-none-match'] === headers.etag;
    statuses.push(isSame ? 304 : 200);
    response.writeHead(statuses.at(-1), headers).end(isSame ? undefined : versions[version]);
  });
  const page = await start({ radars: ['/latest.h5'] });
  const poll = () =>
    page.evaluate(async () => {
      events.length = 0;
      await winds.setRadars(['/latest.h5']);
      return events.map(({ type, stage }) => stage ?? type).filter((stage) => stage !== 'download');
    });
  expect(await poll()).toEqual(['load']);
  await expectHeading(page, 45);
  version = 1;
  expect(await poll()).toContain('retrieve');
  await expectHeading(page, 180);
  expect(statuses).toEqual([200, 304, 200]);
});

test('the HDF5 decoder sets out with the first bytes of a file, gzipped or not', async () => {
  const file = await buildOdim(volumeOf(ALDERGROVE));
  for (const bytes of [file, gzipSync(file)]) {
    let finish;
    host('/slow.h5', (response) => {
      response.write(bytes.subarray(0, 2000));
      finish = () => response.end(bytes.subarray(2000));
    });
    const page = await open();
    const decoder = page.waitForRequest(/hdf5/);
    const profile = page.evaluate(() => new qvap.QvapSource({ radars: ['/slow.h5'] }).getProfile());
    await decoder;
    finish();
    expect((await profile).levels.length).toBeGreaterThan(0);
  }
});

describe('requests', () => {
  beforeAll(async () => {
    const file = await buildOdim(volumeOf(ALDERGROVE));
    host('/private.h5', (response) =>
      response.req.headers['x-pass'] === 'yes' ? response.end(file) : response.writeHead(401).end(),
    );
    const { size, rgba } = demTile([0, 0, 0], () => 9000);
    host('/wall.png', PNG.sync.write({ width: size, height: size, data: Buffer.from(rgba) }));
  });

  test.each(MAJORS)("go through the map's transformRequest and protocols on MapLibre %i", async (major) => {
    const page = await open(major);
    const found = await page.evaluate(async () => {
      const seen = new Set();
      const transformRequest = (url, type) => {
        seen.add(`${type} ${url.split(':')[0]}`);
        return url.endsWith('/alias') ? { url: '/private.h5', headers: { 'X-Pass': 'yes' } } : undefined;
      };
      // It answers as PMTiles does, whose URLs hold a second scheme.
      maplibre.addProtocol('store', async ({ url, type }) => {
        const path = url.replace('store://https://host', '');
        if (type === 'json') return { data: { tiles: [`${url}/{z}/{x}/{y}`], maxzoom: 3 } };
        if (path.startsWith('/dem/') && !path.startsWith('/dem/1/')) return { data: null };
        const response = await fetch(path.startsWith('/dem/') ? '/wall.png' : path);
        if (!response.ok) throw Object.assign(new Error('it is not there'), { status: response.status });
        return { data: new Uint8Array(await response.arrayBuffer()) };
      });
      const map = await addMap({ transformRequest });
      const winds = new qvap.QvapLayer({ radars: ['/alias', 'store://https://host/victoria.h5'], masks: false });
      await show(map, winds);
      const names = winds.getRadars().map(({ site }) => site.name);
      const failure = winds.once('error');
      await winds.setRadars(['/alias', 'store://https://host/gone.h5']);
      winds.on('error', () => {});
      await winds.getSource().setOptions({ terrain: { url: 'store://https://host/dem' } });
      const { features } = await winds.getSource().getMasks({ kinds: ['blockage'] });
      const { error } = await failure;
      return { names, error: [error.message, error.status], shadows: features.length, seen: [...seen].sort() };
    });
    expect(found).toEqual({
      names: ['Aldergrove', 'Victoria'],
      error: ['gone.h5: the protocol store failed (it is not there)', 404],
      shadows: 1,
      seen: ['Source http', 'Source store', 'Tile store'],
    });
  });

  test('of a source without a map go through its options', async () => {
    const page = await open();
    const found = await page.evaluate(async () => {
      const source = new qvap.QvapSource({
        transformRequest: async (url) => ({ url, headers: new Headers({ 'X-Pass': 'yes' }) }),
        protocols: { store: async () => ({ data: await (await fetch('/victoria.h5')).arrayBuffer() }) },
      });
      const failure = source.once('error');
      await source.setRadars(['/private.h5', 'store://victoria', 'other://radar']);
      return [source.getRadars().length, (await failure).error.message];
    });
    expect(found).toEqual([2, 'radar: the protocol other failed (a source without a map needs it in `protocols`)']);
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

  test('come from an archive, pass over a bad file, and each give a profile without being shown', async () => {
    const members = {};
    for (const step of times) {
      members[`day/${step}.h5`] = await buildOdim(volumeOf(ALDERGROVE, [5 * step, 10], Date.UTC(2001, 10, 15, step)));
    }
    host('/day.zip', zipSync(members));
    const page = await start();
    const found = await page.evaluate(async () => {
      const files = [new File([await (await fetch('/day.zip')).blob()], 'day.zip'), new File([''], 'empty.h5')];
      const refusal = await source.sortIntoFrames(files).catch(({ file }) => file);
      const bad = [];
      const frames = await source.sortIntoFrames(files, { onError: ({ file }) => bad.push(file) });
      await source.setFrames(frames);
      const profiles = [];
      for (const frame of frames.keys()) {
        const { time, levels } = await source.getProfile({ frame });
        profiles.push([new Date(time).getUTCHours(), Math.abs(Math.round(levels[2].u))]);
      }
      return { refusal, bad, names: frames.flat(2).map(({ name }) => name), profiles, shown: source.getFrame() };
    });
    expect(found).toEqual({
      refusal: 'empty.h5',
      bad: ['empty.h5'],
      names: times.map((step) => `day.zip/day/${step}.h5`),
      profiles: times.map((step) => [step, 5 * step]),
      shown: 2,
    });
  });
});

describeReal('real files in a browser', () => {
  test('show winds', async () => {
    const page = await start({ radars: ['/aldergrove.h5'], spacing: 20 });
    for (const path of [
      'odim/caxah_dopvol_20151209T1650Z.vol.ref.h5',
      'nexrad/KLBB20160601_150025_V06',
      'iris/CDV180107_tornado.RAW',
      'cfradial/cfrad.20090410_174143.420_to_20090410_174559.543_KHTX_Surveillance_SUR.nc.gz',
    ]) {
      host('/real', realBytes(path));
      expect(await page.evaluate(() => winds.setRadars(['/real'])), path).toBe(true);
      await page.evaluate(() => settle(map.fitBounds(source.getBounds(), { animate: false })));
      expect(shapesIn(await pixelsOf(page)).length, path).toBeGreaterThan(20);
    }
  });
});
