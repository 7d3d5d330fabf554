import { expect, it } from 'vitest';
import { cleanVolume } from '../../src/clean/clean.js';
import { dealias } from '../../src/clean/dealias/dealias.js';
import { readVolume } from '../../src/formats/read.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { fold, shareRight } from './sweeps.js';

const TYPHOON = 'cfradial/Z__C_RJTD_20230801200000_RDR_JMAGPV_RS47937_Gar0p250km0p70deg_PRvel_N18_ANAL_cfrad.nc';
const read = (path) => readVolume(realBytes(path), { maxElevation: 2 });

/** The lowest sweep's winds to which the paper gives a QI of 0.5 or more. The check would hide what cleaning missed. */
async function goodWinds(path) {
  const { u, v, qi } = (await retrieveWinds([await read(path)], { qvap: { check: false } })).onSweep(0, 0);
  return Array.from(qi.keys())
    .filter((at) => qi[at] >= 0.5)
    .map((at) => ({ u: u[at], v: v[at] }));
}

describeReal('cleaning real files', () => {
  it.each([
    [TYPHOON, 0.998],
    ['odim/CASRA_20171215200514_scan.ref.h5', 0.99],
  ])('restores %s after folding it at 8 m/s', async (path, least) => {
    const [truth] = (await read(path)).sweeps;
    const { velocity } = dealias({ ...truth, nyquist: 8, velocity: fold(truth.velocity, 8) });
    expect(shareRight(velocity, truth.velocity)).toBeGreaterThan(least);
  });

  it('leaves a typhoon as it is', async () => {
    const volume = await read(TYPHOON);
    expect(shareRight(cleanVolume(volume).volume.sweeps[0].velocity, volume.sweeps[0].velocity)).toBeGreaterThan(0.995);
  });

  it('finds no wind in the UK’s noise', async () => {
    expect(await goodWinds('odim/ukche_pvol_20151010T0000Z.h5')).toEqual([]);
  });

  it('finds no calm where St Rémy writes 0.00', async () => {
    const winds = await goodWinds('odim/ODIM_VOL_HR_REMY_20220410192500.h5');
    expect(winds.length).toBeGreaterThan(1000);
    expect(winds.filter(({ u, v }) => Math.hypot(u, v) < 1)).toEqual([]);
  });

  it.each([
    ['odim/fikuo_pvol_20151010T0000Z.h5', { u: 0, v: -1 }],
    ['odim/T_PAZA43_C_LPMG_20241008051005.h5', { u: 1, v: 0 }],
    ['iris/SUR210819000227.RAWKPJV', { u: 1, v: 1 }],
  ])('finds no reversed wind in the folded %s', async (path, flow) => {
    const winds = await goodWinds(path);
    expect(winds.length).toBeGreaterThan(5000);
    expect(winds.filter(({ u, v }) => u * flow.u + v * flow.v < 0).length / winds.length).toBeLessThan(0.005);
  });
});
