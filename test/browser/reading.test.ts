// A map that reads well: masks and their labels, scales and a view that fit the data, and other languages.
import { describe, expect, test } from 'vitest';
import { gateToPosition } from '../../src/core.js';
import { QVAP_STRINGS } from '../../src/map/locale/strings.js';
import { pixelsOf, useBrowser } from './harness.js';
import { NODE, SITE } from './places.js';
import { colorAt, nearest, shapesIn, textOf, turnBetween } from './shapes.js';

const { reopen } = useBrowser();

/** Radars A, B, C… along 50° N, each reaching 100 km. */
async function network(longitudes, { major = 6, view = {}, layer = {} } = {}) {
  const page = await reopen(major);
  await page.evaluate(
    async ({ longitudes, view, layer }) => {
      window.map = await addMap({ center: [10.6, 50], zoom: 6.5, ...view });
      const radars = longitudes.map((longitude, index) =>
        radar({ site: { name: 'ABCDEFGHI'[index], longitude, latitude: 50, altitude: 100 } }),
      );
      window.winds = await show(map, new qvap.QvapLayer({ id: 'w', radars, qvap: { check: false }, ...layer }));
      window.source = winds.getSource();
      window.change = (options) =>
        winds
          .setOptions(options)
          .once('change')
          .then(() => settle(map));
      window.drawn = (name) => map.queryRenderedFeatures({ layers: [`w-${name}`] }).map((each) => each.properties);
    },
    { longitudes, view, layer },
  );
  return page;
}

describe('masks', () => {
  test("overlaps do not stack, one pair's lens is stronger, and both can be switched off", async () => {
    const page = await network([10, 10.4, 10.8, 11.2], { layer: { opacity: 0, masks: ['overlap'] } });
    /** Where all four radars overlap, and where only A and B do. */
    async function tints() {
      const points = await page.evaluate(() => [10.6, 9.2].map((longitude) => map.project([longitude, 50])));
      const pixels = await pixelsOf(page);
      return points.map(({ x, y }) => 255 - colorAt(pixels, x, y)[2]);
    }
    const [ofFour, ofTwo] = await tints();
    expect([ofFour, ofFour > 4, ofFour < 15]).toEqual([ofTwo, true, true]);

    await page.evaluate(() => change({ maskRadars: [0, 3] }));
    const lens = [expect.closeTo(0.13 * (255 - 0x3a), -0.5), 0];
    expect(await tints()).toEqual(lens);
    const { features } = await page.evaluate(() => winds.getMasks());
    expect(features.map(({ properties }) => properties.radars)).toEqual([['A', 'D']]);

    await page.evaluate(() => void map.addControl(new qvap.SweepControl({ layer: winds })));
    await page.getByLabel('Masks').uncheck();
    await expect.poll(tints, { timeout: 30_000 }).toEqual([0, 0]);
    await page.getByLabel('Masks').check();
    await expect.poll(tints, { timeout: 30_000 }).toEqual(lens);
  });

  test.each([6, 'oldest'])('sites and rings have labels, under the vectors and apart (MapLibre %s)', async (major) => {
    const page = await network([10.5, 10.55, 10.56], { major, view: { zoom: 7 } });
    const labels = (name) => page.evaluate((of) => drawn(of).map(({ label }) => label.split(/site |ring /)[1]), name);
    // Two close sites keep their names, one on each side. A third has no room.
    expect(await labels('site-labels')).toHaveLength(2);
    expect(new Set(await labels('ring-labels'))).toEqual(new Set(['50 km']));
    expect(await page.evaluate(() => map.getLayersOrder().at(-1))).toBe('w');

    await page.evaluate(() => settle(map.setStyle(plainStyle('#eee'), { diff: false })));
    await expect.poll(() => labels('site-labels'), { timeout: 30_000 }).toHaveLength(2);
    await page.evaluate(() => change({ masks: false }));
    expect(await page.evaluate(() => map.listImages())).toEqual([]);
  });

  test('a large network shows only its sites by default', async () => {
    const page = await network([0, 1, 2, 3, 4, 5, 6, 7, 8], { layer: { clean: false } });
    const { features } = await page.evaluate(() => winds.getMasks());
    expect(features.map(({ properties }) => properties.kind)).toEqual(new Array(9).fill('site'));
  });
});

test('getEchoBounds holds the echo and little more, also across 180°, and else the coverage', async () => {
  const page = await network([10]);
  for (const site of [SITE, { ...SITE, longitude: 179.2 }]) {
    const [bounds, coverage, empty] = await page.evaluate(async (site) => {
      const hasEcho = (azimuth, range) => Math.abs(azimuth - 90) < 15 && range > 40_000 && range < 80_000;
      await winds.setMinQi(0).setRadars([radar({ site, wind: [7, 7], hasEcho })]);
      return [winds.getEchoBounds(), winds.getRadars()[0].bounds, winds.setMinQi(1).getEchoBounds()];
    }, site);
    const at = (azimuth, range) => gateToPosition(site, { azimuth, elevation: 0.5, range });
    const east = site.longitude + ((at(90, 80_000).longitude - site.longitude + 360) % 360);
    const wanted = [at(105, 40_000).longitude, at(105, 80_000).latitude, east, at(75, 80_000).latitude];
    expect(bounds).toEqual(wanted.map((degrees) => expect.closeTo(degrees, 1)));
    expect(empty).toEqual(coverage.map((degrees) => expect.closeTo(degrees, 6)));
  }
});

test('scales of velocity and speed follow the data, rest in a loop, and yield to `colorRange`', async () => {
  const page = await network([10], { layer: { colorBy: 'speed' } });
  const ranges = await page.evaluate(async (site) => {
    const gates = await show(map, new qvap.SweepLayer({ source }));
    const frame = (speed) => [radar({ site, wind: [speed, 0] })];
    const found = [];
    const note = () => found.push([...gates.getColorScale().range, winds.getColorScale().range[1]]);
    await source.setRadars(frame(55)).then(note);
    await source.setRadars(frame(7)).then(note);
    await source.setFrames([frame(12), frame(18)]).then(note);
    await source.setFrame(0).then(note);
    gates.setOptions({ colorRange: [-1, 2] });
    note();
    return found;
  }, SITE);
  expect(ranges).toEqual([
    [-60, 60, 60],
    [-8, 8, 10],
    [-20, 20, 20],
    [-20, 20, 20],
    [-1, 2, 20],
  ]);
});

test('the storm-relative view turns the vectors, and is marked in the legend and the readout', async () => {
  const page = await reopen();
  await page.evaluate(
    async ([site, center]) => {
      window.map = await addMap({ center, zoom: 9 });
      window.winds = await show(
        map,
        new qvap.QvapLayer({ radars: [radar({ site })], qvap: { check: false }, spacing: 64 }),
      );
      for (const Kind of [qvap.LegendControl, qvap.ReadoutControl, qvap.SweepControl])
        map.addControl(new Kind({ layer: winds }));
    },
    [SITE, NODE],
  );
  await page.getByLabel('Storm-relative').check();
  expect(await textOf(page, '.qvap-legend')).toContain('Storm-relative: motion from 270° at 10.0 m/s removed');
  await page.getByRole('slider', { name: 'Storm from' }).fill('180');
  await page.evaluate(() => settle(map));
  // 10 m/s from the west, less 10 m/s from the south, blows toward the south-east.
  expect(turnBetween(nearest(shapesIn(await pixelsOf(page)), { x: 320, y: 240 }).heading, 135)).toBeLessThan(3);
  await page.mouse.move(320, 240);
  expect(await textOf(page, '.qvap-readout')).toMatch(/^10.0 m\/s .* From 270° W .* Storm-relative 14.1 m\/s, 315° NW/);
  await page.getByLabel('Storm-relative').uncheck();
  expect(await textOf(page, '.qvap-legend')).not.toContain('Storm');
  await expect(page.evaluate(() => winds.setOptions({ stormMotion: [5, 5] }))).rejects.toThrow('`stormMotion` must be');
});

test("the map's locale replaces every word of every control, and a control's own locale wins", async () => {
  const foreign = (text) => text.replace(/\{\w+\}|[a-z]/gi, (part) => (part.length > 1 ? part : 'ж'));
  const locale = Object.fromEntries(Object.entries(QVAP_STRINGS).map(([key, text]) => [key, foreign(text)]));
  for (const unit of ['m/s', 'kt', 'm', 'km']) locale[`Qvap.Unit.${unit}`] = foreign(unit);
  Object.assign(locale, { 'Qvap.DecimalPoint': ',', 'Qvap.Warning.masks': 'жж' });
  const layer = { symbol: 'barbs', stormMotion: { direction: 90, speed: 5 } };
  const page = await network([10, 11, 20], { view: { locale, center: [10.2, 50], zoom: 8 }, layer });
  await page.evaluate(() => {
    for (const name of Object.keys(qvap).filter((each) => each.endsWith('Control'))) {
      const subject = /Time|Verification|Profile/.test(name) ? { source } : { layer: winds };
      const container = map.getContainer().appendChild(document.createElement('div'));
      const control = new qvap[name]({ ...subject, container });
      map.addControl(control);
      control.setPlace?.([10.2, 50]);
    }
    map.fire('mousemove', { lngLat: map.getCenter() });
  });
  await page.waitForSelector('.qvap-verification table', { state: 'attached' });
  await page.waitForSelector('.qvap-hodograph', { state: 'attached' });
  const shown = await page.evaluate(() =>
    [...document.querySelectorAll('.qvap-ctrl, .qvap-ctrl *')]
      .map(
        (each) => `${each.ariaLabel ?? ''} ${each.ariaValueText ?? ''} ${each.children.length ? '' : each.textContent}`,
      )
      .concat([...document.querySelectorAll('.qvap-ctrl')].map((each) => each.textContent))
      .join(' '),
  );
  // The radars' names are single capitals.
  expect(shown.match(/[a-z]{2,}|[a-z]/g)).toBeNull();
  expect(shown.match(/[D-Z]/g)).toBeNull();
  expect(shown).toContain('10,0 ж/ж');
  expect(await page.evaluate(() => map.listImages().join())).toContain('50 жж');
  await page.evaluate(
    () => void map.addControl(new qvap.LegendControl({ layer: winds, locale: { 'Qvap.Field.qi': 'Güte' } })),
  );
  expect(await page.getByText('Güte').count()).toBe(1);
});
