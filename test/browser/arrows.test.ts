import { interpolateViridis } from 'd3-scale-chromatic';
import { describe, expect, test } from 'vitest';
import { gateToPosition, positionToGate } from '../../src/core.js';
import { MAJORS, pixelsOf, useBrowser } from './harness.js';
import { NODE, SITE } from './places.js';
import { apart, colorAt, nearest, shapesIn, turnBetween } from './shapes.js';

const { open, reopen } = useBrowser();

async function draw(major, { view = {}, wind = [10, 0], layer = {}, site = SITE } = {}, pageOptions) {
  const page = await (pageOptions ? open(major, pageOptions) : reopen(major));
  await page.evaluate(
    async ({ view, wind, layer, site, NODE }) => {
      window.map = await addMap({ center: NODE, zoom: 9, ...view });
      const options = { radars: [radar({ site, wind })], qvap: { check: false }, spacing: 64, ...layer };
      window.winds = await show(map, new qvap.QvapLayer(options));
    },
    { view, wind, layer, site, NODE },
  );
  return page;
}

const change = (page, options) => page.evaluate((given) => (winds.setOptions(given), settle(map)), options);
const CENTRE = { x: 320, y: 240 };

describe.each(MAJORS)('on MapLibre %i', (major) => {
  test('arrows stand on the gates that have echo, and nowhere else', async () => {
    const page = await reopen(major);
    const gate = gateToPosition(SITE, { azimuth: 60, elevation: 0.5, range: 70_000 });
    const expected = await page.evaluate(
      async ({ site, gate }) => {
        const hasEcho = (azimuth, range) => Math.abs(azimuth - 60) < 10 && Math.abs(range - 70_000) < 12_000;
        window.map = await addMap({ center: [gate.longitude - 0.1, gate.latitude + 0.03], zoom: 9 });
        await show(map, new qvap.QvapLayer({ radars: [radar({ site, hasEcho })], qvap: { check: false } }));
        return map.project([gate.longitude, gate.latitude]);
      },
      { site: SITE, gate },
    );
    const arrows = shapesIn(await pixelsOf(page));
    expect(arrows.length).toBeGreaterThan(30);
    const places = await page.evaluate(
      (all) => all.map((at) => map.unproject(at).toArray()),
      arrows.map(({ x, y }) => [x, y]),
    );
    for (const [longitude, latitude] of places) {
      const { azimuth, range } = positionToGate(SITE, { longitude, latitude, height: gate.height });
      expect(Math.abs(azimuth - 60)).toBeLessThan(10.2);
      expect(Math.abs(range - 70_000)).toBeLessThan(12_200);
    }
    const mean = (axis) => arrows.reduce((sum, arrow) => sum + arrow[axis], 0) / arrows.length;
    expect(apart({ x: mean('x'), y: mean('y') }, expected)).toBeLessThan(12);
  });

  test('arrows point where the wind blows, at any bearing', async () => {
    const page = await draw(major, { wind: [6, -10.392] });
    for (const bearing of [0, 70, -135]) {
      await page.evaluate((to) => settle(map.jumpTo({ bearing: to })), bearing);
      const arrows = shapesIn(await pixelsOf(page));
      expect(arrows.length).toBeGreaterThan(30);
      for (const { heading } of arrows) expect(turnBetween(heading, 150 - bearing)).toBeLessThan(2);
      expect(apart(nearest(arrows, CENTRE), CENTRE)).toBeLessThan(1.5);
    }
  });

  test("each arrow has its QI's colour", async () => {
    const page = await draw(major, { view: { zoom: 7.5 } });
    const pixels = await pixelsOf(page);
    const arrows = shapesIn(pixels);
    const qis = await page.evaluate(
      (all) => all.map((at) => winds.queryWind(map.unproject(at))?.qi),
      arrows.map(({ x, y }) => [x, y]),
    );
    expect(Math.max(...qis.filter(Boolean)) - Math.min(...qis.filter(Boolean))).toBeGreaterThan(0.4);
    const misses = arrows.flatMap(({ x, y }, index) => {
      if (qis[index] === undefined) return [];
      const expected = Buffer.from(interpolateViridis(0.1 + 0.9 * qis[index]).slice(1), 'hex');
      return [Math.max(...colorAt(pixels, x, y).map((value, channel) => Math.abs(value - expected[channel])))];
    });
    // Beside the radar a pixel is many rays, so the arrow there may belong to another gate than the query.
    expect(misses.filter((miss) => miss > 10).length).toBeLessThanOrEqual(1);
    expect(misses.length).toBeGreaterThan(20);
  });

  test('arrows are evenly spaced at any zoom', async () => {
    const page = await draw(major, { layer: { spacing: 40 } });
    for (const zoom of [7.2, 8.5, 10.9, 14.3, 20]) {
      await page.evaluate((to) => settle(map.jumpTo({ zoom: to })), zoom);
      const arrows = shapesIn(await pixelsOf(page));
      expect(arrows.length).toBeGreaterThan(30);
      const gaps = arrows.map((arrow) => Math.min(...arrows.map((other) => apart(arrow, other) || Infinity)));
      expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(2);
      expect(Math.abs(Math.log2(gaps[0] / 40))).toBeLessThan(0.3);
    }
  });
});

test('a faster wind has a longer arrow', async () => {
  const lengths = [];
  for (const speed of [4, 12, 30]) {
    lengths.push(nearest(shapesIn(await pixelsOf(await draw(6, { wind: [speed, 0] }))), CENTRE).length);
  }
  expect(lengths[1]).toBeGreaterThan(lengths[0] + 8);
  expect(lengths[2]).toBeGreaterThan(lengths[1] + 8);
});

test('the densest view is whole by `idle`, at first and after a change', async () => {
  const page = await draw(6, { view: { zoom: 11 }, layer: { spacing: 2, colors: ['red', 'red'] } });
  /** How many squares of 8 pixels are tinted by a channel. */
  async function squaresOf(channel) {
    const { data, width, height } = await pixelsOf(page);
    const tints = new Array((width * height) / 64).fill(0);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const square = (Math.floor(pixel / width) >> 3) * (width / 8) + ((pixel % width) >> 3);
      tints[square] += data[4 * pixel + channel] - data[4 * pixel + 1];
    }
    return tints.filter((tint) => tint > 100).length;
  }
  expect(await squaresOf(0)).toBe(80 * 60);
  await change(page, { colorBy: 'speed', colorRange: [0, 1], colors: ['red', 'blue'] });
  expect(await squaresOf(2)).toBe(80 * 60);
});

test('the QI threshold hides arrows, and neither it nor a pan asks the worker for anything', async () => {
  const page = await draw(6, { view: { zoom: 7.5 } });
  const all = shapesIn(await pixelsOf(page)).length;
  const before = await page.evaluate(() => posted.all);
  await change(page, { minQi: 0.8 });
  const good = shapesIn(await pixelsOf(page)).length;
  await page.evaluate(() => settle(map.jumpTo({ center: [-123, 48.6], zoom: 10 })));
  expect(good).toBeGreaterThan(5);
  expect(good).toBeLessThan(all - 5);
  expect(await page.evaluate(() => posted.all)).toBe(before);
});

test('where radars overlap the lowest beam shows, also through a single missing gate', async () => {
  const page = await reopen();
  const radarsAt = await page.evaluate(
    async ({ site, at }) => {
      const far = radar({ site: { ...site, name: 'Far', longitude: -124.9 } });
      const { range } = core.positionToGate(site, { longitude: at[0], latitude: at[1], height: 560 });
      window.map = await addMap();
      const winds = await show(map, new qvap.QvapLayer({ radars: [far], clean: false, qvap: { check: false } }));
      const names = [];
      for (const hole of [0, 500, 3000]) {
        await winds.setRadars([far, radar({ site, hasEcho: (_, gate) => Math.abs(gate - range) >= hole })]);
        names.push(winds.queryWind(at).radar);
      }
      return names;
    },
    { site: SITE, at: NODE },
  );
  expect(radarsAt).toEqual(['Simulated', 'Simulated', 'Far']);
});

test('a custom ramp colours by speed or height', async () => {
  const page = await draw(6, { layer: { colorBy: 'speed', colors: ['blue', 'rgb(255 0 0)'], colorRange: [0, 40] } });
  const near = (expected) => expected.map((value) => expect.closeTo(value, -1));
  expect(colorAt(await pixelsOf(page), 320, 240)).toEqual(near([64, 0, 191]));
  await change(page, { colorBy: 'height', colorRange: [0, 1000] });
  const share = (await page.evaluate((at) => winds.queryWind(at).height, NODE)) / 1000;
  expect(colorAt(await pixelsOf(page), 320, 240)).toEqual(near([255 * share, 0, 255 * (1 - share)]));
});

test('queryWind gives speed, direction from, height and the factors', async () => {
  const page = await draw(6, { wind: [3, 4] });
  const [wind, outside] = await page.evaluate((at) => [winds.queryWind(at), winds.queryWind({ lng: 0, lat: 0 })], NODE);
  expect(wind).toMatchObject({ speed: expect.closeTo(5, 1), direction: expect.closeTo(216.9, 0), radar: 'Simulated' });
  expect(wind.qi).toBeCloseTo((wind.f1 + wind.f2) / 2, 4);
  expect(positionToGate(SITE, { longitude: NODE[0], latitude: NODE[1], height: wind.height }).elevation).toBeCloseTo(
    0.5,
    3,
  );
  expect(outside).toBeUndefined();
});

describe('barbs', () => {
  /** The widths of the strokes that cross a row of pixels beside the staff of a west wind. */
  function strokes(pixels, row) {
    const ink = Array.from({ length: 100 }, (_, step) => (colorAt(pixels, 220 + step, row)[2] < 200 ? '#' : ' '));
    return ink
      .join('')
      .split(' ')
      .filter(Boolean)
      .map((run) => run.length);
  }
  const barbs = (knots, options = {}) =>
    draw(6, { wind: [knots * 0.5144, 0], layer: { symbol: 'barbs', spacing: 100 }, ...options });

  test('25 knots from the west has two feathers and a half, on the north side of a staff that points west', async () => {
    const pixels = await pixelsOf(await barbs(25));
    expect([strokes(pixels, 228).length, strokes(pixels, 213).length, strokes(pixels, 252).length]).toEqual([3, 2, 0]);
    expect(strokes(pixels, 240)[0]).toBeGreaterThan(78);
  });

  test('60 knots has a pennant and a feather', async () => {
    const [pennant, feather, ...rest] = strokes(await pixelsOf(await barbs(60)), 222);
    expect(pennant).toBeGreaterThan(feather + 3);
    expect(rest).toEqual([]);
  });

  test('a long staff reaches in from well outside the view', async () => {
    const page = await draw(6, { layer: { symbol: 'barbs', spacing: 256 } });
    // The barb of the centre, which is the first of its tile, then stands 100 pixels beyond the right edge.
    await page.evaluate(() => settle(map.panBy([-420, 0], { animate: false })));
    expect(colorAt(await pixelsOf(page), 630, 240)[2]).toBeLessThan(200);
  });

  test('south of the equator the feathers change sides', async () => {
    const pixels = await pixelsOf(
      await barbs(20, { site: { ...SITE, latitude: -48.7 }, view: { center: [NODE[0], -NODE[1]] } }),
    );
    expect([strokes(pixels, 228).length, strokes(pixels, 252).length]).toEqual([0, 2]);
  });
});

describe('particles', () => {
  async function particles(pageOptions) {
    const page = await draw(6, { wind: [8, 8] }, pageOptions);
    await page.evaluate(() => void winds.setOptions({ symbol: 'particles' }));
    return page;
  }
  const frames = (page, count) =>
    page.evaluate(async (wanted) => {
      for (let frame = 0; frame < wanted; frame++) await map.once('render');
    }, count);
  /** How many of ten frames the map draws, once it has had time to stop. */
  const framesDrawn = (page) =>
    page.evaluate(async () => {
      const tenFrames = async () => {
        for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
      };
      await settle(map).then(tenFrames);
      let drawn = 0;
      map.on('render', () => drawn++);
      return tenFrames().then(() => drawn);
    });

  test('run with the wind, head first', async () => {
    const page = await particles();
    await frames(page, 20);
    const first = await pixelsOf(page);
    await frames(page, 5);
    expect(first.data.equals((await pixelsOf(page)).data)).toBe(false);
    const streaks = shapesIn(first).filter(({ length }) => length > 12);
    expect(streaks.length).toBeGreaterThan(30);
    expect(streaks.filter(({ heavierEnd }) => turnBetween(heavierEnd, 45) < 10).length).toBeGreaterThan(
      0.8 * streaks.length,
    );
  });

  test('stand still under reduced motion', async () => {
    const page = await particles({ reducedMotion: 'reduce' });
    expect(await framesDrawn(page)).toBe(0);
    const first = await pixelsOf(page);
    await page.evaluate(() => settle(map));
    expect(shapesIn(first).length).toBeGreaterThan(30);
    expect(first.data.equals((await pixelsOf(page)).data)).toBe(true);
  });

  test.each([
    ['the layer', (isHidden) => map.setLayoutProperty(winds.id, 'visibility', isHidden ? 'none' : 'visible')],
    ['the map', (isHidden) => (map.getContainer().style.marginTop = isHidden ? '2000px' : '0')],
    [
      'the tab',
      (isHidden) => {
        Object.defineProperty(document, 'hidden', { value: isHidden, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));
      },
    ],
  ])('stop while %s is hidden, and start again', async (_, hide) => {
    const page = await particles();
    expect(await framesDrawn(page)).toBeGreaterThan(5);
    await page.evaluate(`void (${hide})(true)`);
    expect(await framesDrawn(page)).toBe(0);
    await page.evaluate(`void (${hide})(false)`);
    await frames(page, 30);
    expect(shapesIn(await pixelsOf(page)).length).toBeGreaterThan(30);
  });
});
