import { expect, it } from 'vitest';
import { readVolume } from '../../src/formats/read.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { alarmsOf, goodOf, vectorsOf } from './volumes.js';

const read = (...paths) => readVolume(paths.map(realBytes));
// The quickest method will do, since all are given the same gates.
const retrieve = (volumes, options = {}) => retrieveWinds(volumes, { method: 'profile', ...options });
const goodShare = (vectors) => goodOf(vectors).length / vectors.length;

describeReal('trust in real files', () => {
  it.each([
    ['sign-reversed', ['faults/albis-4.5deg.nc', 'faults/albis-30deg.nc', 'faults/albis-40deg.nc']],
    ['birds', ['faults/frnim_pvol_20151010T0000Z.h5']],
    ['radar-fault', ['faults/seang.h5']],
  ])('finds %s', async (code, paths) => {
    const winds = await retrieve([await read(...paths)]);
    expect(alarmsOf(winds)).toEqual([`0 ${code}`]);
    expect(goodShare(vectorsOf(winds))).toBeLessThan(0.02);
  });

  it('doubts the birds west of Collobrières, and keeps the rain to its east', async () => {
    const vectors = vectorsOf(await retrieve([await read('faults/frcol_pvol_20151010T0000Z.h5')]));
    const within = (from, to, near, far) =>
      vectors.filter(({ azimuth, range }) => azimuth > from && azimuth < to && range > near && range < far);
    expect(goodShare(within(230, 280, 60_000, 130_000))).toBe(0);
    const east = within(80, 140, 35_000, 65_000);
    expect(east.filter(({ qi }) => qi > 0.11).length / east.length).toBeGreaterThan(0.8);
  });

  it("settles Montancy's sign from the motion of its echo", async () => {
    const [earlier, later] = [await read('faults/montancy-1015.nc'), await read('faults/montancy-1030.nc')];
    expect(alarmsOf(await retrieve([later]))).toEqual(['0 sign-unconfirmed']);
    expect(alarmsOf(await retrieve([later], { previous: [earlier] }))).toEqual(['0 sign-reversed']);
    const winds = await retrieve([later], { previous: [earlier], corrections: [{ reverseSign: true }] });
    const { u, v } = winds.at(7.7, 47.4, 3000);
    expect(alarmsOf(winds)).toEqual([]);
    expect(Math.hypot(u - 16, v + 12)).toBeLessThan(3);
  });

  it('finds the one Catalan radar that was turned, and doubts none otherwise', async () => {
    const names = ['CDV250921160622.RAW0FPF', 'LMI250921160624.RAW0FPG', 'PBE250921160625.RAW0FPJ'];
    const volumes = await Promise.all(names.map((name) => read(`catalonia/${name}`)));
    const lowest = { maxElevation: 1.1 };
    expect(alarmsOf(await retrieve(volumes, lowest))).toEqual([]);
    const corrections = [{ radar: 1, reverseSign: true }];
    expect(alarmsOf(await retrieve(volumes, { ...lowest, corrections }))).toEqual(['1 sign-reversed']);
  });

  it.each(['iris/CDV180107_tornado.RAW', 'odim/fikuo_pvol_20151010T0000Z.h5', 'odim/sekir.h5'])(
    'raises no alarm in the rain of %s',
    async (path) => expect(alarmsOf(await retrieve([await read(path)]))).toEqual([]),
  );
});
