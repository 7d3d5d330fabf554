import { describe, expect, it } from 'vitest';
import { readVolume } from '../../src/core.js';
import { buildOdim } from '../support/odim-file.js';
import { expectField, expectSweeps, smallSweep, smallVolume, SITE } from '../support/small-volume.js';

const read = async (volume, options) => readVolume(await buildOdim(volume, options));
const readOne = async (changes, edit, version) =>
  (await read(smallVolume([0.5], changes), { edit, version })).sweeps[0];
const dropRayAngles = (dataset) => Object.assign(dataset.how.attrs, { startazA: undefined, stopazA: undefined });

describe('ODIM geometry', () => {
  it.each([
    ['2.0', 1.5],
    ['2.3', 1.5],
    ['2.4', 1500],
    ['2.2', 1500],
  ])('puts the first gate of version %s with an rstart of %d at 1,750 m', async (version, rstart) => {
    const sweep = await readOne({}, (tree) => (tree.dataset1.where.attrs.rstart = rstart), version);
    expect(sweep.firstGate).toBe(1750);
  });

  it('does not rotate rows by a1gate', async () => {
    const sweep = await readOne({}, ({ dataset1 }) => {
      dropRayAngles(dataset1);
      dataset1.where.attrs.a1gate = 11;
    });
    expectSweeps([sweep], [smallSweep()]);
  });

  it('applies astart where there are no ray angles', async () => {
    const sweep = await readOne({}, ({ dataset1 }) => (dropRayAngles(dataset1).astart = -5));
    expect([...sweep.azimuths.subarray(0, 2)]).toEqual([0, 10]);
  });

  it('averages ray angles across north', async () => {
    const azimuths = Array.from({ length: 36 }, (_, ray) => 10 * ray);
    expectSweeps([await readOne({ azimuths })], [smallSweep({ azimuths })]);
  });

  it.each([
    ['ray angles', () => {}],
    [
      'its limits',
      ({ dataset1 }) => {
        dropRayAngles(dataset1);
        Object.assign(dataset1.where.attrs, { startaz: 340, stopaz: 30 });
      },
    ],
  ])('reads a sector scan across north, given by %s', async (_, edit) => {
    const sweep = await readOne({ azimuths: [345, 355, 5, 15, 25] }, edit);
    expectSweeps([sweep], [smallSweep({ azimuths: [5, 15, 25, 345, 355] })]);
  });

  it('merges doubled rays, each filling the gaps of the other, and leaves missing rays missing', async () => {
    const present = [5, 15, 25, 35, 65, 75, 85, 95];
    const stored = smallSweep({ azimuths: [...present, 15.5] });
    stored.velocity[12] = NaN;
    const { sweeps } = await read({ site: SITE, sweeps: [stored] });
    expectSweeps(sweeps, [smallSweep({ azimuths: present })], 0.1);
  });

  it('reads bin counts and lengths that vary, and sorts the sweeps', async () => {
    const sweeps = [
      smallSweep({ elevation: 4, gates: 5 }),
      smallSweep({ elevation: -0.3, gates: 20, gateSpacing: 250 }),
    ];
    expectSweeps((await read({ site: SITE, sweeps })).sweeps, sweeps.toReversed());
  });
});

describe('ODIM quantities', () => {
  it('leaves out a sweep without velocity', async () => {
    const volume = smallVolume();
    volume.sweeps[1].velocity = undefined;
    expectSweeps((await read(volume)).sweeps, [volume.sweeps[0], volume.sweeps[2]]);
  });

  it('puts the reflectivity of another dataset on the grid of the velocity', async () => {
    const doppler = smallSweep({ reflectivity: undefined });
    const coarse = smallSweep({ velocity: undefined, gates: 3, firstGate: 500, gateSpacing: 1000 });
    const { sweeps } = await read({ site: SITE, sweeps: [coarse, doppler] });
    expect(sweeps).toHaveLength(1);
    expectField(sweeps[0].reflectivity.subarray(12, 20), [2, 2, 3, 3, 4, 4, NaN, NaN], 0.01);
  });

  it('takes both nodata and undetect as missing', async () => {
    const { velocity } = await readOne({}, ({ dataset1 }) => dataset1.data1.data.data.set([65535, 0]));
    expect([...velocity.subarray(0, 3)].map(Number.isNaN)).toEqual([true, true, false]);
  });

  it('marks VRADDH as unfolded, and prefers what was measured', async () => {
    const rename = ({ dataset1 }) => (dataset1.data1.what.attrs.quantity = 'VRADDH');
    expect(await readOne({ nyquist: 4 }, rename)).toMatchObject({ dealiased: true, nyquist: 4 });
    const unfolded = await buildOdim(smallVolume([0.5]), { edit: rename });
    const { sweeps } = await readVolume([unfolded, await buildOdim(smallVolume([0.5]))]);
    expect(sweeps.map((sweep) => sweep.dealiased)).toEqual([undefined]);
  });

  it('scales a velocity stored as a fraction of the Nyquist velocity', async () => {
    const shrink = ({ dataset1 }) => Object.assign(dataset1.data1.what.attrs, { gain: 1 / 32768, offset: -1 });
    expectField((await readOne({ nyquist: 327.68 }, shrink)).velocity, smallSweep().velocity, 0.006);
  });

  it('takes one-element arrays and text as numbers', async () => {
    const edit = ({ dataset1 }) => Object.assign(dataset1.where.attrs, { elangle: Float32Array.of(2), rscale: '500' });
    expect(await readOne({}, edit)).toMatchObject({ elevation: 2, gateSpacing: 500 });
  });
});

describe('ODIM Nyquist velocity', () => {
  const withHow = (how, changes) => readOne({ nyquist: undefined, ...changes }, (tree) => (tree.how.attrs = how));

  it('takes the most local NI', async () => {
    expect((await withHow({ NI: 30 })).nyquist).toBe(30);
    expect((await withHow({ NI: 30 }, { nyquist: 20 })).nyquist).toBe(20);
  });

  it('keeps NI when one stray gate passes it', async () => {
    const velocity = new Float32Array(36 * 100).fill(3).fill(40, 0, 1);
    expect((await withHow({ NI: 30 }, { gates: 100, velocity })).nyquist).toBe(30);
  });

  it.each([
    [{ wavelength: 5, highprf: 1000, lowprf: 0 }, 12.5],
    [{ wavelength: 0.05, prf: 1000 }, 12.5],
    [{ frequency: 299_792_458 / 0.05, highprf: 1000, lowprf: 1000, NI: 9999 }, 12.5],
    [{ wavelength: 5, highprf: 600, lowprf: 450, NI: 7.5 }, 22.5],
  ])('derives it from %o', async (how, nyquist) => {
    expect((await withHow(how)).nyquist).toBeCloseTo(nyquist);
  });

  it.each([[{ wavelength: 5 }], [{ NI: 22.5 }]])("gives each PRF's own from %o", async (how) => {
    const { dualPrfNyquists } = await withHow({ ...how, highprf: 600, lowprf: 450 });
    expect(dualPrfNyquists).toEqual([expect.closeTo(7.5), expect.closeTo(5.625)]);
  });

  it.each([[{}], [{ NI: 5 }], [{ wavelength: 5, highprf: 400 }], [{ wavelength: 5, highprf: 1200, lowprf: 300 }]])(
    'leaves it unknown rather than wrong for %o',
    async (how) => {
      expect((await withHow(how)).nyquist).toBeUndefined();
    },
  );

  it.each([
    [[1, 255], 12.7],
    [[60, 255], undefined],
  ])('takes the span of one-byte codes only if the data fill it: %j', async (codes, nyquist) => {
    const sweep = await readOne({ nyquist: undefined }, ({ dataset1: { data1 } }) => {
      Object.assign(data1.what.attrs, { gain: 0.1, offset: -12.8, nodata: 0 });
      data1.data.data = new Uint8Array(36 * 12).map((_, index) => codes[index % 2]);
    });
    expect(sweep.nyquist).toEqual(nyquist && expect.closeTo(nyquist));
  });
});
