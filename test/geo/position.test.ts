import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALDERGROVE, VICTORIA, gateToPosition, positionToGate } from '../../src/core.js';
import { beamHeight, groundDistance, slantRange } from '../../src/geo/beam.js';
import { locator } from '../../src/geo/locate.js';
import { projector } from '../../src/geo/position.js';
import { radians, wrap180 } from '../../src/radar/angles.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const sites = fc.record({
  name: fc.constant('any'),
  longitude: between(-180, 180),
  latitude: between(-80, 80),
  altitude: between(0, 3000),
});

// From wradlib and pyproj.
test.each([
  [ALDERGROVE, 0.5, 0, 112000, -122.4878, 50.02289, 1829.5, 0],
  [ALDERGROVE, 0.5, 260, 94000, -123.74928, 48.86244, 1454.3, 259.05],
  [ALDERGROVE, 3.5, 135, 50000, -122.00859, 48.69789, 3313.0, 135.36],
  [VICTORIA, -0.3, 90, 44500, -123.1491, 48.85901, 631.5, 90.46],
  [VICTORIA, -0.3, 90, 112000, -122.22945, 48.8505, 899.9, 91.15],
])(
  'gate %# is where other tools put it',
  ({ site }, elevation, azimuth, range, longitude, latitude, height, bearing) => {
    const found = gateToPosition(site, { azimuth, elevation, range });
    const east = (found.longitude - longitude) * Math.cos(radians(latitude));
    expect(111_300 * Math.hypot(east, found.latitude - latitude)).toBeLessThan(20);
    expect(Math.abs(found.height - height)).toBeLessThan(1);
    expect(Math.abs(wrap180(found.bearing - bearing))).toBeLessThan(0.05);
  },
);

test('a negative elevation dips and then climbs', () => {
  const [near, middle, far] = [1e3, 44.5e3, 112e3].map((range) => beamHeight(748, -0.3, range));
  expect(middle).toBeLessThan(near);
  expect(far).toBeGreaterThan(near);
});

test('the closed form stays within 1 m of the geodesic out to 500 km', () => {
  const holds = (site, azimuth, distance) => {
    const found = locator(site)(...projector(site)(azimuth, distance));
    const across = radians(wrap180(found.azimuth - azimuth)) * distance;
    expect(Math.hypot(across, found.distance - distance)).toBeLessThan(1);
  };
  fc.assert(fc.property(sites, between(0, 360), between(10, 500e3), holds), { seed: 1, numRuns: 500 });
});

test('a position leads back to its gate', () => {
  const holds = (site, azimuth, elevation, range) => {
    const back = positionToGate(site, gateToPosition(site, { azimuth, elevation, range }));
    expect(wrap180(back.azimuth - azimuth)).toBeCloseTo(0, 3);
    expect(back.elevation).toBeCloseTo(elevation, 3);
    expect(Math.abs(back.range - range)).toBeLessThan(1);
    const distance = groundDistance(site.altitude, elevation, range);
    expect(slantRange(site.altitude, elevation, distance)).toBeCloseTo(range, 3);
  };
  fc.assert(fc.property(sites, between(0, 360), between(-2, 45), between(100, 300e3), holds), { seed: 2 });
});
