import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { radians } from '../../src/radar/angles.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { ALDERGROVE } from '../../src/radar/presets.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { retrieveQvap } from '../../src/wind/qvap/qvap.js';
import { largest, radialOf, sweepOf } from './scenes.js';

const factorsOf = (sweep, options = {}) => retrieveQvap(sweep, { ...options, factors: true });
const RAW = { window: { halfWidth: 0, minHalfAngle: 0 } };
const misses = (fields, u, v) => fields.u.map((east, index) => Math.hypot(east - u, fields.v[index] - v));
const rough = (azimuth, range) => 10 * Math.sin(azimuth * 12.9 + range * 0.0078);

describe('the wind', () => {
  it('is eqs. 4 and 5 without a window', () => {
    const sweep = sweepOf(rough);
    const { u, v } = retrieveQvap(sweep, RAW);
    const [a, b] = [sweep.velocity[39 * 60 + 7], sweep.velocity[41 * 60 + 7]];
    const [before, after] = [radians(39.5), radians(41.5)];
    expect(u[40 * 60 + 7]).toBeCloseTo((b * Math.cos(before) - a * Math.cos(after)) / Math.sin(radians(2)), 2);
    expect(v[40 * 60 + 7]).toBeCloseTo((a * Math.sin(after) - b * Math.sin(before)) / Math.sin(radians(2)), 2);
  });

  it('is exact for a uniform flow, whatever the voids, the rays and the window', () => {
    const speed = fc.integer({ min: -40, max: 40 });
    const steps = fc.array(fc.constantFrom(0, 0.5, 1, 1, 1, 1, 2, 1.3), {
      minLength: 150,
      maxLength: 400,
      size: 'max',
    });
    const window = fc.record({
      halfWidth: fc.integer({ min: 2000, max: 90_000 }),
      minHalfAngle: fc.integer({ min: 3, max: 80 }),
    });
    const property = fc.property(speed, speed, steps, window, (u, v, steps, window) => {
      let azimuth = 0;
      const azimuths = Float32Array.from(steps, (step, ray) => (azimuth += ray === 100 ? 25 : step)).filter(
        (each) => each < 360,
      );
      const sweep = sweepOf((azimuth, range) => (rough(azimuth, range) > 5 ? NaN : radialOf(u, v)(azimuth)), {
        azimuths,
      });
      const found = misses(retrieveQvap(sweep, { window, minSupport: 0.01 }), u, v).filter(Number.isFinite);
      expect(found.length).toBeGreaterThan(0);
      expect(largest(found)).toBeLessThan(0.02);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('stands at the gates that have echo, and no others', () => {
    const sweep = sweepOf((azimuth, range) => (range > 30_000 && azimuth > 200 ? NaN : radialOf(5, 5)(azimuth)));
    const fields = factorsOf(sweep, { radial: true });
    for (const field of Object.values(fields))
      expect(field.map(Number.isNaN).join()).toBe(sweep.velocity.map(Number.isNaN).join());
  });

  it('is not guessed from an echo that spans a few degrees', () => {
    const sweep = sweepOf((azimuth) => (azimuth > 100 && azimuth < 102 ? 8 : NaN));
    expect(retrieveQvap(sweep).u.some(Number.isFinite)).toBe(false);
  });

  it('does not depend on where north is', () => {
    const turned = retrieveQvap(sweepOf((azimuth, range) => -rough((azimuth + 180) % 360, range)));
    const { u } = retrieveQvap(sweepOf(rough));
    expect(largest(u.map((east, index) => Math.abs(east - turned.u[(index + 180 * 60) % u.length])))).toBeLessThan(
      1e-3,
    );
  });

  it('never mixes the two sides of a sector gap', () => {
    const azimuths = evenAzimuths(360).filter((azimuth) => azimuth % 180 < 172);
    const fields = retrieveQvap(sweepOf((azimuth) => radialOf(azimuth < 180 ? 10 : -20, 3)(azimuth), { azimuths }));
    expect(largest(misses(fields, 10, 3).slice(0, 172 * 60))).toBeLessThan(0.01);
    expect(largest(misses(fields, -20, 3).slice(172 * 60))).toBeLessThan(0.01);
  });

  it('ignores gates before the antenna', () => {
    const sweep = sweepOf((azimuth, range) => (range < 0 ? 50 : radialOf(4, 9)(azimuth)), { firstGate: -1500 });
    const found = misses(retrieveQvap(sweep), 4, 9);
    expect([...found.slice(0, 2)]).toEqual([NaN, NaN]);
    expect(largest(found.filter((_, index) => index % 60 >= 2))).toBeLessThan(0.01);
  });

  it('allows for the tilt of the beam', () => {
    const sweep = sweepOf((azimuth) => radialOf(20, 0)(azimuth) / 2, { elevation: 60 });
    expect(largest(misses(retrieveQvap(sweep), 20, 0))).toBeLessThan(0.01);
  });

  it('is turned to true north when the site is given', () => {
    const [sweep] = simulateVolume({ flow: () => ({ u: 30, v: 0 }), noise: 0 }).sweeps;
    expect(largest(misses(retrieveQvap(sweep, { site: ALDERGROVE.site }), 30, 0))).toBeLessThan(0.05);
    expect(largest(misses(retrieveQvap(sweep), 30, 0))).toBeGreaterThan(0.3);
  });

  it('keeps the order of rays that do not start at north', () => {
    const azimuths = evenAzimuths(360).map((azimuth) => (azimuth + 137) % 360);
    const [{ u }, sorted] = [retrieveQvap(sweepOf(rough, { azimuths })), retrieveQvap(sweepOf(rough))];
    expect(u.slice(0, 60)).toEqual(sorted.u.slice(137 * 60, 138 * 60));
  });

  it.each([1, 2, 3])('copes with a sweep of %i rays and one gate', (rays) => {
    const sweep = sweepOf(radialOf(3, 4), { azimuths: Float32Array.of(10, 11, 12).slice(0, rays), gates: 1 });
    expect(largest(misses(retrieveQvap(sweep, RAW), 3, 4).map((miss) => miss || 0))).toBeLessThan(0.01);
  });
});

it('gives the mean over the window as the filtered radial velocity (eq. 6)', () => {
  const sweep = sweepOf(rough);
  const { radial } = retrieveQvap(sweep, {
    window: { halfWidth: 2000, minHalfAngle: 3, maxHalfAngle: 3 },
    radial: true,
  });
  const window = [358, 359, 0, 1, 2, 3, 4].flatMap((ray) => [...sweep.velocity.slice(ray * 60 + 28, ray * 60 + 33)]);
  expect(radial[60 + 30]).toBeCloseTo(window.reduce((sum, value) => sum + value) / 35, 5);
});

describe('the quality index', () => {
  const sweep = sweepOf(radialOf(0, 20));
  const wide = { ...sweep, spectrumWidth: sweep.velocity.map((_, index) => (index === 0 ? NaN : 2)) };
  const gate = 59 * 60 + 40; // at 59.5°

  it('has the factors of eqs. 7 to 9', () => {
    const { f1, f2, f3 } = factorsOf(wide, RAW);
    expect(f1[gate]).toBeCloseTo(Math.cos(radians(59.5)), 3);
    expect(f2[gate]).toBeCloseTo(1 - radians(20 * Math.sin(radians(59.5))), 3);
    expect(f3[gate]).toBe(0.75);
  });

  it('follows the weights and the limits (eq. 10)', () => {
    const { qi, f1, f2, f3 } = factorsOf(wide, { weights: { f1: 2, f3: 5 }, gradientLimit: 0.1, widthLimit: 4 });
    expect([f2[gate], f3[gate]]).toEqual([0, 0.5]);
    expect(qi[gate]).toBeCloseTo((2 * f1[gate] + 2.5) / 8, 5);
  });

  it('leaves F3 out where there is no spectrum width', () => {
    const without = factorsOf(sweep);
    expect(without.f3).toBeUndefined();
    expect(without.qi[gate]).toBeCloseTo((without.f1[gate] + without.f2[gate]) / 2, 5);
    expect(factorsOf(wide).qi[0]).toBe(without.qi[0]);
  });

  it('has an F1 of 0 in a calm', () => {
    const { f1, qi } = factorsOf(sweepOf(() => 0));
    expect([f1[gate], qi[gate]]).toEqual([0, 0.5]);
  });

  it('is held down where the winds in the window disagree, unless that is switched off', () => {
    const wavy = sweepOf((azimuth) => 20 * Math.cos(radians(5 * azimuth)));
    const crest = 72 * 60 + 50;
    expect(retrieveQvap(wavy).qi[crest]).toBeLessThan(0.1);
    expect(retrieveQvap(wavy, { spreadLimit: false }).qi[crest]).toBeGreaterThan(0.8);
  });
});

it.each([
  [{ window: { halfWidth: -1 } }, 'window.halfWidth'],
  [{ window: { minHalfAngle: 30, maxHalfAngle: 20 } }, 'window.minHalfAngle'],
  [{ window: { maxHalfAngle: 120 } }, 'window.maxHalfAngle'],
  [{ weights: { f1: 0, f2: 0, f3: 0 } }, 'weights'],
  [{ weights: { f2: '1' } }, 'weights.f2'],
  [{ gradientLimit: 0 }, 'gradientLimit'],
  [{ spreadLimit: NaN }, 'spreadLimit'],
])('refuses %j by name', (options, name) => {
  expect(() => retrieveQvap(sweepOf(rough), options)).toThrow(name);
});
