import { describe, expect, test } from 'vitest';
import { beamHeight, slantRange } from '../../src/geo/beam.js';
import { gateFinder, heightTolerance } from '../../src/geo/gate-finder.js';
import { locator } from '../../src/geo/locate.js';
import { radarMasks } from '../../src/geo/masks/masks.js';
import { maskOutlines } from '../../src/geo/masks/outlines.js';
import { terrainFromGeoTiff } from '../../src/geo/terrain/geotiff.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';
import { wallEastOf } from '../support/geotiff-file.js';
import { holds, ofKind, placeFrom, radarAt, squareKm } from './radars.js';

const PAPER = [ALDERGROVE, VICTORIA];
const DISC = Math.PI * 100 ** 2;
const AREA_KINDS = ['coverage', 'overlap', 'overlap-3d', 'dual-doppler'];

/** Places all over Aldergrove's coverage, off the mesh that masks are traced on. */
const PROBES = Array.from({ length: 1500 }, (_, index) =>
  placeFrom(ALDERGROVE, index * 137.508, 111.5 * Math.sqrt(index / 1500)),
);
const disagreements = (feature, isInside) => PROBES.filter((place) => holds(feature, place) !== isInside(place)).length;

describe('coverage and overlap', () => {
  test("the paper's two sites share 18,892 km²", async () => {
    const masks = await radarMasks(PAPER);
    expect(ofKind(masks, 'overlap').map(({ properties }) => properties.radars)).toEqual([['Aldergrove', 'Victoria']]);
    expect(squareKm(masks, 'overlap')[0] / 18_892).toBeCloseTo(1, 2);
    expect(ofKind(masks, 'site')[1].geometry.coordinates).toEqual([-123.7555, 48.8606]);
    expect(masks.warnings).toEqual([]);
  });

  test.each([0, 45, -80, 89.7])('areas are true at latitude %d', async (latitude) => {
    const [area] = squareKm(await radarMasks([radarAt(20, latitude)]), 'coverage');
    expect(Math.abs(area / DISC - 1)).toBeLessThan(0.001);
  });

  test('rings stand at round ground distances, every 20 km for the paper', async () => {
    const rings = ofKind(await radarMasks([ALDERGROVE]), 'ring');
    expect(rings.map(({ properties }) => properties.range)).toEqual([20_000, 40_000, 60_000, 80_000, 100_000]);
    for (const point of rings[4].geometry.coordinates.flat()) {
      expect(Math.abs(locator(ALDERGROVE.site)(...point).distance - 100_000)).toBeLessThan(20);
    }
    expect(ofKind(await radarMasks([radarAt(0, 0, { km: 300 })]), 'ring')).toHaveLength(5);
    expect(ofKind(await radarMasks([ALDERGROVE], { ringSpacing: 50_000 }), 'ring')).toHaveLength(2);
  });

  test('a sector through north is one polygon, and a missing ray leaves no slit', async () => {
    const azimuths = evenAzimuths(360).filter((azimuth) => (azimuth < 30 || azimuth > 300) && azimuth !== 10.5);
    const radar = radarAt(0, 40, { azimuths });
    const [sector] = ofKind(await radarMasks([radar]), 'coverage');
    expect(sector.geometry.type).toBe('Polygon');
    expect(sector.properties.area / 1e6 / DISC).toBeCloseTo(0.25, 3);
    expect([0, 10.5, 31, 180].map((azimuth) => holds(sector, placeFrom(radar, azimuth, 50)))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test('the ground before the first gate is a hole', async () => {
    const [area] = squareKm(await radarMasks([radarAt(0, 40, { km: 50, firstGate: 50_500 })]), 'coverage');
    expect(area / DISC).toBeCloseTo(0.75, 2);
  });

  test('a steep sweep covers less ground, and a radar with fewer sweeps gives its last', async () => {
    const masks = await radarMasks([radarAt(0, 0, { elevations: [0.5, 60] }), radarAt(0, 0)], { sweep: 1 });
    expect(squareKm(masks, 'coverage').map((area) => (area / DISC).toFixed(2))).toEqual(['0.24', '1.00']);
  });

  test('at a height, coverage is the ring where a beam passes within the tolerance', async () => {
    const radar = radarAt(0, 40, { elevations: [3] });
    const [ring] = ofKind(await radarMasks([radar], { height: 3000, heightTolerance: 500 }), 'coverage');
    for (let km = 1; km < 100; km++) {
      const isNear = Math.abs(beamHeight(100, 3, slantRange(100, 3, 1000 * km)) - 3000) < 500;
      expect(holds(ring, placeFrom(radar, 77, km)), `${km} km`).toBe(isNear);
    }
    const above = await radarMasks([radar], { height: 20_000, kinds: ['coverage'] });
    expect(above).toMatchObject({ features: [], warnings: ['No sweep of Radar measures at 20000 m.'] });
  });

  test('radars that do not overlap get a message and no feature', async () => {
    const [a, b, c] = [0, 10, 10.5].map((longitude, index) => radarAt(longitude, 0, { name: 'ABC'[index] }));
    const pair = await radarMasks([a, b], { kinds: ['overlap', 'overlap-3d', 'dual-doppler'] });
    expect(pair).toMatchObject({ features: [], warnings: ['A and B do not overlap; they are 1113 km apart.'] });
    expect((await radarMasks([a, b, c])).warnings).toEqual(['A overlaps no other radar.']);
  });
});

describe('pairs', () => {
  test("the overlap in three dimensions is where a sweep meets one of the other radar's", async () => {
    const { features } = await radarMasks(PAPER, { kinds: ['overlap-3d'] });
    expect(features.map(({ properties }) => properties.radars[0])).toEqual(['Aldergrove', 'Victoria']);
    const own = gateFinder(ALDERGROVE.site, ALDERGROVE.sweeps[0]);
    const others = VICTORIA.sweeps.map((grid) => gateFinder(VICTORIA.site, grid));
    const meets = (place) => {
      const { height } = own(locator(ALDERGROVE.site)(...place));
      const gates = others.map((find) => find(locator(VICTORIA.site)(...place)));
      return gates.some(
        (gate) => gate && Math.abs(gate.height - height) <= heightTolerance(VICTORIA.sweeps[0], gate.range),
      );
    };
    expect(disagreements(features[0], meets)).toBeLessThan(3);
    const [narrow] = squareKm(await radarMasks(PAPER, { kinds: ['overlap-3d'], heightTolerance: 100 }), 'overlap-3d');
    expect(narrow).toBeLessThan(features[0].properties.area / 2e6);
  });

  test.each([undefined, 60])('beams cross at the least angle or more in the lobes (%s)', async (minCrossingAngle) => {
    const [lobes] = (await radarMasks(PAPER, { kinds: ['dual-doppler'], minCrossingAngle })).features;
    const isSteep = (place) => {
      const [a, b] = PAPER.map(({ site }) => locator(site)(...place));
      const sine = Math.abs(Math.sin(((a.bearing - b.bearing) * Math.PI) / 180));
      return b.distance < 111_980 && (Math.asin(sine) * 180) / Math.PI >= (minCrossingAngle ?? 30);
    };
    expect(disagreements(lobes, isSteep)).toBeLessThan(3);
  });

  test('one site twice overlaps itself whole and has no lobes', async () => {
    const masks = await radarMasks([ALDERGROVE, ALDERGROVE], { kinds: AREA_KINDS });
    expect(squareKm(masks, 'overlap')[0]).toBeCloseTo(squareKm(masks, 'coverage')[0], 0);
    expect(masks.warnings).toEqual([expect.stringContaining('never cross steeply enough')]);
  });
});

describe('with terrain', () => {
  test('the shadow of a wall leaves every mask', async () => {
    const terrain = await terrainFromGeoTiff(wallEastOf(VICTORIA.site), 'wall.tif');
    const masks = await radarMasks([VICTORIA, ALDERGROVE], { terrain, sweep: 1, kinds: [...AREA_KINDS, 'blockage'] });
    const [shaded, lit] = [placeFrom(VICTORIA, 112, 70), placeFrom(VICTORIA, 120, 70)];
    for (const kind of [...AREA_KINDS, 'blockage']) {
      const [feature] = ofKind(masks, kind);
      expect([holds(feature, shaded), holds(feature, lit)], kind).toEqual([kind === 'blockage', kind !== 'blockage']);
    }
    const [clear] = squareKm(await radarMasks([VICTORIA], { sweep: 1 }), 'coverage');
    expect((squareKm(masks, 'coverage')[0] + squareKm(masks, 'blockage')[0]) / clear).toBeCloseTo(1, 3);
    expect(masks.warnings).toEqual([
      expect.stringMatching(/^wall.tif has no heights for \d+% of the ground around Aldergrove/),
    ]);

    const slice = await radarMasks([VICTORIA], { terrain, height: 1500 });
    expect(['coverage', 'blockage'].map((kind) => holds(ofKind(slice, kind)[0], shaded))).toEqual([false, true]);
  });

  test('asking for blockage without terrain gives a warning', async () => {
    expect((await radarMasks(PAPER, { kinds: ['blockage'] })).warnings).toEqual([
      expect.stringContaining('needs terrain'),
    ]);
  });
});

describe('across 180°', () => {
  const pairAt = (longitude) => [radarAt(longitude, -17), radarAt(longitude + 0.9, -17.2)];

  test('masks are cut in two and keep their areas', async () => {
    const [across, away] = await Promise.all(
      [179.6, 10].map((longitude) => radarMasks(pairAt(longitude), { kinds: AREA_KINDS })),
    );
    expect(across.features).toHaveLength(6);
    across.features.forEach(({ geometry, properties }, index) => {
      expect(geometry.type).toBe('MultiPolygon');
      expect(properties.area / away.features[index].properties.area).toBeCloseTo(1, 4);
    });
  });

  test('outlines leave out the seam and nothing else', async () => {
    const [radar] = pairAt(179.6);
    const [, outline] = maskOutlines(await radarMasks([radar], { kinds: ['coverage'] })).features;
    const edges = outline.geometry.coordinates.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]));
    const lengths = edges.map(([[longitude, latitude], to]) => locator({ longitude, latitude })(...to).distance);
    expect(lengths.reduce((sum, length) => sum + length) / (2 * Math.PI * 100_000)).toBeCloseTo(1, 2);
  });
});

test.each([
  [{ kinds: ['shadow'] }, /kinds must be a list from site, /],
  [{ ringSpacing: 0 }, /ringSpacing must be a number from 1000 up/],
  [{ sweep: 0.5 }, /sweep must be an index/],
  [{ height: NaN }, /height must be a number/],
  [{ terrain: 'dem.tif' }, /terrain must come from terrainFromGeoTiff/],
])('refuses %o', async (options, message) => {
  await expect(radarMasks(PAPER, options)).rejects.toThrow(message);
});

test('refuses radars that cannot be', async () => {
  await expect(radarMasks([radarAt(0, 95)])).rejects.toThrow(/site.latitude/);
  await expect(radarMasks([radarAt(0, 0, { elevations: [] })])).rejects.toThrow('Radar has no sweeps');
  await expect(radarMasks([radarAt(0, 0, { gateSpacing: NaN })])).rejects.toThrow(/sweeps\[0\] of Radar needs/);
});

describe('masks of a network', () => {
  const THREE = [10, 10.8, 11.6].map((longitude, index) => radarAt(longitude, 50, { name: 'ABC'[index] }));

  test('the overlaps are drawn as one shape, which holds the same places', async () => {
    const masks = await radarMasks(THREE, { kinds: ['overlap'] });
    const [fill, outline, ...rest] = maskOutlines(masks).features;
    expect([masks.features.length, outline.geometry.type, rest]).toEqual([3, 'MultiLineString', []]);
    const places = Array.from({ length: 400 }, (_, index) => placeFrom(THREE[1], index * 137.508, index / 3));
    const wanted = places.map((place) => masks.features.some((pair) => holds(pair, place)));
    expect(places.map((place) => holds(fill, place))).toEqual(wanted);
    expect(new Set(wanted).size).toBe(2);
  });

  test('`radars` picks one pair', async () => {
    const { features } = await radarMasks(THREE, { radars: [0, 2], kinds: ['site', 'overlap'] });
    expect(features.map(({ properties }) => properties.radars.join())).toEqual(['A', 'C', 'A,C']);
    await expect(radarMasks(THREE, { radars: 'A' })).rejects.toThrow('radars must be a list of indices');
  });

  test('a sweep that knows its blocked gates has shadows without terrain', async () => {
    const radar = radarAt(10, 50);
    radar.sweeps[0].firstBlockedGates = Array.from({ length: 360 }, (_, ray) => (ray < 90 ? 50 : 100));
    const masks = await radarMasks([radar]);
    expect(squareKm(masks, 'blockage')[0] / DISC).toBeCloseTo(3 / 16, 2);
    expect(masks.warnings).toEqual([]);
  });
});
