import { describe, expect, it } from 'vitest';
import { cleanVolume, dealias } from '../../src/core.js';
import { corrected } from '../../src/wind/corrections.js';
import { field, fold, GATES, shareRight, SITE, sweepOf, westerly } from './sweeps.js';

const clean = (...sweeps) => cleanVolume({ site: SITE, sweeps });

describe('a Nyquist velocity that is stated too high', () => {
  const truth = westerly(14);
  const folded = sweepOf(fold(truth, 8), { nyquist: 16 });

  it('gives way to the folds, with a warning', () => {
    const { volume, warningDetails } = clean(folded);
    expect(shareRight(volume.sweeps[0].velocity, truth)).toBeGreaterThan(0.99);
    expect(warningDetails).toEqual([
      { code: 'nyquist-wrong', message: expect.stringMatching(/16\.0 m\/s.*8\.0 m\/s/) },
    ]);
    expect(shareRight(dealias(folded).velocity, truth)).toBeGreaterThan(0.99);
  });

  it('does so also in a sweep whose only echo is folded as a whole', () => {
    const patch = field(({ at, azimuth }) => (azimuth > 75 && azimuth < 105 ? truth[at] : NaN));
    const { volume } = clean(folded, sweepOf(fold(patch, 8), { nyquist: 16, elevation: 1.5 }));
    expect(shareRight(volume.sweeps[1].velocity, patch)).toBeGreaterThan(0.99);
  });

  it('holds where the user gave it', () => {
    const { volume, warnings } = cleanVolume(corrected({ site: SITE, sweeps: [folded] }, { nyquist: 16 }));
    expect(shareRight(volume.sweeps[0].velocity, folded.velocity)).toBeGreaterThan(0.9);
    expect(warnings).toEqual([]);
  });

  it.each([5000, 20_000, 50_000])('is not suspected for a front between opposite winds %d m away', (distance) => {
    const noise = westerly(0);
    const front = field(({ at, sin, x }) => (x < distance ? 10 : -10) * sin + noise[at] / 3);
    const { reports, warnings } = clean(sweepOf(front, { nyquist: 30 }));
    expect([reports[0].unfolded, warnings]).toEqual([0, []]);
  });
});

describe.each([
  ['by sector', (ray) => (ray >= 90 && ray < 180 ? 18 : 26.5)],
  ['from ray to ray', (ray) => (ray % 2 ? 12 : 16)],
])('a Nyquist velocity that changes %s', (_, nyquistOf) => {
  const truth = westerly(35);
  const rayNyquists = Float32Array.from({ length: 360 }, (_, ray) => nyquistOf(ray));
  const velocity = truth.map((value, at) => fold([value], rayNyquists[Math.floor(at / GATES)])[0]);
  const sweep = sweepOf(velocity, { nyquist: nyquistOf(0), rayNyquists });

  it('unfolds each ray by its own', () => {
    const { volume, reports, warnings } = clean(sweep);
    expect(shareRight(volume.sweeps[0].velocity, truth)).toBeGreaterThan(0.99);
    expect([reports.length, reports[0].measured, warnings]).toEqual([1, truth.length, []]);
    expect(shareRight(dealias(sweep).velocity, truth)).toBeGreaterThan(0.99);
  });
});
