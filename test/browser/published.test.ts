import { beforeAll, expect, test } from 'vitest';
import { ALDERGROVE, VICTORIA, retrieveWinds, simulateVolume } from '../../src/core.js';
import { publishedFiles } from '../support/published-folder.js';
import { MAJORS, pixelsOf, useBrowser } from './harness.js';
import { shapesIn, turnBetween } from './shapes.js';

const { open, host, requests } = useBrowser();

const MINUTE = 60_000;
const NOW = Math.floor(Date.now() / MINUTE) * MINUTE;
const FAR = { site: { name: 'Faraway', longitude: -100, latitude: 49, altitude: 100 } };
const azimuths = Float32Array.from({ length: 360 }, (_, ray) => ray + 0.5);

/** A simulated radar's winds of `age` minutes ago, in rain of 30 dBZ. */
function windsOf({ site }, age, [u, v] = [7, 7]) {
  const sweeps = [0.5, 1.5].map((elevation) => ({
    elevation,
    azimuths,
    gates: 100,
    firstGate: 500,
    gateSpacing: 1000,
  }));
  const time = NOW - age * MINUTE;
  const volume = simulateVolume({ flow: () => ({ u, v }), radar: { site, sweeps }, noise: 0.3, gaps: false, time });
  for (const sweep of volume.sweeps) sweep.reflectivity = sweep.velocity.map(() => 30);
  return retrieveWinds([volume], { clean: false, qvap: { check: false } });
}

async function publish(folder, winds, options) {
  const files = await publishedFiles(winds, options);
  for (const [path, bytes] of files) host(`/${folder}/${path}`, bytes);
  return files;
}

const made = {};
beforeAll(async () => {
  made.older = await windsOf(ALDERGROVE, 20, [0, -10]);
  made.aldergrove = await windsOf(ALDERGROVE, 10);
  made.victoria = await windsOf(VICTORIA, 10);
  made.far = await windsOf(FAR, 10, [-10, 0]);
  const credit = { text: '<b>Weather</b> service', url: 'http://127.0.0.1/licence' };
  await publish('winds', Object.values(made), { credit, live: true });
});

async function start(options, major = 6) {
  const page = await open(major);
  await page.evaluate(async (given) => {
    window.map = await addMap({ center: [-122.5, 49], zoom: 8.5, attributionControl: { compact: false } });
    window.winds = new qvap.QvapLayer({ masks: false, ...given });
    window.source = winds.getSource();
    Object.assign(window, { loads: 0, errors: [] });
    winds.on('load', () => loads++).on('error', ({ error }) => errors.push(`${error.code} ${error.message}`));
    window.names = () => winds.getRadars().map(({ index, site }) => `${index} ${site.name}`);
    const loaded = winds.once('load');
    map.addLayer(winds);
    await loaded;
  }, options);
  return page;
}

async function expectHeading(page, heading) {
  await page.evaluate(() => settle(map));
  const arrows = shapesIn(await pixelsOf(page));
  expect(arrows.length).toBeGreaterThan(50);
  expect(arrows.filter((arrow) => turnBetween(arrow.heading, heading) > 10).length).toBeLessThan(0.05 * arrows.length);
}

/** Gives a function that lists the folder's files that were asked for since it was last called. */
function fetchesOf(folder) {
  let seen = requests().length;
  return () =>
    requests()
      .slice(seen, (seen = requests().length))
      .filter((path) => path.startsWith(`/${folder}/`))
      .map((path) => path.replace(/^\/\w+\/|\d{8}T[^/]*\//g, ''))
      .sort();
}

test('only the radars in view and the sweep on show are fetched, and a move of the map brings others', async () => {
  const fetched = fetchesOf('winds');
  const page = await start({ published: '/winds/index.json' });
  await expectHeading(page, 45);
  const filesOf = (radar) => [`${radar}/frame.bin`, `${radar}/winds-0.bin`];
  expect(fetched()).toEqual([...filesOf('aldergrove'), 'index.json', ...filesOf('victoria')]);
  const scripts = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  expect(scripts.filter((name) => /worker-\w+/.test(name))).toEqual([expect.stringContaining('worker-published')]);

  const moved = await page.evaluate(async () => {
    map.jumpTo({ center: [-100, 49.3] });
    await source.once('change');
    return { names: names(), loads, bounds: source.getBounds().map(Math.round) };
  });
  expect(moved).toEqual({ names: ['2 Faraway'], loads: 1, bounds: [-125, 48, -99, 50] });
  expect(fetched()).toEqual(filesOf('faraway'));
  await expectHeading(page, 270);

  await page.evaluate(() => (map.jumpTo({ center: [0, 0] }), source.once('change')));
  expect(await page.evaluate(() => settle(map).then(() => [names(), errors]))).toEqual([[], []]);
  await page.evaluate(() => (map.jumpTo({ center: [-110, 49], zoom: 3 }), source.once('change')));
  expect(await page.evaluate(() => Math.round(winds.queryWind([-100, 49.3]).u))).toBe(-10);
  expect(fetched()).toEqual([]);
});

test('every symbol, slices, the globe, terrain, masks, reflectivity, the controls and the loop work', async () => {
  const page = await start({ published: '/winds/' });
  const draws = async (change) => {
    await page.evaluate(change);
    await page.evaluate(() => new Promise((drawn) => map.once('render', () => drawn()).triggerRepaint()));
    await expect.poll(async () => shapesIn(await pixelsOf(page)).length, { timeout: 30_000 }).toBeGreaterThan(20);
  };
  await draws(() => void winds.setOptions({ symbol: 'particles' }));
  await draws(() => settle(map, winds.setOptions({ symbol: 'barbs' })));
  await draws(() => settle(map.setProjection({ type: 'globe' }), winds.setOptions({ symbol: 'arrows' })));
  await draws(() =>
    settle(
      map,
      addTerrain(map, () => 50),
    ),
  );
  await page.evaluate(() => settle(map.setTerrain(null).setProjection({ type: 'mercator' })));

  expect(await page.evaluate(() => source.setFrame(0).then((isShown) => [isShown, source.getFrames().length]))).toEqual(
    [true, 2],
  );
  await expectHeading(page, 180);
  const found = await page.evaluate(async () => {
    const place = [-122.2, 49.2];
    await source.setFrame(1);
    await winds.setOptions({ height: 800, masks: true }).once('change');
    const rain = await show(map, new qvap.SweepLayer({ source, field: 'reflectivity' }), winds.id);
    map.addControl(new qvap.LegendControl({ layer: winds })).addControl(new qvap.TimeControl({ source }));
    await settle(map.jumpTo({ zoom: 6.5 }));
    const profileAt = async (frame) => Math.round((await source.getProfile({ near: place, frame })).levels[2].v);
    const csv = (await (await source.export('csv', { spacing: 20_000 })).text()).split('\n');
    return {
      slice: winds.queryWind(place),
      rain: rain.queryGate(place).value,
      masks: [...new Set(map.queryRenderedFeatures().map(({ properties }) => properties.kind))].sort(),
      profiles: [await profileAt(0), await profileAt(1), source.getFrame()],
      radarsInCsv: ['Aldergrove', 'Victoria', 'Faraway'].map((name) => csv.some((row) => row.includes(name))),
      hasSlider: document.querySelector('input[type=range]').max,
      errors,
    };
  });
  expect(found).toEqual({
    slice: expect.objectContaining({ u: expect.closeTo(7, 0), height: 800 }),
    rain: expect.closeTo(30, 0),
    masks: ['coverage', 'overlap', 'ring', 'site'],
    profiles: [-10, 7, 1],
    radarsInCsv: [true, true, false],
    hasSlider: '1',
    errors: [],
  });

  const refusals = await page.evaluate(async () => {
    const gates = new qvap.SweepLayer({ id: 'velocity', source });
    map.addLayer(gates);
    const failures = [(await gates.once('error')).error, await source.compare().catch((error) => error)];
    failures.push(await source.export('netcdf').catch((error) => error));
    const isChanged = await source.setOptions({ method: 'analysis' });
    return [...failures.map(({ code, message }) => `${code} ${message}`), ...errors, isChanged, names().length];
  });
  expect(refusals).toEqual([
    expect.stringMatching(/^not-published the field velocity needs the radars' own files/),
    expect.stringMatching(/^not-published a comparison/),
    expect.stringMatching(/^not-published a netCDF export/),
    expect.stringMatching(/^not-published `method`.*qvap publish/),
    false,
    2,
  ]);
});

test.each(MAJORS)("the credit is text in the map's attribution for as long as its data show (%i)", async (major) => {
  const page = await start({ published: '/winds/index.json' }, major);
  const shown = () =>
    page.evaluate(() => settle(map).then(() => document.querySelector('.maplibregl-ctrl-attrib').textContent));
  expect(await shown()).toContain('<b>Weather</b> service');
  expect(await page.locator('.maplibregl-ctrl-attrib a[href$="/licence"]').count()).toBe(1);
  await page.evaluate(() => void map.setStyle(plainStyle('#eeeeee'), { diff: false }));
  await expect.poll(shown, { timeout: 30_000 }).toContain('Weather');
  await page.evaluate(() => void map.removeLayer(winds.id));
  await page.locator('.maplibregl-ctrl-attrib').waitFor({ state: 'hidden' });
  expect(await page.evaluate(() => [map.getLayersOrder(), held.workers.size])).toEqual([['background'], 0]);
});

test('the index is followed while the tab is visible, through a failure, and an earlier frame stays chosen', async () => {
  await publish('live', [made.older, made.aldergrove], { live: true });
  const fetched = fetchesOf('live');
  const page = await start({ published: '/live/index.json', pollInterval: 100 });
  const polls = (count) =>
    page.evaluate(async (left) => {
      while (left--) await source.once('change');
    }, count);
  const setHidden = (value) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
      return source.getMasks({ kinds: ['site'] }).then(() => undefined); // It waits for any poll that is under way.
    }, value);
  fetched();
  await polls(3);
  expect(new Set(fetched())).toEqual(new Set(['index.json']));
  expect(await page.evaluate(() => loads)).toBe(1);

  await setHidden(true);
  fetched();
  const newest = await windsOf(ALDERGROVE, 2, [10, 0]);
  await publish('live', [made.victoria, made.older, made.aldergrove, newest], { live: true });
  await page.waitForTimeout(500);
  expect(fetched()).toEqual([]);
  await setHidden(false);
  expect(await page.evaluate(() => [loads, names(), source.getFrame()])).toEqual([
    2,
    ['0 Aldergrove', '1 Victoria'],
    2,
  ]);

  await page.evaluate(() => source.setFrame(1));
  await publish('live', [made.aldergrove, newest], { live: true });
  await page.waitForFunction(() => source.getFrames().length === 2);
  expect(await page.evaluate(() => source.getFrame())).toBe(0);
  await expectHeading(page, 45);

  host('/live/index.json', '{"format": "maplibre-qvap-pub');
  await page.waitForFunction(() => errors.length > 0);
  expect(await page.evaluate(() => [errors[0], names()])).toEqual([
    expect.stringMatching(/live\/index.json/),
    ['0 Aldergrove'],
  ]);
});

test('old data are marked, a silent radar is dropped, and a damaged file costs only its radar until it is whole', async () => {
  const [late, silent] = [await windsOf(VICTORIA, 40), await windsOf({ site: { ...VICTORIA.site, name: 'Mute' } }, 90)];
  const files = await publish('mixed', [made.aldergrove, late, silent], { live: true });
  const damaged = [...files.keys()].find((path) => /^aldergrove.*frame/.test(path));
  host(`/mixed/${damaged}`, files.get(damaged).subarray(0, 100));
  const page = await start({ published: '/mixed/index.json', pollInterval: 500 });
  const state = () =>
    page.evaluate(() => ({
      stale: winds.getRadars().map(({ site, stale }) => [site.name, stale]),
      dropped: winds
        .getWarnings()
        .filter(({ code }) => code.startsWith('radar-'))
        .map(({ code, radar }) => [code, radar]),
    }));
  expect(await state()).toEqual({
    stale: [['Victoria', true]],
    dropped: [
      ['radar-silent', 2],
      ['radar-failed', 0],
    ],
  });
  expect(await page.evaluate(() => errors[0])).toMatch(`damaged-file ${damaged}: `);

  host(`/mixed/${damaged}`, files.get(damaged));
  await page.waitForFunction(() => names().length === 2);
  expect(await state()).toEqual({
    stale: [
      ['Aldergrove', false],
      ['Victoria', true],
    ],
    dropped: [['radar-silent', 2]],
  });
});
