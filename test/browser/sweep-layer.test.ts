import { describe, expect, test } from 'vitest';
import { gateToPosition } from '../../src/core.js';
import { MAJORS, pixelsOf, useBrowser } from './harness.js';
import { SITE } from './places.js';
import { colorAt } from './shapes.js';

const { reopen } = useBrowser();
const [RED, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 0, 255],
  [255, 255, 255],
];

/** Reflectivity is a chequerboard of gates, and rays 100 to 139 are missing. */
async function draw(major, { view, layer, globe, terrain, site = SITE }) {
  const page = await reopen(major);
  await page.evaluate(
    async ({ site, view, layer, globe, terrain }) => {
      const volume = radar({ site });
      const [sweep] = volume.sweeps;
      const isKept = (ray) => ray < 100 || ray >= 140;
      sweep.azimuths = sweep.azimuths.filter((_, ray) => isKept(ray));
      sweep.velocity = sweep.velocity.filter((_, index) => isKept(Math.floor(index / 100)));
      sweep.reflectivity = sweep.velocity.map((_, index) => 20 + 20 * ((Math.floor(index / 100) + index) % 2));
      window.map = await addMap(view);
      if (globe) map.setProjection({ type: 'globe' });
      if (terrain) addTerrain(map, new Function('longitude', 'latitude', `return ${terrain}`));
      const looks = { field: 'reflectivity', colors: ['blue', 'red'], colorRange: [25, 35], opacity: 1 };
      window.gates = await show(
        map,
        new qvap.SweepLayer({ radars: [volume], clean: false, qvap: { check: false }, ...looks, ...layer }),
      );
    },
    { site, view, layer, globe, terrain },
  );
  return page;
}

function place(azimuth, range, site = SITE) {
  const { longitude, latitude } = gateToPosition(site, { azimuth, elevation: 0.5, range });
  return [longitude, latitude];
}

async function colorsAt(page, places) {
  const pixels = await pixelsOf(page);
  const points = await page.evaluate((all) => all.map((at) => map.project(at)), places);
  return points.map(({ x, y }) => colorAt(pixels, x, y));
}

/** The four gates around the corner at 60° and 50 km. */
const around = (degrees, metres, site) =>
  [
    [-1, -1],
    [-1, 1],
    [1, -1],
    [1, 1],
  ].map(([turn, out]) => place(60 + turn * degrees, 50_000 + out * metres, site));

describe.each(MAJORS)('on MapLibre %i', (major) => {
  test.each([
    [10, false, 0.3, 300],
    [11.5, true, 0.2, 200],
    [20, false, 0.03, 3],
  ])('gates are in place and sharp at zoom %d (globe: %s)', async (zoom, globe, degrees, metres) => {
    // At zoom 20 a ray's edge, which is kept to 0.05°, is out of view; the gate's edge is not.
    const isClose = zoom === 20;
    const page = await draw(major, { view: { center: place(isClose ? 60.5 : 60, 50_000), zoom }, globe });
    const places = isClose ? [place(60.5, 50_000 - metres), place(60.5, 50_000 + metres)] : around(degrees, metres);
    expect(await colorsAt(page, places)).toEqual(isClose ? [RED, BLUE] : [BLUE, RED, RED, BLUE]);
    const { data } = await pixelsOf(page);
    expect(data.every((value) => value === 0 || value === 255)).toBe(true);
  });

  test('on the ground gates follow the terrain; in the air a higher terrain hides them', async () => {
    const options = {
      view: { center: place(60, 50_000), zoom: 11, pitch: 40 },
      terrain: '2000 + 500 * Math.sin(60 * longitude)',
    };
    const onGround = await draw(major, { ...options, layer: { altitude: 'ground' } });
    expect(await colorsAt(onGround, around(0.5, 500))).toEqual([BLUE, RED, RED, BLUE]);
    expect(await colorsAt(await draw(major, options), around(0.5, 500))).toEqual([WHITE, WHITE, WHITE, WHITE]);
  });

  test('gates run on across 180°', async () => {
    const site = { ...SITE, longitude: 179.6, latitude: -17 };
    const places = around(0.5, 500, site).map(([longitude, latitude]) => [(longitude + 360) % 360, latitude]);
    const page = await draw(major, { site, view: { center: [179.99, places[0][1]], zoom: 11 } });
    expect(await colorsAt(page, places)).toEqual([BLUE, RED, RED, BLUE]);
  });
});

test('a gap in a sector scan stays empty', async () => {
  const page = await draw(6, { view: { center: place(120, 50_000), zoom: 8.5 } });
  expect(await colorsAt(page, [place(120, 50_500), place(98.5, 50_500)])).toEqual([WHITE, BLUE]);
});

test('where radars overlap, the nearer one alone is drawn', async () => {
  const page = await draw(6, { view: { center: place(90, 40_000), zoom: 8 } });
  const places = [20_000, 37_000, 43_000, 70_000].map((range) => place(90, range));
  const names = await page.evaluate(
    async ([site, [longitude, latitude], all]) => {
      const radars = [radar({ site }), radar({ site: { ...site, name: 'East', longitude, latitude } })];
      await gates.setOptions({ field: 'velocity', colorRange: [-1, 1], opacity: 0.5 }).setRadars(radars);
      await settle(map);
      return all.map((at) => gates.queryGate(at).radar);
    },
    [SITE, place(90, 80_000), places],
  );
  expect(names).toEqual(['Simulated', 'Simulated', 'East', 'East']);
  const half = expect.closeTo(127.5, -0.5);
  const [away, toward] = [
    [255, half, half],
    [half, half, 255],
  ];
  expect(await colorsAt(page, places)).toEqual([away, away, toward, toward]);
});

test('no hole opens where three radars meet', async () => {
  const page = await draw(6, {
    view: { center: [10, 50], zoom: 5.5 },
    layer: { field: 'velocity', colors: ['red'], opacity: 0.5 },
  });
  const middle = { name: 'Middle', longitude: 10, latitude: 50, altitude: 0 };
  const sites = [20, 140, 260].map((azimuth) => {
    const [longitude, latitude] = place(azimuth, 50_000, middle);
    return { name: `${azimuth}`, longitude, latitude, altitude: 0 };
  });
  await page.evaluate((all) => gates.setRadars(all.map((site) => radar({ site }))).then(() => settle(map)), sites);
  const pixels = await pixelsOf(page);
  const around = Array.from({ length: 21 * 21 }, (_, at) => colorAt(pixels, 310 + (at % 21), 230 + at / 21));
  // The straight seams may each miss a pixel or two.
  expect(around.filter(([, green]) => green === 255).length).toBeLessThan(12);
});

test('each field can be drawn and queried', async () => {
  const page = await draw(6, { view: { center: place(60, 50_000), zoom: 9 } });
  const valueOf = (field) =>
    page.evaluate(
      async ([field, at]) => {
        await gates.setOptions({ field }).once('change');
        return gates.queryGate(at)?.value;
      },
      [field, place(60.5, 50_500)],
    );
  expect(await valueOf('raw-velocity')).toBeCloseTo(8.75, 1);
  expect(await valueOf('speed')).toBeCloseTo(10, 1);
  expect(await valueOf('f1')).toBeCloseTo(0.875, 2);
  expect(await valueOf('qi')).toBeCloseTo((0.875 + (await valueOf('f2'))) / 2, 2);
  expect(await valueOf('spectrum-width')).toBeUndefined();
  expect(await valueOf('velocity')).toBeCloseTo(8.75, 1);
});

test('a network is drawn whole, though a frame has time for only a part of it', async () => {
  const page = await draw(6, { view: { center: [3, 48], zoom: 5 }, layer: { field: 'velocity', colors: ['red'] } });
  const places = Array.from({ length: 12 }, (_, index) => [2 * (index % 4), 46 + 2 * (index >> 2)]);
  await page.evaluate(async (all) => {
    // On this clock, each look at the time costs a sixth of the allowance.
    let time = performance.now();
    performance.now = () => (time += 0.7);
    const sites = all.map(([longitude, latitude], index) => ({ name: `${index}`, longitude, latitude, altitude: 0 }));
    await gates.setRadars(sites.map((site) => radar({ site })));
    await settle(map);
    delete performance.now;
  }, places);
  expect(
    await colorsAt(
      page,
      places.map(([longitude, latitude]) => [longitude + 0.5, latitude]),
    ),
  ).toEqual(places.map(() => RED));
});
