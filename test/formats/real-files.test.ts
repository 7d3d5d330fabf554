import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readVolume, readVolumes } from '../../src/core.js';
import { withTrueSize } from '../../src/formats/containers/hdf5-superblock.js';
import { describeReal, realBytes, realPath } from '../support/real-data.js';

describeReal('reading real files', () => {
  it('sorts the IRIS files of four Catalan radars into four volumes each', async () => {
    const names = readdirSync(realPath('catalonia')).filter((name) => name.includes('.RAW'));
    const volumes = await readVolumes(names.toReversed().map((name) => realBytes(`catalonia/${name}`)));
    expect(volumes.map(({ sweeps }) => sweeps.length)).toEqual(Array(4).fill([16, 7, 7, 7]).flat());
  });

  it.each([
    ['odim/dkvir_pvol_20151010T0000Z.h5', 8.33],
    ['odim/20200207130000.rad.behel.pvol.vrad.scanz.hdf', 7.35],
    ['odim/sekir.h5', 24.07],
  ])('derives the Nyquist velocity of %s', async (path, nyquist) => {
    expect((await readVolume(realBytes(path), { maxElevation: 0.5 })).sweeps[0].nyquist).toBeCloseTo(nyquist, 1);
  });

  it.each([
    ['odim/dopvol.h5', /position is missing or 0, 0/],
    ['odim/bejab.pvol.hdf', /no radial velocity.*only DBZH$/],
  ])('says what %s lacks', async (path, message) => {
    await expect(readVolume(realBytes(path))).rejects.toThrow(message);
  });

  it("computes the checksum that netCDF's own library wrote", () => {
    const bytes = realBytes('cfradial/MLL2217907250U.003.nc');
    expect(withTrueSize(bytes.slice().fill(0, 44, 48)).subarray(0, 48)).toEqual(bytes.subarray(0, 48));
  });
});
