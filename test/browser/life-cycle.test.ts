import { describe, expect, test } from 'vitest';
import { MAJORS, pixelsOf, useBrowser } from './harness.js';
import { NODE, SITE } from './places.js';
import { shapesIn, turnBetween } from './shapes.js';

const { open } = useBrowser();

async function draw(major) {
  const page = await open(major);
  await page.evaluate(
    async ({ site, center }) => {
      window.view = { center, zoom: 9 };
      window.map = await addMap(view);
      window.layerOf = (wind, options) =>
        new qvap.QvapLayer({ radars: [radar({ site, wind })], spacing: 64, ...options });
      window.winds = await show(map, layerOf([10, 0], { id: 'winds', masks: ['coverage'] }));
    },
    { site: SITE, center: NODE },
  );
  return page;
}

async function expectArrows(page, heading = 90, name = 'map') {
  const arrows = shapesIn(await pixelsOf(page, name));
  expect(arrows.length).toBeGreaterThan(40);
  expect(arrows.filter((arrow) => turnBetween(arrow.heading, heading) > 3)).toEqual([]);
}

const heldBy = (page) => page.evaluate(() => ({ workers: held.workers.size, gpu: held.gpu.size }));
const ownWorkers = (page) => page.workers().filter((worker) => worker.url().startsWith('blob:'));

describe.each([...MAJORS, 'oldest'])('on MapLibre %s', (major) => {
  test('layers and masks survive setStyle in their order, unread again, with or without a diff', async () => {
    const page = await draw(major);
    await page.evaluate(async () => {
      await show(map, new qvap.SweepLayer({ id: 'gates', source: winds.getSource(), opacity: 0.05 }), 'winds');
    });
    const order = () =>
      page.evaluate(() => map.getLayersOrder().filter((id) => /^(winds|gates|winds-coverage|.*ground)$/.test(id)));
    expect(await order()).toEqual(['background', 'winds-coverage', 'gates', 'winds']);
    for (const diff of [true, false]) {
      await page.evaluate((diff) => void map.setStyle(plainStyle('#fafafa', `${diff}-ground`), { diff }), diff);
      await expect.poll(order, { timeout: 20_000 }).toEqual([`${diff}-ground`, 'winds-coverage', 'gates', 'winds']);
      await page.evaluate(() => settle(map));
      await expectArrows(page);
    }
    expect(await page.evaluate(() => posted.loads)).toBe(1);
  });

  test('a page that adds the layer again after setStyle gets it once, and a removed layer stays away', async () => {
    const page = await draw(major);
    await page.evaluate(async () => {
      const restyled = map.setStyle(plainStyle(), { diff: false }).once('style.load');
      map.once('style.load', () => map.getLayer('winds') || map.addLayer(winds));
      await restyled;
      await settle(map);
    });
    await expectArrows(page);
    expect((await heldBy(page)).workers).toBe(1);
    const order = await page.evaluate(async () => {
      await map.removeLayer('winds').setStyle(plainStyle(), { diff: false }).once('style.load');
      return map.getLayersOrder();
    });
    expect(order).toEqual(['background']);
  });

  test('the layer survives the loss of its context', async () => {
    const page = await draw(major);
    const loads = await page.evaluate(async (isOldest) => {
      if (isOldest) {
        // MapLibre 5.0 cannot restore what it draws itself: the masks, the background and the sky.
        await winds.setOptions({ masks: false }).once('change');
        await settle(map.removeLayer('background'));
      }
      const switcher = map.getCanvas().getContext('webgl2').getExtension('WEBGL_lose_context');
      const lost = map.once('webglcontextlost');
      switcher.loseContext();
      await lost;
      await new Promise((resolve) => setTimeout(resolve));
      const restored = map.once(isOldest ? 'webglcontextrestored' : 'style.load');
      if (isOldest) delete map.style.sky.mesh;
      switcher.restoreContext();
      await restored;
      await settle(map);
      return posted.loads;
    }, major === 'oldest');
    await expectArrows(page);
    expect(loads).toBe(1);
  });

  test('removing the layer frees its worker, GPU memory and masks, and it can be added again', async () => {
    const page = await draw(major);
    const running = ownWorkers(page).length;
    // A program, its vertex array, the ramp, and the four pages that meet at the centre.
    expect(await heldBy(page)).toEqual({ workers: 1, gpu: 7 });
    await page.evaluate(() => settle(map.removeLayer('winds')));
    expect(await heldBy(page)).toEqual({ workers: 0, gpu: 0 });
    await expect.poll(() => ownWorkers(page).length, { timeout: 20_000 }).toBe(running - 1);
    expect(await page.evaluate(() => [map.getLayersOrder(), map.getStyle().sources])).toEqual([['background'], {}]);
    expect(shapesIn(await pixelsOf(page))).toEqual([]);
    await page.evaluate(() => show(map, winds).then(() => {}));
    await expectArrows(page);
  });

  test('removing the map frees the worker and GPU memory, also in the middle of a load', async () => {
    const page = await draw(major);
    const wasShown = await page.evaluate(async () => {
      await show(map, new qvap.SweepLayer({ source: winds.getSource() }));
      const loading = winds.setRadars([{ flow: 'warm-front' }]);
      map.remove();
      return loading;
    });
    expect(wasShown).toBe(false);
    expect(await heldBy(page)).toEqual({ workers: 0, gpu: 0 });
  });
});

describe('on two maps', () => {
  const [major] = MAJORS;

  test('layers and maps do not disturb each other', async () => {
    const page = await draw(major);
    await page.evaluate(async () => {
      window.other = await addMap(view);
      await show(other, layerOf([0, -10], { id: 'winds' }));
      await show(other, layerOf([-10, 0], { id: 'second', spacing: 30 }));
      await settle(other.removeLayer('second'));
    });
    await expectArrows(page, 90);
    await expectArrows(page, 180, 'other');
    await page.evaluate(() => (map.remove(), settle(other)));
    await expectArrows(page, 180, 'other');
    expect((await heldBy(page)).workers).toBe(1);
  });

  test('two maps share one retrieval, which lasts until its last layer goes', async () => {
    const page = await draw(major);
    await page.evaluate(async () => {
      window.other = await addMap(view);
      window.shared = await show(other, new qvap.QvapLayer({ source: winds.getSource(), spacing: 64 }));
      map.remove();
    });
    await expectArrows(page, 90, 'other');
    expect(await page.evaluate(() => [posted.loads, held.workers.size])).toEqual([1, 1]);
    await page.evaluate(() => void other.removeLayer(shared.id));
    expect(await heldBy(page)).toEqual({ workers: 0, gpu: 0 });
  });
});
