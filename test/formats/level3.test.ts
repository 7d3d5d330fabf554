import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { QvapError, readVolume, readVolumes } from '../../src/core.js';
import { labelFile, sortIntoVolumes } from '../../src/formats/label.js';
import { buildLevel3 } from '../support/level3-file.js';
import { expectField, expectSweeps, NOON, smallSweep } from '../support/small-volume.js';

const KTLX = { name: 'KTLX', longitude: -97.278, latitude: 35.333, altitude: 389.2 };
const sweepOf = (changes) =>
  smallSweep({ gates: 80, firstGate: 125, gateSpacing: 250, spectrumWidth: undefined, ...changes });
const sweep = sweepOf({ reflectivity: undefined });
const WRAPPINGS = {
  'with a heading': {},
  'without a heading': { heading: false },
  'in zlib streams': { zlib: true, packed: false },
  'without bzip2': { packed: false },
};

describe.each(Object.entries(WRAPPINGS))('Level III %s', (wrapping, options) => {
  const long = sweepOf({ gates: 160, reflectivity: undefined });
  const bytes = buildLevel3(KTLX, long, options);

  it('is read as velocity that is already unfolded', async () => {
    const { site, sweeps, warnings } = await readVolume(bytes);
    expect(site).toEqual({ ...KTLX, altitude: expect.closeTo(KTLX.altitude, 1) });
    expectSweeps(sweeps, [long], 0.251);
    expect([sweeps[0].dealiased, sweeps[0].nyquist, warnings]).toEqual([true, undefined, undefined]);
  });

  it('is refused by name if it is relative to the storm', async () => {
    await expect(readVolume(buildLevel3(KTLX, sweep, { ...options, product: 56 }))).rejects.toMatchObject({
      code: 'unsupported-format',
      message: expect.stringMatching(/product 56, storm-relative velocity/),
    });
  });

  const outcome = async (damaged) => {
    const result = await readVolume({ name: 'bad', bytes: damaged }).catch((error) => error);
    if (result instanceof Error) expect([result instanceof QvapError, result.file]).toEqual([true, 'bad']);
    return result.sweeps;
  };

  it('is refused wherever it is cut', async () => {
    const end = fc.oneof(fc.nat(200), fc.noBias(fc.nat(bytes.length - 5)));
    const property = fc.asyncProperty(end, async (length) => !(await outcome(bytes.slice(0, length))));
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('ends in a volume or our own error when corrupted, and its checksums hold', async () => {
    const place = fc.oneof(fc.nat(200), fc.noBias(fc.nat(bytes.length - 1)));
    const property = fc.asyncProperty(place, fc.nat(255), async (at, value) => {
      const sweeps = await outcome(bytes.with(at, value));
      if (sweeps && at > 150 && wrapping !== 'without bzip2') expectSweeps(sweeps, [long], 0.251);
    });
    await fc.assert(property, { seed: 2, numRuns: 60 });
  });
});

describe('Level III products', () => {
  it.each([
    [99, 94, 250, 'KTLX', 0.6],
    [154, 153, 250, 'KTLX', 0.251],
    [182, 180, 150, 'TOKC', 0.251],
  ])('joins velocity %d with reflectivity %d', async (velocity, reflectivity, gateSpacing, name, tolerance) => {
    const given = sweepOf({ firstGate: gateSpacing / 2, gateSpacing });
    given.reflectivity = given.reflectivity.map((value, at, all) => (Number.isNaN(value) ? all[at - 1] : value));
    const files = [reflectivity, velocity].map((product) => buildLevel3(KTLX, given, { product, radar: 'OKC' }));
    const { site, sweeps } = await readVolume(files);
    expect([site.name, sweeps.length, sweeps[0].gateSpacing]).toEqual([name, 1, gateSpacing]);
    expectField(sweeps[0].reflectivity, given.reflectivity, tolerance + 0.2);
    await expect(readVolume(files[0])).rejects.toThrow(/no radial velocity.*only reflectivity/);
  });

  it('makes one volume of each scan, with each tilt at its own time', async () => {
    const tilt = (volumeStart, elevation, seconds, more) =>
      buildLevel3(KTLX, sweepOf({ elevation, time: volumeStart + 1000 * seconds }), { volumeStart, ...more });
    const [repeat, next] = [NOON + 100_000, NOON + 270_000];
    const files = [
      tilt(NOON, 0.5, 0),
      tilt(next, 1.3, 70),
      tilt(repeat, 0.5, 120, { repeated: true }),
      tilt(NOON, 2.4, 170),
      tilt(NOON, 0.5, 0, { product: 99 }),
    ];
    const found = await readVolumes(files);
    expect(found.map(({ sweeps }) => sweeps.map(({ time }) => (time - NOON) / 1000))).toEqual([[0, 170], [100], [340]]);
    const labels = await Promise.all(files.map((bytes, index) => labelFile({ name: `${index}`, bytes })));
    expect(sortIntoVolumes(labels).map((group) => group.map(({ file }) => file).join())).toEqual(['0,3,4', '2', '1']);
  });

  it.each([
    [27, /16 levels/],
    [161, /correlation coefficient/],
    [201, /product 201; winds need digital velocity/],
  ])('refuses product %d by name', async (product, words) => {
    await expect(readVolume(buildLevel3(KTLX, sweep, { product }))).rejects.toThrow(words);
  });
});
