import { describe, expect, it } from 'vitest';
import { normaliseVolume } from '../../src/radar/validate.js';
import { expectSweeps, smallSweep, smallVolume, SITE } from '../support/small-volume.js';

describe('a volume built from arrays', () => {
  it('stays the same object when it is in normal form', () => {
    const volume = smallVolume();
    expect(normaliseVolume(volume)).toBe(volume);
  });

  it('gets typed arrays, NaN for null, and rays and sweeps in order, without being changed', () => {
    const turned = smallSweep({ elevation: 2, azimuths: [350, 10, 20] });
    const plain = JSON.parse(
      JSON.stringify({ ...turned, azimuths: [-10, 10, 20] }, (_, value) =>
        value instanceof Float32Array ? [...value] : value,
      ),
    );
    const volume = { site: SITE, sweeps: [plain, smallSweep()] };
    const before = structuredClone(volume);
    const { sweeps } = normaliseVolume(volume);
    expectSweeps(sweeps, [smallSweep(), smallSweep({ elevation: 2, azimuths: [10, 20, 350] })], 0);
    expect(sweeps[1].velocity).toBeInstanceOf(Float32Array);
    expect(volume).toEqual(before);
  });

  it.each([
    [{ velocity: new Float32Array(5) }, /sweeps\[0\]\.velocity needs 36 rays × 12 gates = 432 values, but has 5/],
    [{ reflectivity: 'none' }, /reflectivity .* is not an array/],
    [{ gateSpacing: 0.25 }, /gateSpacing .* in metres, not 0\.25/],
    [{ time: '2024-05-17' }, /time must be a number/],
    [{ azimuths: [1, NaN] }, /azimuths/],
    [{ site: { ...SITE, latitude: -122 } }, /site\.latitude/],
  ])('is refused for %o', (changes, message) => {
    expect(() => normaliseVolume(smallVolume([1], changes))).toThrow(message);
  });
});
