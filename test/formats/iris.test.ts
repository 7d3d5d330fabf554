import { describe, expect, it } from 'vitest';
import { readVolume } from '../../src/core.js';
import { buildIris } from '../support/iris-file.js';
import { expectSweeps, NOON, smallSweep, smallVolume, SITE } from '../support/small-volume.js';

describe('IRIS RAW', () => {
  it.each([
    [1, 0.26],
    [2, 0.006],
  ])('reads %d-byte moments whose rays cross records', async (bytes, tolerance) => {
    const volume = smallVolume([-0.3, 2], { gates: 101, nyquist: 25 });
    for (const { velocity } of volume.sweeps) velocity.fill(NaN, 20, 60);
    const { sweeps, warnings } = await readVolume(buildIris(volume, { bytes }));
    expectSweeps(sweeps, volume.sweeps, tolerance);
    expect(sweeps[0].nyquist).toBeCloseTo(25);
    expect(sweeps[0].dualPrfNyquists).toBeUndefined();
    expect(warnings).toBeUndefined();
  });

  it('scales velocity, but not width, by the dual-PRF factor', async () => {
    const volume = smallVolume([0.5], { nyquist: 30, reflectivity: undefined, beamWidth: 1.2 });
    const { sweeps } = await readVolume(buildIris(volume, { bytes: 1, unfolding: 3 }));
    expectSweeps(sweeps, volume.sweeps, 0.12);
    const [nyquist, high, low, beamWidth] = [30, 10, 7.5, 1.2].map((value) => expect.closeTo(value));
    expect(sweeps[0]).toMatchObject({ nyquist, dualPrfNyquists: [high, low], beamWidth });
  });

  it('places an antenna south and west, and turns local time into UTC', async () => {
    const site = { name: 'Pampa', longitude: -64.2, latitude: -31.4, altitude: 480 };
    const volume = await readVolume(buildIris(smallVolume([0.5], { site }), { minutesWest: 180 }));
    expect(volume.site).toEqual({ ...site, longitude: expect.closeTo(-64.2, 5), latitude: expect.closeTo(-31.4, 5) });
    expect(volume.sweeps[0].time).toBe(NOON);
  });

  it('leaves out missing rays and sorts the rest', async () => {
    const stored = smallSweep({ azimuths: [340, 350, 0, NaN, 20, 30] });
    const { sweeps } = await readVolume(buildIris({ site: SITE, sweeps: [stored] }));
    expectSweeps(sweeps, [smallSweep({ azimuths: [0, 20, 30, 340, 350] })]);
  });

  it('keeps the other sweeps when one is damaged', async () => {
    const bytes = buildIris(smallVolume()).fill(0, 3 * 6144 + 1000, 4 * 6144);
    const { sweeps, warnings } = await readVolume({ name: 'a.raw', bytes });
    expect(sweeps.map(({ elevation }) => elevation.toFixed(1))).toEqual(['0.5', '3.5']);
    expect(warnings).toEqual([expect.stringMatching(/^a\.raw: sweep 2 is damaged/)]);
  });

  it('names what it cannot use', async () => {
    await expect(readVolume(buildIris(smallVolume(), { scanMode: 2 }))).rejects.toThrow(/RHI/);
    await expect(readVolume(buildIris(smallVolume()).fill(1, 24, 25))).rejects.toThrow(/IRIS product other than RAW/);
    await expect(readVolume(buildIris(smallVolume([1], { velocity: undefined })))).rejects.toThrow(/only DBZ2, WIDTH2/);
  });
});
