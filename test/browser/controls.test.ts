import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MAJORS, useBrowser } from './harness.js';
import { textOf } from './shapes.js';

const { open, reopen, host } = useBrowser();

/** A map over a simulated radar in a wind of 10 m/s from the west, with `winds` and `source` on `window`. */
async function openWinds(major = 6, pageOptions) {
  const page = await (pageOptions ? open(major, pageOptions) : reopen(major));
  await page.evaluate(async () => {
    window.site = { name: '<b>Hill</b>', longitude: 10, latitude: 50, altitude: 100 };
    window.map = await addMap({ center: [10.5, 50], zoom: 7 });
    window.winds = await show(map, new qvap.QvapLayer({ radars: [radar({ site, elevations: [0.5, 1.5] })] }));
    window.source = winds.getSource();
  });
  return page;
}

const add = (page, name, options = {}) =>
  page.evaluate(
    ([name, options]) => {
      const subject = ['TimeControl', 'VerificationControl'].includes(name) ? { source } : { layer: winds };
      map.addControl((window.control = new qvap[name]({ ...subject, ...options })));
    },
    [name, options],
  );
const optionsOf = (page) => page.evaluate(() => winds.getOptions());

describe('LegendControl', () => {
  test('follows the layer, and marks simulated data only', async () => {
    const page = await openWinds();
    await add(page, 'LegendControl');
    const legend = () => textOf(page, '.qvap-legend');
    expect(await legend()).toMatch(
      /^Quality index \(QI\) Simulated 0 0.2 0.4 0.6 0.8 1.0 5 15 30 m\/s Direction uncertain \d{4}-\d\d-\d\d \d\d:\d\d UTC$/,
    );
    await page.evaluate(() => void winds.setOptions({ colorBy: 'speed', colorRange: [0, 40], symbol: 'barbs' }));
    expect(await legend()).toContain(
      'Wind speed (m/s) Simulated 0 10 20 30 40 5 10 50 kt Barbs are in knots: 10 kt = 5.1 m/s',
    );
    await page.evaluate(() => void winds.setOptions({ units: 'kt' }));
    await page.evaluate(() =>
      winds.setRadars([10, 11].map((longitude) => ({ ...radar({ site: { ...site, longitude } }), simulated: false }))),
    );
    expect(await legend()).toContain('Wind speed (kt) 0 20 40 60 5 10 50 kt Direction uncertain Overlap of radars');
  });

  test("is styled under a CSP without inline styles, follows the theme, and yields to the page's rules", async () => {
    const html = readFileSync(new URL('page.html', import.meta.url), 'utf8').replace(/<style>.*<\/style>/s, '');
    host(
      '/test/browser/strict.html',
      `${html}<link rel="stylesheet" href="/own.css">`.replace(
        '<title>',
        `<meta http-equiv="Content-Security-Policy" content="style-src 'self'"><title>`,
      ),
    );
    host('/own.css', '.map { height: 400px } :where(.qvap-legend) { border-radius: 1px }');
    const page = await open();
    await page.goto(page.url().replace('page.html', 'strict.html'));
    await page.waitForFunction(() => window.addMap);
    const looks = await page.evaluate(async () => {
      const map = await addMap();
      const layer = new qvap.SweepLayer();
      map.addControl(new qvap.LegendControl({ layer }));
      map.addControl(new qvap.LegendControl({ layer, theme: 'light' }), 'top-left');
      map.getContainer().style.colorScheme = 'dark';
      return [...document.querySelectorAll('.qvap-legend')].map((box) => {
        const { backgroundColor, borderRadius } = getComputedStyle(box);
        return [
          backgroundColor,
          borderRadius,
          getComputedStyle(box.querySelector('.qvap-ramp')).backgroundImage.slice(0, 15),
        ];
      });
    });
    expect(looks).toEqual([
      ['rgb(255, 255, 255)', '1px', 'linear-gradient'],
      ['rgb(23, 29, 39)', '1px', 'linear-gradient'],
    ]);
  });
});

describe('SweepControl', () => {
  test('picks a sweep, all of them, a slice and the minimum QI by keyboard', async () => {
    const page = await openWinds();
    await add(page, 'SweepControl');
    await page.locator('.qvap-sweep summary').focus();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return optionsOf(page);
    };
    expect(await page.getByLabel('Sweep', { exact: true }).locator('option').allTextContents()).toEqual([
      'Sweep 1: 0.5°',
      'Sweep 2: 1.5°',
      'All sweeps',
      'Constant height',
    ]);
    expect(await press('Tab', 'ArrowDown')).toMatchObject({ sweep: 1 });
    expect(await press('ArrowDown')).toMatchObject({ sweep: 'all' });
    expect(await press('ArrowDown', 'Tab', 'ArrowRight')).toMatchObject({ height: 1750 });
    expect(await press('Tab', 'ArrowRight', 'ArrowRight')).toMatchObject({ minQi: 0.1 });
    await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Enter');
    expect(await textOf(page, '.qvap-sweep')).toBe('1750 m, QI ≥ 0.10');
    await page.evaluate(() => void winds.setSweep(0).setMinQi(0));
    expect(await textOf(page, '.qvap-sweep')).toBe('Sweep 1: 0.5°');
  });
});

describe.each(MAJORS)('on MapLibre %i', (major) => {
  test('ReadoutControl reads under the pointer, at a tap, and at the centre from the keyboard', async () => {
    const page = await openWinds(major, { hasTouch: true, reducedMotion: 'reduce' });
    await add(page, 'ReadoutControl');
    const readout = () => textOf(page, '.qvap-readout');
    await page.mouse.move(320, 240);
    await expect
      .poll(readout)
      .toMatch(
        /^10.0 m\/s Simulated From 270° W (Error ± [\d.]+ m\/s )?QI (1.00|0.9\d) F1 F2 F3 1.00 1.00 – Height 4\d0 m MSL/,
      );
    expect(await readout()).toContain('Radar <b>Hill</b>, 0.5°');

    await page.touchscreen.tap(630, 20);
    await expect.poll(readout).toBe('No data here');

    await page.evaluate(() => void winds.setOptions({ units: 'kt' }));
    await page.locator('canvas').press('ArrowRight');
    await expect.poll(readout).toMatch(/^19.4 kt .* Height 1\d\d0 m MSL/);
    const cursor = await page.locator('.qvap-cursor').boundingBox();
    expect(Math.hypot(cursor.x + cursor.width / 2 - 320, cursor.y + cursor.height / 2 - 240)).toBeLessThan(1);
    expect(await page.locator('.qvap-readout').getAttribute('aria-live')).toBe('polite');
  });

  test('syncMaps keeps maps together, whichever moves, until they are parted', async () => {
    const page = await reopen(major);
    const zooms = await page.evaluate(async () => {
      const [a, b, c] = await Promise.all([3, 4, 5].map((zoom) => addMap({ zoom })));
      const seen = [];
      const note = () => seen.push([a.getZoom(), b.getZoom(), b.getBearing()]);
      const part = qvap.syncMaps(a, b, c);
      note();
      c.remove();
      b.easeTo({ zoom: 6, bearing: 90, duration: 300 });
      a.resize();
      await b.once('moveend');
      note();
      part();
      a.setZoom(2);
      note();
      return seen;
    });
    expect(zooms).toEqual([
      [3, 3, 0],
      [6, 6, 90],
      [2, 6, 90],
    ]);
  });
});

test("ReadoutControl gives a method's error, and a sweep layer's value", async () => {
  const page = await openWinds();
  await page.evaluate(async () => {
    await source.setOptions({ method: 'profile' });
    const layer = await show(map, new qvap.SweepLayer({ source, units: 'km/h' }));
    map.addControl(new qvap.ReadoutControl({ layer }), 'top-left');
  });
  await add(page, 'ReadoutControl');
  await page.mouse.move(320, 240);
  await expect
    .poll(() => textOf(page, '.maplibregl-ctrl-bottom-right'))
    .toMatch(/Error ± [\d.]+ m\/s QI [\d.]+ Height/);
  expect(await textOf(page, '.maplibregl-ctrl-top-left')).toMatch(/^36.0 km\/h Simulated Field Radial velocity/);
});

describe('TimeControl', () => {
  /** Three frames ten minutes apart; `shown` lists the minutes of those that came to be shown. */
  async function openLoop(pageOptions) {
    const page = await openWinds(6, pageOptions);
    await page.evaluate(async () => {
      const volume = radar({ site });
      const at = (minute) => [
        { ...volume, sweeps: [{ ...volume.sweeps[0], time: Date.UTC(2024, 4, 17, 12, minute) }] },
      ];
      await source.setFrames([0, 10, 20].map(at));
      window.shown = [];
      source.on('load', ({ radars }) => shown.push(new Date(radars[0].time).getUTCMinutes()));
    });
    return page;
  }

  test('plays every frame in turn, and steps by keyboard', async () => {
    const page = await openLoop();
    await add(page, 'TimeControl', { interval: 0 });
    expect(await textOf(page, '.qvap-time')).toBe('12:20 UTC 2024-05-17 Simulated');
    await page.getByLabel('Play').press('Enter');
    await page.waitForFunction(() => shown.length >= 4);
    await page.keyboard.press('Enter');
    expect(await page.evaluate(() => [shown.slice(0, 4), control.isPlaying()])).toEqual([[0, 10, 20, 0], false]);
    for (const key of ['Tab', 'Home', 'ArrowRight']) await page.keyboard.press(key);
    await expect
      .poll(() => page.getByRole('slider').getAttribute('aria-valuetext'), { timeout: 30_000 })
      .toBe('12:10 UTC, 2 of 3');
  });

  test('plays past a frame that cannot be read', async () => {
    const page = await openLoop();
    await page.evaluate(async () => {
      source.on('error', () => shown.push('error'));
      await source.setFrames(source.getFrames().with(1, [new Uint8Array(0)]));
    });
    await add(page, 'TimeControl', { interval: 0, autoplay: true });
    await page.waitForFunction(() => shown.length >= 4);
    expect(await page.evaluate(() => shown.slice(0, 4))).toEqual([20, 0, 'error', 20]);
  });

  test('does not start by itself under reduced motion, and rests while the page is hidden', async () => {
    const page = await openLoop({ reducedMotion: 'reduce' });
    await add(page, 'TimeControl', { interval: 0, autoplay: true });
    const rested = await page.evaluate(async () => {
      const started = control.isPlaying();
      Object.defineProperty(document, 'hidden', { value: true, configurable: true });
      const before = posted.loads;
      control.play();
      await new Promise((resolve) => setTimeout(resolve, 600));
      delete document.hidden;
      return { started, loads: posted.loads - before };
    });
    expect(rested).toEqual({ started: false, loads: 0 });
    await page.waitForFunction(() => shown.length > 0);
  });
});

test("VerificationControl shows the source's Table 1, and follows new radars", async () => {
  const page = await openWinds();
  await add(page, 'VerificationControl', { thresholds: [0.5] });
  await expect.poll(() => textOf(page, '.qvap-verification')).toContain('This needs two radars.');
  const counts = await page.evaluate(async () => {
    await source.setRadars([radar({ site }), radar({ site: { ...site, name: 'Vale', longitude: 11 } })]);
    return (await source.compare({ thresholds: [0.5] })).rows.map(({ count }) => count.toLocaleString('en'));
  });
  await page.waitForSelector('.qvap-verification[aria-busy=false] table');
  const row = (name, count) => `${name} 0.5 (0.9\\d|1.00) 0.0\\d ${count}`;
  expect(await textOf(page, '.qvap-verification')).toContain('QI is QVAP’s, checked against the analysis.');
  expect(await textOf(page, '.qvap-verification table')).toMatch(
    new RegExp(`Count ${row('<b>Hill</b>', counts[0])} ${row('Vale', counts[1])}$`),
  );
  await page.evaluate(() => source.setOptions({ qvap: { check: false } }));
  await expect
    .poll(() => textOf(page, '.qvap-verification'), { timeout: 60_000 })
    .toContain('QI is the paper’s, unchecked.');
});

test('removed controls leave nothing behind, and can be added again', async () => {
  const page = await openWinds();
  const result = await page.evaluate(async () => {
    const container = document.body.appendChild(document.createElement('div'));
    const count = () => document.querySelectorAll('body *').length;
    const before = count();
    const loop = new qvap.TimeControl({ source, autoplay: true });
    const controls = [
      loop,
      new qvap.VerificationControl({ source, container }),
      ...[qvap.LegendControl, qvap.SweepControl, qvap.ReadoutControl].map((Kind) => new Kind({ layer: winds })),
    ];
    for (const control of controls) map.addControl(control);
    const [legend, inContainer] = [document.querySelector('.qvap-legend'), container.children.length];
    for (const control of controls) map.removeControl(control);
    winds.setOptions({ colorBy: 'speed' });
    const left = { elements: count() - before, isPlaying: loop.isPlaying(), follows: /speed/.test(legend.textContent) };
    for (const control of controls) map.addControl(control);
    return { inContainer, left, again: document.querySelectorAll('.qvap-ctrl').length };
  });
  expect(result).toEqual({ inContainer: 1, left: { elements: 0, isPlaying: false, follows: false }, again: 5 });
});
