import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locator } from '../../src/geo/locate.js';
import { radarMasks } from '../../src/geo/masks/masks.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { builtTerrain, ofKind, placeFrom, radarAt, squareKm } from './radars.js';

const seed = 20011115;
const between = (least, most) =>
  fc.noBias(fc.integer({ min: least * 1000, max: most * 1000 })).map((value) => value / 1000);
const longitudes = fc.oneof(between(-180, 180), between(179, 180), fc.constantFrom(-180, 180, 0));
const latitudes = fc.oneof(between(-80, 80), between(80, 90), between(-90, -88), fc.constantFrom(0, 90));
const sector = (from, width) => evenAzimuths(360).filter((azimuth) => (azimuth - from + 360) % 360 < width);
const scans = fc.record({
  km: fc.constantFrom(30, 100, 250),
  firstGate: fc.constantFrom(500, 2500),
  elevations: fc.constantFrom([0.5], [-0.3, 4]),
  azimuths: fc.oneof(
    fc.constant(evenAzimuths(360)),
    fc.tuple(fc.nat(359), fc.integer({ min: 1, max: 360 })).map((each) => sector(...each)),
  ),
});
/** The second radar is often on the first, or tangent to it inside or out. */
const pairs = fc
  .tuple(longitudes, latitudes, scans, scans, fc.constantFrom(0, 90, 133.3), fc.nat(3), between(0, 300))
  .map(([longitude, latitude, a, b, azimuth, choice, km]) => {
    const first = radarAt(longitude, latitude, a);
    const apart = [km, 0, a.km + b.km - 0.05, Math.abs(a.km - b.km)][choice];
    return [first, apart ? radarAt(...placeFrom(first, azimuth, apart), b) : radarAt(longitude, latitude, b)];
  });

const twiceArea = ([[x0, y0], ...rest]) =>
  rest.reduce(
    (sum, [x, y], index) =>
      sum + (index && (rest[index - 1][0] - x0) * (y - y0) - (x - x0) * (rest[index - 1][1] - y0)),
    0,
  );

/** What RFC 7946 asks for. */
function expectValid({ features }) {
  for (const { geometry } of features) {
    const numbers = geometry.coordinates.flat(3);
    expect(numbers.every((value, index) => Math.abs(value) <= (index % 2 ? 90 : 180))).toBe(true);
    const polygons = { Polygon: [geometry.coordinates], MultiPolygon: geometry.coordinates }[geometry.type] ?? [];
    for (const rings of polygons) {
      rings.forEach((ring, index) => {
        expect(ring.length).toBeGreaterThan(3);
        expect(ring.at(-1)).toEqual(ring[0]);
        expect(Math.sign(twiceArea(ring))).toBe(index === 0 ? 1 : -1);
      });
    }
  }
}

function lensArea(a, b, apart) {
  if (apart >= a + b) return 0;
  if (apart <= Math.abs(a - b)) return Math.PI * Math.min(a, b) ** 2;
  const segment = (own, other) => {
    const angle = 2 * Math.acos((apart ** 2 + own ** 2 - other ** 2) / (2 * apart * own));
    return (own ** 2 * (angle - Math.sin(angle))) / 2;
  };
  return segment(a, b) + segment(b, a);
}

test('any two circles, anywhere, overlap by the area of their lens', async () => {
  const property = fc.asyncProperty(pairs, async (radars) => {
    const [a, b] = radars.map(({ site, sweeps }) => radarAt(site.longitude, site.latitude, { km: sweeps[0].gates }));
    const masks = await radarMasks([a, b]);
    expectValid(masks);
    const apart = locator(a.site)(b.site.longitude, b.site.latitude).distance / 1000;
    const [radiusA, radiusB] = [a.sweeps[0].gates, b.sweeps[0].gates];
    const miss = (squareKm(masks, 'overlap')[0] ?? 0) - lensArea(radiusA, radiusB, apart);
    expect(Math.abs(miss) / (Math.PI * Math.min(radiusA, radiusB) ** 2)).toBeLessThan(0.005);
  });
  await fc.assert(property, { seed, numRuns: 12 });
});

test('every kind is valid GeoJSON, and a pair sees no more than each of its radars', async () => {
  const kinds = ['site', 'ring', 'coverage', 'overlap', 'overlap-3d', 'dual-doppler', 'blockage'];
  const hills = builtTerrain((longitude, latitude) => 700 * Math.sin(9 * longitude) * Math.sin(17 * latitude));
  const options = fc.record({
    height: fc.constantFrom(undefined, undefined, 1500),
    terrain: fc.constantFrom(undefined, hills),
  });
  const property = fc.asyncProperty(pairs, options, async (radars, chosen) => {
    const masks = await radarMasks(radars, { ...chosen, kinds });
    expectValid(masks);
    const [overlap = 0] = squareKm(masks, 'overlap');
    for (const area of squareKm(masks, 'coverage')) expect(overlap).toBeLessThan(1.001 * area + 0.01);
    for (const area of squareKm(masks, 'dual-doppler')) expect(area).toBeLessThan(1.001 * overlap + 0.01);
  });
  await fc.assert(property, { seed, numRuns: 12 });
});

test('a chain of twelve radars across 180° gives an overlap for each two neighbours', async () => {
  const masks = await radarMasks(
    Array.from({ length: 12 }, (_, index) => radarAt(170 + 2 * index, 55, { name: `R${index}` })),
  );
  expectValid(masks);
  const expected = Array.from({ length: 11 }, (_, index) => [`R${index}`, `R${index + 1}`]);
  expect(ofKind(masks, 'overlap').map(({ properties }) => properties.radars)).toEqual(expected);
});
