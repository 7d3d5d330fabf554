import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { radians } from '../../src/radar/angles.js';
import { gaussianSource } from '../../src/simulate/random.js';
import * as equations from '../../src/wind/qvap/equations.js';
import { qvapSettings } from '../../src/wind/qvap/options.js';
import { plainQvap } from '../../src/wind/qvap/plain.js';
import { retrieveQvap } from '../../src/wind/qvap/qvap.js';
import { radialOf, sweepOf } from './scenes.js';

const beamAt = (azimuth) => ({ sin: Math.sin(radians(azimuth)), cos: Math.cos(radians(azimuth)) });

describe("the paper's equations", () => {
  it('give back the wind from two of its radial velocities (eqs. 2 to 5)', () => {
    const wind = { u: 7, v: -11 };
    const [a, b] = [39, 41].map(beamAt).map((beam) => ({ ...beam, radial: equations.radialVelocity(wind, beam) }));
    expect(equations.determinant(a, b)).toBeCloseTo(Math.sin(radians(2)), 12);
    expect(equations.vapWind(a, b)).toEqual({ u: expect.closeTo(7, 9), v: expect.closeTo(-11, 9) });
  });

  it('give the factors and their mean (eqs. 7 to 10)', () => {
    expect(equations.alignmentFactor({ u: 3, v: -4 }, beamAt(0))).toBeCloseTo(0.8);
    expect([-0.25, 2].map((gradient) => equations.gradientFactor(gradient, 1))).toEqual([0.75, 0]);
    expect([2, 9].map((width) => equations.widthFactor(width, 8))).toEqual([0.75, 0]);
    const weights = { f1: 1, f2: 3, f3: 4 };
    expect([1, NaN].map((f3) => equations.qualityIndex(1, 0, f3, weights))).toEqual([0.625, 0.25]);
  });
});

const scenes = fc.record({
  seed: fc.nat(1e6),
  // Steps between rays: doubled, uneven and missing rays, and the gaps between sectors.
  steps: fc.array(fc.constantFrom(0, 3.1, 6, 6, 6, 6, 6, 6, 6, 7.3, 12, 31), {
    minLength: 4,
    maxLength: 70,
    size: 'max',
  }),
  start: fc.constantFrom(0, 0.7, 200),
  grid: fc.record({
    gates: fc.integer({ min: 1, max: 14 }),
    firstGate: fc.constantFrom(-3000, 0, 900, 80_000),
    gateSpacing: fc.constantFrom(2000, 9000),
    elevation: fc.constantFrom(-0.3, 0.5, 20),
  }),
  voids: fc.constantFrom('none', 'scattered', 'patches', 'far'),
  noise: fc.constantFrom(0.3, 5),
  hasWidth: fc.boolean(),
});
const options = fc.record({
  window: fc.record({
    halfWidth: fc.constantFrom(0, 3000, 10_000, 40_000, 500_000),
    minHalfAngle: fc.constantFrom(0, 7, 17),
    maxHalfAngle: fc.constantFrom(17, 45, 80),
  }),
  weights: fc.record({ f1: fc.nat(3), f2: fc.nat(3), f3: fc.integer({ min: 1, max: 3 }) }),
  gradientLimit: fc.constantFrom(1, 0.2),
  widthLimit: fc.constantFrom(8, 3),
  spreadLimit: fc.constantFrom(13, 3, false),
  minSupport: fc.constantFrom(0.013, 0.05, 0.31),
  site: fc.constantFrom(undefined, { name: 'far north', longitude: 15, latitude: 78, altitude: 500 }),
});

function sweepFrom({ seed, steps, start, grid, voids, noise, hasWidth }) {
  const gaussian = gaussianSource(seed);
  let turned = 0;
  const turns = steps.map((step) => (turned += step)).filter((turn) => turn < 360);
  const azimuths = Float32Array.from(turns, (turn) => (start + turn) % 360).sort();
  const isVoid = {
    none: () => false,
    scattered: () => gaussian() > 0.3,
    patches: (azimuth, range) => Math.sin(seed + azimuth / 19) * Math.cos(range / 17_000) > 0.2,
    far: (azimuth, range) => range > 20_000 + 100 * azimuth,
  }[voids];
  const wind = radialOf(15 * gaussian(), 15 * gaussian());
  const sweep = sweepOf((azimuth, range) => (isVoid(azimuth, range) ? NaN : wind(azimuth) + noise * gaussian()), {
    ...grid,
    azimuths,
  });
  const spectrumWidth = sweep.velocity.map(() => (gaussian() > 1 ? NaN : Math.abs(4 * gaussian())));
  return hasWidth ? { ...sweep, spectrumWidth } : sweep;
}

it('holds the kernel to the plain version, whatever the voids, the rays, the window and the weights', () => {
  let compared = 0;
  const property = fc.property(scenes, options, (scene, options) => {
    const sweep = sweepFrom(scene);
    const fast = retrieveQvap(sweep, { ...options, factors: true });
    const differences = [];
    plainQvap(sweep, qvapSettings(options), options.site)
      .flat()
      .forEach((wind, at) => {
        compared += +(wind !== undefined);
        for (const name of ['u', 'v', 'qi', 'f1', 'f2', 'f3']) {
          const [wanted, found] = [wind?.[name] ?? NaN, fast[name]?.[at] ?? NaN];
          const isSame = Number.isNaN(wanted)
            ? Number.isNaN(found)
            : Math.abs(found - wanted) < 1e-3 * (1 + Math.abs(wanted));
          if (!isSame) differences.push({ at, name, wanted, found });
        }
      });
    expect(differences.slice(0, 3)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 120 });
  expect(compared).toBeGreaterThan(10_000);
});
