import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cleanVolume } from '../../src/clean/clean.js';
import { gaussianSource } from '../../src/simulate/random.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { field, fold, GATES, shareWhere, SITE, sweepOf, westerly } from './sweeps.js';

const NONE = { fill: false, noise: false, clutter: false, outliers: false, speckle: false, dealias: false };

/** Runs one step, and gives the shares that it removed inside and outside a mask. */
function removedBy(step, sweep, mask) {
  const { volume, reports } = cleanVolume({ site: SITE, sweeps: [sweep] }, { ...NONE, [step]: true });
  const isGone = (at) => Number.isNaN(volume.sweeps[0].velocity[at]);
  const rest = mask.map((mark, at) => !mark && !Number.isNaN(sweep.velocity[at]));
  expect(reports[0].removed[step]).toBe(reports[0].measured - reports[0].kept);
  expect(reports[0].kept).toBe(volume.sweeps[0].velocity.filter((value) => !Number.isNaN(value)).length);
  return { inside: shareWhere(mask, isGone), outside: shareWhere(rest, isGone) };
}

const gaussian = gaussianSource(7);
const wind = westerly(12);
const replacing = (base, mask, valueAt) => base.map((value, at) => (mask[at] ? valueAt(at) : value));
const zeroLine = field(({ sin }) => Math.abs(12 * sin) < 1);

describe('clutter', () => {
  const hills = field(({ x, y }) => Math.hypot(x - 20_000, y) < 12_000);
  const velocity = replacing(wind, hills, () => 0.2 * gaussian());
  const rain = field(() => 25 + gaussian());

  it.each([
    ['rough reflectivity', { reflectivity: replacing(rain, hills, () => 35 + 10 * gaussian()) }],
    ['reflectivity that the radar has filtered', { reflectivity: replacing(rain, hills, () => NaN) }],
  ])('goes by its %s, and the zero line stays', (_, fields) => {
    const sweep = sweepOf(velocity, { ...fields, spectrumWidth: hills.map((hill) => (hill ? 0.2 : 1.5)) });
    expect(removedBy('clutter', sweep, hills).inside).toBeGreaterThan(0.97);
    expect(removedBy('clutter', sweep, zeroLine).inside).toBe(0);
  });

  it('goes by its spike at zero where there is only velocity', () => {
    const town = field(({ range, azimuth }) => range < 12_000 && azimuth < 200);
    const { inside, outside } = removedBy('clutter', sweepOf(replacing(wind, town, () => 0.2 * gaussian())), town);
    expect(inside).toBeGreaterThan(0.99);
    expect(outside).toBeLessThan(0.005);
  });

  it('spares a nearly calm rain', () => {
    const sweep = sweepOf(westerly(0.5), { reflectivity: rain, spectrumWidth: field(() => 1) });
    expect(removedBy('clutter', sweep, zeroLine).outside).toBe(0);
  });
});

describe('noise', () => {
  it.each([48, 8])('goes at a Nyquist velocity of %d m/s, and the rain stays', (nyquist) => {
    const clear = field(({ x }) => x < -10_000);
    const velocity = fold(
      replacing(wind, clear, () => 500 * gaussian()),
      nyquist,
    );
    const { inside, outside } = removedBy('noise', sweepOf(velocity, { nyquist }), clear);
    expect(inside).toBeGreaterThan(0.98);
    expect(outside).toBeLessThan(0.005);
  });
});

describe('fill', () => {
  const stepped = wind.map((value) => Math.round(2 * value) / 2);

  it.each([0, -31.5, -9999])('goes where %d stands for missing, and the zero line stays', (constant) => {
    const empty = field(({ range }) => range < 10_000);
    const filled = sweepOf(
      replacing(
        stepped,
        field(({ range }) => range < 10_000),
        () => constant,
      ),
    );
    expect(removedBy('fill', filled, empty)).toEqual({ inside: 1, outside: 0 });
  });

  it('is not seen in a light wind stored in coarse steps', () => {
    expect(removedBy('fill', sweepOf(westerly(1).map(Math.round)), zeroLine).inside).toBe(0);
  });
});

describe('outliers', () => {
  it('go where one gate in ten is off by twice one PRF’s Nyquist velocity', () => {
    const wrong = field(() => gaussian() > 1.28);
    const velocity = replacing(wind, wrong, (at) => wind[at] + (Math.floor(at / GATES) % 2 ? 20 : -26.7));
    const { inside, outside } = removedBy('outliers', sweepOf(fold(velocity, 40), { nyquist: 40 }), wrong);
    expect(inside).toBeGreaterThan(0.97);
    expect(outside).toBeLessThan(0.001);
  });

  it('are not seen along a fold or a sharp front', () => {
    const front = field(({ at, x }) => wind[at] + (x > 30_000 ? 15 : 0));
    expect(removedBy('outliers', sweepOf(fold(wind, 8), { nyquist: 8 }), zeroLine).outside).toBe(0);
    expect(removedBy('outliers', sweepOf(front), zeroLine).outside).toBeLessThan(0.0005);
  });
});

describe('speckle', () => {
  it('goes, and an echo stays that is large enough only through north', () => {
    const specks = field(({ at, azimuth }) => at % 997 < 3 && azimuth > 10 && azimuth < 350);
    const shower = field(({ azimuth, range }) => (azimuth < 2 || azimuth > 358) && range > 40_000 && range < 42_000);
    const velocity = wind.map((value, at) => (specks[at] || shower[at] ? value : NaN));
    expect(removedBy('speckle', sweepOf(velocity), specks)).toEqual({ inside: 1, outside: 0 });
  });
});

describe('cleanVolume', () => {
  it('leaves the simulated front all but whole, without a warning', () => {
    const { reports, warnings } = cleanVolume(simulateVolume({ flow: 'warm-front' }));
    for (const { kept, measured } of reports) expect(kept / measured).toBeGreaterThan(0.99);
    expect(warnings).toEqual([]);
  });

  it('says so when a sweep is nothing but noise', () => {
    const sweep = sweepOf(
      fold(
        field(() => 999 * gaussian()),
        48,
      ),
      { nyquist: 48 },
    );
    const { reports, warnings } = cleanVolume({ site: SITE, sweeps: [sweep] });
    expect(reports[0].kept).toBe(0);
    expect(warnings).toEqual([expect.stringContaining('no wind is left')]);
  });

  it('changes nothing with every step off', () => {
    const sweep = sweepOf(
      fold(
        field(() => 99 * gaussian()),
        8,
      ),
      { nyquist: 8 },
    );
    const { volume, warnings } = cleanVolume({ site: SITE, sweeps: [sweep] }, NONE);
    expect(volume.sweeps[0].velocity.every((value, at) => value === sweep.velocity[at])).toBe(true);
    expect(warnings).toEqual([]);
  });

  it('only removes gates or moves them by whole folds, counts them all, and leaves its input alone', () => {
    const sweeps = fc.record({
      rays: fc.integer({ min: 1, max: 30 }),
      gates: fc.integer({ min: 1, max: 40 }),
      step: fc.constantFrom(0, 1, 12),
      nyquist: fc.constantFrom(5, 30),
      noise: fc.constantFrom(0, 2, 50),
      voids: fc.constantFrom(-9, 0, 1, 9),
      firstGate: fc.constantFrom(-375, 0, 5000),
    });
    const holds = ({ rays, gates, step, nyquist, noise, voids, firstGate }) => {
      const random = gaussianSource(rays, gates);
      const truth = Float32Array.from({ length: rays * gates }, (_, at) =>
        random() < voids ? NaN : (at % gates) + noise * random(),
      );
      const azimuths = Float32Array.from({ length: rays }, (_, ray) => ray * step);
      const sweep = sweepOf(fold(truth, nyquist), { azimuths, gates, firstGate, nyquist });
      const { volume, reports } = cleanVolume({ site: SITE, sweeps: [sweep, sweep] });
      expect(sweep.velocity).toEqual(fold(truth, nyquist));
      const folds = volume.sweeps[0].velocity.map((value, at) => (value - sweep.velocity[at]) / (2 * nyquist));
      const kept = folds.filter((value) => !Number.isNaN(value));
      expect(kept.every((value) => Math.abs(value - Math.round(value)) < 1e-4)).toBe(true);
      expect(reports[0]).toMatchObject({ kept: kept.length, unfolded: kept.filter(Math.round).length });
    };
    fc.assert(fc.property(sweeps, holds), { seed: 3, numRuns: 200 });
  });
});
