import { describe, expect, it } from 'vitest';
import { cleanVolume } from '../../src/clean/clean.js';
import { dealias } from '../../src/clean/dealias/dealias.js';
import { gaussianSource } from '../../src/simulate/random.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { field, fold, GATES, shareRight, SITE, sweepOf, westerly } from './sweeps.js';

const foldedSweep = (truth, nyquist) => sweepOf(fold(truth, nyquist), { nyquist });
const clean = (...sweeps) => cleanVolume({ site: SITE, sweeps });
const within = (velocity, hasEcho) => field((gate) => (hasEcho(gate) ? velocity[gate.at] : NaN));

describe('dealias', () => {
  it('unfolds a gale through three folds, and leaves its input alone', () => {
    const truth = westerly(45);
    const sweep = foldedSweep(truth, 8);
    const unfolded = dealias(sweep);
    expect(shareRight(unfolded.velocity, truth)).toBe(1);
    expect(unfolded.dealiased).toBe(true);
    expect(shareRight(sweep.velocity, fold(truth, 8))).toBe(1);
  });

  it('places separate showers by the wind that they share, though their mean is far from zero', () => {
    const isShower = ({ x, y }) => x > -15_000 && Math.sin(x / 4000) * Math.sin(y / 4000) > 0.6;
    const truth = within(westerly(22), isShower);
    expect(shareRight(dealias(foldedSweep(truth, 8)).velocity, truth)).toBe(1);
  });

  it('unfolds a sector scan', () => {
    const truth = westerly(25).slice(20 * GATES, 170 * GATES);
    const sweep = foldedSweep(truth, 10);
    expect(shareRight(dealias({ ...sweep, azimuths: sweep.azimuths.slice(20, 170) }).velocity, truth)).toBe(1);
  });

  it('keeps a hurricane whose eye is in view', () => {
    const truth = field(({ x, y, sin, cos }) => {
      const distance = Math.hypot(x - 40_000, y);
      const turning = (55 * Math.min(distance / 15_000, Math.sqrt(15_000 / distance))) / distance;
      return turning * (-y * sin + (x - 40_000) * cos);
    });
    expect(shareRight(dealias(foldedSweep(truth, 12)).velocity, truth)).toBeGreaterThan(0.999);
  });

  it('is not led astray by a band of noise, and removes none of it', () => {
    const gaussian = gaussianSource(2);
    const truth = within(westerly(20), ({ y }) => Math.abs(y - 30_000) > 8000);
    const noisy = truth.map((value) => (Number.isNaN(value) ? 99 * gaussian() : value));
    const { velocity } = dealias(foldedSweep(noisy, 8));
    expect(shareRight(velocity, truth)).toBeGreaterThan(0.998);
    expect(velocity.some(Number.isNaN)).toBe(false);
  });

  it('returns a sweep that is already unfolded as it is', () => {
    const sweep = sweepOf(westerly(30), { nyquist: 10 });
    expect(dealias(sweep)).toBe(sweep);
  });
});

describe('dealiasing in cleanVolume', () => {
  const shower = within(westerly(17), ({ x, y }) => Math.hypot(x - 50_000, y) < 5000);

  it('unfolds the simulated front, and counts what it changed', () => {
    const truth = simulateVolume({ flow: 'warm-front' });
    const sweeps = truth.sweeps.map((sweep) => ({
      ...sweep,
      dealiased: false,
      nyquist: 8,
      velocity: fold(sweep.velocity, 8),
    }));
    const { volume, reports, warnings } = cleanVolume({ ...truth, sweeps });
    truth.sweeps.forEach(({ velocity }, sweep) => {
      expect(shareRight(volume.sweeps[sweep].velocity, velocity)).toBeGreaterThan(0.98);
      expect(reports[sweep].unfolded / velocity.filter((value) => Math.abs(value) > 8).length).toBeCloseTo(1, 1);
    });
    expect(warnings).toEqual([]);
  });

  it('leaves out a lone shower that fits several folds, with one warning', () => {
    const { reports, warnings } = clean(foldedSweep(shower, 7), foldedSweep(shower, 7));
    expect(reports.map(({ kept }) => kept)).toEqual([0, 0]);
    expect(warnings).toEqual(['100% of the echo could not be unfolded with confidence and was left out']);
  });

  it.each([
    ['folded', foldedSweep(westerly(17, 2), 7)],
    ['already unfolded', sweepOf(westerly(17, 2), { dealiased: true })],
  ])('places that shower by another sweep that is %s', (_, other) => {
    const { volume, warnings } = clean(foldedSweep(shower, 7), { ...other, elevation: 1.5 });
    expect(shareRight(volume.sweeps[0].velocity, shower)).toBeGreaterThan(0.99);
    expect(warnings).toEqual([]);
  });

  it('keeps that shower where the folds are far apart', () => {
    const { volume, warnings } = clean(foldedSweep(shower, 25));
    expect(shareRight(volume.sweeps[0].velocity, shower)).toBe(1);
    expect(warnings).toEqual([]);
  });

  it('takes an unknown Nyquist velocity from the folds, and says so once', () => {
    const truth = westerly(20);
    const { volume, warnings } = clean(sweepOf(fold(truth, 9)), sweepOf(fold(truth, 9)));
    expect(shareRight(volume.sweeps[1].velocity, truth)).toBeGreaterThan(0.999);
    expect(warnings).toEqual([expect.stringMatching(/Nyquist velocity is unknown.* 9\.0 m\/s/)]);
  });

  it('does so too when a stray gate is faster than the folds', () => {
    const truth = westerly(20);
    const { volume } = clean(sweepOf(fold(truth, 9).with(5000, 60)));
    expect(shareRight(volume.sweeps[0].velocity, truth)).toBeGreaterThan(0.999);
  });

  it('warns of an unknown Nyquist velocity where no fold shows, and changes nothing', () => {
    const truth = westerly(20);
    const { volume, warnings } = clean(sweepOf(truth));
    expect(shareRight(volume.sweeps[0].velocity, truth)).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/Nyquist velocity is unknown.*no folds/)]);
  });
});
