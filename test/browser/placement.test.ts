// Where vectors stand in three dimensions. MapLibre's own drawing of a small box at the same place is the reference.
import { describe, expect, test } from 'vitest';
import { beamHeight } from '../../src/geo/beam.js';
import { MAJORS, pixelsOf, useBrowser } from './harness.js';
import { NODE, SITE } from './places.js';
import { apart, colorAt, nearest, shapesIn, turnBetween } from './shapes.js';

const { reopen } = useBrowser();

async function draw(major, { view = {}, layer = {}, site = SITE, globe = false, terrain, exaggeration = 1 } = {}) {
  const page = await reopen(major);
  await page.evaluate(
    async ({ view, layer, site, globe, terrain, exaggeration, NODE }) => {
      window.map = await addMap({ center: NODE, zoom: 10, ...view });
      if (globe) map.setProjection({ type: globe === true ? 'globe' : globe });
      if (terrain) addTerrain(map, new Function('longitude', 'latitude', `return ${terrain}`), exaggeration);
      await settle(map);
      const radars = [radar({ site, wind: [10, 0], elevations: [0.5, 2, 4] })];
      window.winds = await show(map, new qvap.QvapLayer({ radars, qvap: { check: false }, spacing: 80, ...layer }));
    },
    { view, layer, site, globe, terrain, exaggeration, NODE },
  );
  return page;
}

const arrowsOf = async (page) => shapesIn(await pixelsOf(page));
const move = (page, view) => page.evaluate((to) => settle(map.jumpTo(to)), view);
const heightAtNode = (page) => page.evaluate((at) => winds.queryWind(at).height, NODE);

/** Where MapLibre draws a box a few pixels wide, `height` metres over the ground. */
async function referenceAt(page, height, [longitude, latitude] = NODE) {
  await page.evaluate(
    async ({ longitude, latitude, height }) => {
      const half = (2 * 360) / 512 / 2 ** map.getZoom();
      const cosine = Math.cos((latitude * Math.PI) / 180);
      const ring = [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ].map(([x, y]) => [longitude + x * half, latitude + y * half * cosine]);
      const metres = half * cosine * 111_320;
      map.setLayoutProperty(winds.id, 'visibility', 'none');
      map.addLayer({
        id: 'box',
        type: 'fill-extrusion',
        source: { type: 'geojson', data: { type: 'Polygon', coordinates: [ring] }, tolerance: 0, maxzoom: 22 },
        paint: { 'fill-extrusion-base': Math.max(0, height - metres), 'fill-extrusion-height': height + metres },
      });
      await settle(map);
    },
    { longitude, latitude, height },
  );
  const boxes = (await arrowsOf(page)).filter(({ length }) => length > 1);
  await page.evaluate(() =>
    settle(map.removeLayer('box').removeSource('box').setLayoutProperty(winds.id, 'visibility', 'visible')),
  );
  expect(boxes).toHaveLength(1);
  return boxes[0];
}

/** On the globe, MapLibre 5's shaders miss its own `project` by pixels in software rendering. A box on the ground shows by how much. */
async function referenceOnGlobe(page, height) {
  const [raised, grounded] = [await referenceAt(page, height), await referenceAt(page, 0)];
  const { x, y } = await page.evaluate((at) => map.project(at), NODE);
  return { x: x + raised.x - grounded.x, y: y + raised.y - grounded.y };
}

async function expectArrowAt(page, point, tolerance = 2) {
  const arrow = nearest(await arrowsOf(page), point);
  expect(apart(arrow, point)).toBeLessThan(tolerance);
  return arrow;
}

describe.each(MAJORS)('on MapLibre %i', (major) => {
  test.each([1, 2.5])("vectors stand at the beam's height times an exaggeration of %d", async (exaggeration) => {
    const page = await draw(major, { view: { pitch: 60 }, layer: { sweep: 1 }, terrain: '0', exaggeration });
    const height = await heightAtNode(page);
    expect(height).toBeCloseTo(beamHeight(100, 2, 41_280), -1.3);
    const reference = await referenceAt(page, height * exaggeration);
    expect(240 - reference.y).toBeGreaterThan(25 * exaggeration);
    await expectArrowAt(page, reference);
  });

  test('a mountain hides the vectors inside and behind it', async () => {
    const options = { view: { pitch: 60, center: [NODE[0], NODE[1] - 0.12] }, layer: { sweep: 0 } };
    const plain = await draw(major, { ...options, terrain: '0' });
    const reference = await referenceAt(plain, await heightAtNode(plain));
    await expectArrowAt(plain, reference);
    const ridge = await draw(major, {
      ...options,
      terrain: `3500 * Math.exp(-(((latitude - ${NODE[1] - 0.04}) / 0.015) ** 2))`,
    });
    const arrows = await arrowsOf(ridge);
    expect(arrows.length).toBeGreaterThan(10);
    expect(apart(nearest(arrows, reference), reference)).toBeGreaterThan(20);
  });

  test('on the ground, vectors lie whole on a slope that the beam runs under', async () => {
    const terrain = `Math.max(0, 3000 + 9000 * (latitude - ${NODE[1]}))`;
    const view = { pitch: 55, bearing: 70, center: [NODE[0] - 0.05, NODE[1] - 0.03] };
    const page = await draw(major, { view, layer: { altitude: 'ground' }, terrain, exaggeration: 1.5 });
    const arrow = await expectArrowAt(page, await page.evaluate((at) => map.project(at), NODE));
    expect(arrow.length).toBeGreaterThan(42);
  });

  test('several sweeps stack as cones', async () => {
    const page = await draw(major, { view: { pitch: 60 }, layer: { altitude: 'beam' } });
    const choose = (options) =>
      page.evaluate(
        (given) =>
          winds
            .setOptions(given)
            .once('change')
            .then(() => settle(map)),
        options,
      );
    const references = [];
    for (const sweep of [2, 1, 0]) {
      await choose({ sweep });
      references.push(await referenceAt(page, await heightAtNode(page)));
      await expectArrowAt(page, references.at(-1));
    }
    await choose({ sweep: 'all', altitude: 'auto', colors: ['#f00'] });
    const pixels = await pixelsOf(page);
    expect(references.map(({ x, y }) => colorAt(pixels, x, y)[1] < 60)).toEqual([true, true, true]);
    expect(references[2].y - references[0].y).toBeGreaterThan(40);
  });

  test('a slice stands at one height', async () => {
    const page = await draw(major, { view: { pitch: 60 }, layer: { height: 1800, altitude: 'beam' } });
    expect(await heightAtNode(page)).toBe(1800);
    await expectArrowAt(page, await referenceAt(page, 1800));
    const beside = [NODE[0] + 360 / 2 ** 11, NODE[1]];
    await expectArrowAt(page, await referenceAt(page, 1800, beside));
  });

  test('on the globe, height and direction hold through the change to the flat map', async () => {
    const view = { pitch: 50, bearing: 20, center: [NODE[0] + 0.02, NODE[1] - 0.005] };
    const page = await draw(major, { view, layer: { altitude: 'beam' }, globe: true });
    const height = await heightAtNode(page);
    for (const zoom of [8, 11.2, 11.8, 12.1]) {
      await move(page, { zoom });
      const arrow = await expectArrowAt(page, await referenceOnGlobe(page, height), 2.5);
      // East at a bearing of 20°, foreshortened by the pitch.
      expect(turnBetween(arrow.heading, 76.8)).toBeLessThan(4);
    }
  });

  test('on the globe, terrain lifts and hides vectors too', async () => {
    const options = { view: { pitch: 60 }, layer: { sweep: 1 }, globe: true, exaggeration: 2 };
    const page = await draw(major, { ...options, terrain: '0' });
    await expectArrowAt(page, await referenceOnGlobe(page, 2 * (await heightAtNode(page))), 2.5);
    expect(await arrowsOf(await draw(major, { ...options, terrain: '6000' }))).toEqual([]);
  });

  test('the far side of the globe shows nothing', async () => {
    const page = await draw(major, { view: { zoom: 2 }, layer: { spacing: 20 }, globe: true });
    const isInk = async () => Math.min(...colorAt(await pixelsOf(page), 320, 240)) < 200;
    expect(await isInk()).toBe(true);
    await move(page, { center: [NODE[0] + 180, -NODE[1]] });
    expect(await isInk()).toBe(false);
  });

  test.each([false, true, 'vertical-perspective'])(
    'at zoom 20 a vector is within 1.5 pixels (globe: %s)',
    async (globe) => {
      const page = await draw(major, { view: { zoom: 20, center: [NODE[0] + 0.00007, NODE[1] - 0.00003] }, globe });
      const arrow = await expectArrowAt(page, await page.evaluate((at) => map.project(at), NODE), 1.5);
      expect(turnBetween(arrow.heading, 90)).toBeLessThan(2);
    },
  );

  test("at zoom 20 a camera at the beam's height sees its vectors", async () => {
    const page = await draw(major, { view: { centerClampedToGround: false }, layer: { altitude: 'beam' } });
    await move(page, { zoom: 20, pitch: 45, elevation: await heightAtNode(page) });
    await expectArrowAt(page, { x: 320, y: 240 }, 1.5);
    expect((await arrowsOf(page)).length).toBeGreaterThan(20);
  });

  test('each copy of the world has the vectors', async () => {
    const page = await draw(major, { view: { zoom: 0, center: [NODE[0] + 180, 0] }, layer: { spacing: 20 } });
    const [west, east, ...rest] = (await arrowsOf(page)).sort((a, b) => a.x - b.x);
    expect([west.x, east.x, rest]).toEqual([expect.closeTo(64, -0.5), expect.closeTo(576, -0.5), []]);
    await move(page, { zoom: 10, center: [NODE[0] + 720, NODE[1]] });
    await expectArrowAt(page, { x: 320, y: 240 });
  });

  test.each([false, true])('vectors run on across 180° (globe: %s)', async (globe) => {
    const site = { ...SITE, longitude: 179.8, latitude: -17 };
    const page = await draw(major, {
      site,
      view: { zoom: 9, center: [180 - 360 / 4096, -17] },
      layer: { spacing: 64 },
      globe,
    });
    const arrows = await arrowsOf(page);
    const columns = [...new Set(arrows.map(({ x }) => Math.round(x / 64)))].sort();
    expect(columns).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    for (const { heading } of arrows) expect(turnBetween(heading, 90)).toBeLessThan(2);
  });
});
