import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { windsToCfRadial } from '../../src/export/cfradial.js';
import { gatesOnAxis, rangeAxis } from '../../src/export/range-axis.js';
import { withHdf5 } from '../../src/formats/containers/hdf5.js';
import { readVolume } from '../../src/formats/read.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { coarseVolume, folderWith } from '../cli/run.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { expectSweeps, NOON, SITE, smallSweep, smallVolume } from '../support/small-volume.js';

const exported = async (volume, options) => windsToCfRadial(await retrieveWinds([volume]), options);
const bitsOf = (field) => Buffer.from(field.map((value) => (Number.isNaN(value) ? NaN : value)).buffer);

async function expectRoundTrip(volume) {
  const read = await readVolume(await exported(volume));
  expect(read.site).toEqual(volume.site);
  expect(read.sweeps).toHaveLength(volume.sweeps.length);
  volume.sweeps.forEach((sweep, index) => {
    for (const name of ['time', 'elevation', 'gates', 'firstGate', 'gateSpacing', 'nyquist', 'dealiased']) {
      expect(read.sweeps[index][name], name).toBe(sweep[name]);
    }
    for (const name of ['azimuths', 'velocity', 'reflectivity', 'spectrumWidth', 'correlation', 'rayNyquists'].filter(
      (name) => sweep[name],
    )) {
      expect(bitsOf(read.sweeps[index][name]).equals(bitsOf(sweep[name])), name).toBe(true);
    }
  });
  return read;
}

const UNEVEN = {
  site: { ...SITE, name: 'Île d’Yeu' },
  sweeps: [
    smallSweep({
      elevation: -0.3,
      time: NOON + 61_234,
      nyquist: 16.123456789,
      dualPrfNyquists: [5.374485596, 4.030864197],
    }),
    smallSweep({ elevation: 1.23456789, gates: 30, firstGate: -62.5, gateSpacing: 149.896229, nyquist: undefined }),
    smallSweep({ elevation: 2, nyquist: 5, dealiased: true, azimuths: [10.1, 11.2, 12.3, 13.3] }),
    smallSweep({ elevation: 25, time: NOON + 7, gates: 5 }),
  ],
};

describe('windsToCfRadial', () => {
  test('reads back unchanged', async () => {
    expect((await expectRoundTrip(smallVolume())).simulated).toBeUndefined();
  });

  test('reads back unchanged when sweeps differ in every way, a steep one included', async () => {
    const { sweeps } = await expectRoundTrip(UNEVEN);
    expect(sweeps[0].dualPrfNyquists[1]).toBeCloseTo(4.0309, 3);
  });

  test('reads back the correlation, the Nyquist velocity of each ray and a doubt of the sign', async () => {
    const rayNyquists = new Float32Array(36).fill(16).fill(21.3, 30);
    const sweep = smallSweep({ rayNyquists, correlation: new Float32Array(36 * 12).fill(0.97) });
    const read = await expectRoundTrip({ site: SITE, sweeps: [sweep], signUnconfirmed: 'A writer' });
    expect(read.signUnconfirmed).toBe('A writer');
  });

  test('every measured gate has a column of the range axis, whatever the sweeps', () => {
    const gateSpacing = fc.constantFrom(75, 149.896229, 250, 500, 600, 1000);
    const firstGate = fc.integer({ min: -8, max: 40 }).map((eighths) => 62.5 * eighths);
    const grids = fc.array(fc.record({ gates: fc.integer({ min: 1, max: 300 }), firstGate, gateSpacing }), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(grids, (sweeps) => {
      const axis = rangeAxis(sweeps.map((sweep) => ({ ...sweep, azimuths: [0] })));
      return sweeps.every((sweep) => new Set([-1, ...gatesOnAxis(axis, sweep)]).size === sweep.gates + 1);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('has its rays in order of time, and every value at its own range on one axis', async () => {
    await withHdf5(await exported(UNEVEN), async ({ root }) => {
      const [times, ranges, azimuths, dbz] = ['time', 'range', 'azimuth', 'DBZ'].map((name) => root.child(name).read());
      expect([...times]).toEqual([...times].sort((a, b) => a - b));
      expect([times.at(-1), root.attribute('time_coverage_end')]).toEqual([61.234, ['2024-05-17T12:01:02Z']]);
      expect(root.child('DBZ').shape).toEqual([times.length, ...root.child('range').shape]);
      // The made-up reflectivity tells its gate's range, and no gate is longer than 500 m.
      const offsets = [...dbz].flatMap((value, at) =>
        value === -9999
          ? []
          : Math.abs(1000 * (value - azimuths[Math.floor(at / ranges.length)] / 10) - ranges[at % ranges.length]),
      );
      expect(offsets.length).toBeGreaterThan(2000);
      expect(Math.max(...offsets)).toBeLessThan(250.1);
    });
  });

  // Each file was written from UNEVEN when its version was made. Never write one again.
  test.each([1, 2])('a stored file of format version %i still reads whole', async (version) => {
    const { site, sweeps } = await readVolume(readFileSync(join(import.meta.dirname, `format-${version}.nc.gz`)));
    expect(site).toEqual(UNEVEN.site);
    expectSweeps(sweeps, UNEVEN.sweeps, 1e-5);
  });

  test('holds the winds, the cleaned velocity and the options, under CF names', async () => {
    const winds = await retrieveWinds([{ ...coarseVolume({ noise: 1 }), warnings: ['cut off'] }]);
    const bytes = await windsToCfRadial(winds, { minQi: 0.6 });
    const { u, qi } = winds.onSweep(0, 1);
    const filled = (field) => field.map((value) => (Number.isNaN(value) ? -9999 : value));
    await withHdf5(bytes, async ({ root }) => {
      const second = (name) => Buffer.from(root.child(name).read(120, 240).buffer);
      expect(second('u').equals(bitsOf(filled(u.map((value, at) => (qi[at] >= 0.6 ? value : NaN)))))).toBe(true);
      expect(second('VEL_CLEAN').equals(bitsOf(filled(winds.volumes[0].sweeps[1].velocity)))).toBe(true);
      expect(root.child('u').attribute('standard_name')).toEqual(['eastward_wind']);
      expect(root.child('VEL_CLEAN').attribute('standard_name')).toEqual([
        `corrected_${root.child('VEL').attribute('standard_name')}`,
      ]);
      expect(root.attribute('qvap_warning_codes')).toEqual(['file']);
      expect(root.attribute('qvap_format_version')).toEqual(['2']);
      expect(JSON.parse(root.attribute('qvap_options')[0])).toEqual({ ...winds.options, minQi: 0.6 });
    });
    expect((await readVolume(bytes)).simulated).toBe(true);
  });

  test('asks which of several volumes', async () => {
    const winds = await retrieveWinds([smallVolume(), smallVolume([0.5], { site: { ...SITE, name: 'Second' } })]);
    await expect(windsToCfRadial(winds)).rejects.toThrow('give volume, from 0 to 1');
    expect((await readVolume(await windsToCfRadial(winds, { volume: 1 }))).site.name).toBe('Second');
  });

  test('opens in ncdump', async ({ skip }) => {
    skip(spawnSync('ncdump').error !== undefined, 'ncdump is not installed');
    const dump = `${spawnSync('ncdump', [join(folderWith({ 'a.nc': await exported(UNEVEN) }), 'a.nc')]).stdout}`;
    const lines = ['float u(time, range)', 'float range(range)', 'char sweep_mode(sweep, string_length)', '"sector"'];
    for (const line of lines) expect(dump).toContain(line);
  });
});

describeReal('windsToCfRadial on real files', () => {
  test.each(['odim/fikuo_pvol_20151010T0000Z.h5', 'catalonia/PBE250921160024.RAW0FP5'])(
    '%s reads back',
    async (file) => {
      await expectRoundTrip(await readVolume(realBytes(file)));
    },
  );
});
