// What cannot be believed must look so: uncertain vectors, drafts, old data, and the warnings.
import { describe, expect, test } from 'vitest';
import { pixelsOf, useBrowser } from './harness.js';
import { NODE, SITE } from './places.js';
import { colorAt, inkOf, shapesIn, textOf } from './shapes.js';

const { open, reopen } = useBrowser();

/** A wind layer with its legend and readout. `alter(change)` shows it again with changed surfaces from the worker. */
async function draw(page, layer = {}) {
  await page.evaluate(
    async ({ site, center, layer }) => {
      window.map = await addMap({ center, zoom: 9 });
      const radars = [radar({ site, wind: [20, 0] })];
      window.winds = await show(map, new qvap.QvapLayer({ radars, qvap: { check: false }, spacing: 64, ...layer }));
      window.source = winds.getSource();
      for (const Kind of [qvap.LegendControl, qvap.ReadoutControl]) map.addControl(new Kind({ layer: winds }));
      const ask = source.ask.bind(source);
      window.alter = async (change) => {
        source.ask = (question) => ask(question).then((answer) => (answer.flat?.().forEach(change), answer));
        await source.setOptions({});
      };
    },
    { site: SITE, center: NODE, layer },
  );
  return page;
}

/** Particles never let the map go idle. */
async function inkWith(page, options) {
  await page.evaluate(async (given) => {
    winds.setOptions(given);
    if (given.symbol !== 'particles') return settle(map);
    for (let frame = 0; frame < 8; frame++) await map.once('render');
  }, options);
  return inkOf(await pixelsOf(page));
}

describe('a vector whose direction is unknown', () => {
  test('is faint and grey under every symbol and colour, even at 132 m/s', async () => {
    const page = await draw(await reopen());
    const symbols = ['arrows', 'barbs', 'particles'];
    const firm = {};
    for (const symbol of symbols) firm[symbol] = await inkWith(page, { symbol, colorBy: 'speed', colors: ['red'] });
    await page.evaluate(() => alter(({ fields }) => (fields.u.fill(132), fields.qi.fill(0.02))));
    for (const symbol of symbols) {
      expect(firm[symbol].colorfulness).toBeGreaterThan(150);
      for (const colorBy of symbol === 'barbs' ? ['qi', 'speed', 'height', 'error'] : ['speed']) {
        const { amount, darkest, colorfulness } = await inkWith(page, { symbol, colorBy });
        expect(amount).toBeGreaterThan(0);
        expect(amount).toBeLessThan(0.5 * firm[symbol].amount);
        expect([darkest < 130, colorfulness < 25]).toEqual([true, true]);
      }
      expect(await textOf(page, '.qvap-legend')).toContain('Direction uncertain');
    }
  });

  test('is one whose error is larger than itself, too, and the readout says so', async () => {
    const page = await draw(await reopen());
    const withError = async (error) => {
      await page.evaluate((value) => alter(({ fields }) => (fields.error = fields.u.map(() => value))), error);
      await page.mouse.move(320 + error, 240);
      return [(await inkWith(page, {})).colorfulness > 100, await textOf(page, '.qvap-readout')];
    };
    expect(await withError(3)).toEqual([true, expect.stringContaining('Simulated From 270° W Error ± 3.0 m/s')]);
    expect(await withError(25)).toEqual([false, expect.stringContaining('Direction uncertain From')]);
  });
});

test('a draft is grey and says so, until the final winds replace it', async () => {
  const page = await draw(await reopen());
  await page.mouse.move(321, 241);
  await page.evaluate(async () => {
    // Holds the load at its first draft.
    const fetch = winds.fetch.bind(winds);
    const released = new Promise((resolve) => (window.release = resolve));
    await new Promise((reached, fail) => {
      winds.fetch = async (scene) => {
        const show = await fetch(scene);
        if (!scene.draft) return show;
        reached();
        return released.then(() => show);
      };
      void source.setOptions({ method: 'analysis' });
      window.loading = source.setRadars([
        radar({ site: { ...source.getRadars()[0].site, name: 'Other', longitude: -123.4 } }),
      ]);
      void loading.then(() => fail(new Error('the load had no draft')));
    });
  });
  const draft = await inkWith(page, {});
  expect([draft.amount > 0, draft.colorfulness < 25]).toEqual([true, true]);
  expect(await textOf(page, '.qvap-legend')).toMatch(/Draft.*Grey: not yet checked/);
  expect(await textOf(page, '.qvap-readout')).toContain('Draft');
  await page.evaluate(() => (release(), loading));
  expect((await inkWith(page, {})).colorfulness).toBeGreaterThan(100);
  expect(await textOf(page, '.qvap-legend')).not.toMatch(/Draft|Grey/);
});

test('old data are grey in both layers, and the legend gives their age', async () => {
  const page = await draw(await reopen());
  await page.evaluate(() => alter((surface) => (surface.stale = true)));
  await page.evaluate(() => Object.assign(source.getRadars()[0], { stale: true, time: Date.now() - 47 * 60_000 }));
  await page.mouse.move(322, 242);
  expect((await inkWith(page, {})).colorfulness).toBeLessThan(25);
  expect(shapesIn(await pixelsOf(page)).length).toBeGreaterThan(30);
  expect(await textOf(page, '.qvap-legend')).toMatch(/UTC, 4[78] min ago Grey: old data \(1 of 1 radars\)/);
  expect(await textOf(page, '.qvap-readout')).toContain('Old data');

  await page.evaluate(async () => void (await show(map, new qvap.SweepLayer({ source, colors: ['red'], opacity: 1 }))));
  const [red, green, blue] = colorAt(await pixelsOf(page), 352, 272);
  expect([red < 200, green, blue]).toEqual([true, red, red]);
});

test('the legend alone puts warnings before a visitor on a phone, as text', async () => {
  const page = await open(6, { viewport: { width: 360, height: 640 }, hasTouch: true });
  await page.addStyleTag({ content: 'body .map { width: 360px; height: 640px }' });
  await page.evaluate(async (site) => {
    window.map = await addMap();
    const radars = [0, 20].map((east) => radar({ site: { ...site, name: `<img src=x>${east}`, longitude: east } }));
    window.winds = await show(map, new qvap.QvapLayer({ radars, qvap: { check: false } }));
    map.addControl(new qvap.LegendControl({ layer: winds }));
    map.addControl(new qvap.LegendControl({ layer: winds, warnings: false }), 'top-right');
  }, SITE);
  const warning = page.getByText('<img src=x>0 and <img src=x>20 do not overlap');
  const { x, y, width, height } = await warning.boundingBox();
  expect([x >= 0, y >= 0, x + width <= 360, y + height <= 640, height > 10]).toEqual([true, true, true, true, true]);
  expect(await page.locator('img').count()).toBe(0);

  await page.getByText(/^Warnings \(\d\)/).tap();
  await page.evaluate(() => void winds.setMinQi(0.1));
  expect(await warning.isVisible()).toBe(false);
  await page.evaluate(() => winds.setRadars([radar({ site: winds.getRadars()[0].site })]));
  expect(await textOf(page, '.maplibregl-ctrl-bottom-left')).not.toContain('Warnings');
});
