import { describe, expect, it } from 'vitest';
import { readVolume } from '../../src/core.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { expectField, expectSweeps, NOON, smallSweep, smallVolume, SITE } from '../support/small-volume.js';

const volume = smallVolume();
const read = async (edit, kind = 'classic') => readVolume(await buildCfRadial(volume, { kind, edit }));
const perRay = (value) => ({ data: new Float32Array(3 * 36).fill(value) });

describe.each(['classic', '64-bit', 'unlimited', 'netcdf4', 'version 2'])('CfRadial, %s', (kind) => {
  it('reads a volume', async () => {
    const { site, sweeps, warnings } = await read(undefined, kind);
    expect(site).toEqual(SITE);
    expect(warnings).toBeUndefined();
    expectSweeps(sweeps, volume.sweeps);
    expect(sweeps[2].nyquist).toBe(16);
  });

  it('reads gate counts that vary', async () => {
    const sweeps = [smallSweep({ gates: 20 }), smallSweep({ elevation: 2, gates: 7 })];
    expectSweeps((await readVolume(await buildCfRadial({ site: SITE, sweeps }, { kind }))).sweeps, sweeps);
  });

  it('leaves out an RHI sweep', async () => {
    const edit = (tree) => (tree.sweep_1 ? (tree.sweep_1.sweep_mode.data = 'rhi') : (tree.sweep_mode.data[1] = 'rhi'));
    expectSweeps((await read(edit, kind)).sweeps, [volume.sweeps[0], volume.sweeps[2]]);
  });
});

describe('CfRadial fields', () => {
  it.each([
    ['its standard name', 'wind_1', true],
    ['a usual name', 'mean_doppler_velocity', false],
  ])('finds velocity by %s', async (_, name, isStandard) => {
    const { sweeps } = await read((tree) => {
      if (!isStandard) tree.VEL.attrs.standard_name = undefined;
      Object.assign(tree, { [name]: tree.VEL, VEL: undefined });
    });
    expectSweeps(sweeps, volume.sweeps);
  });

  it('prefers measured velocity, and marks one that is unfolded', async () => {
    const both = await read((tree) => (tree.corrected_velocity = { ...tree.VEL, data: tree.DBZ.data }));
    expectSweeps(both.sweeps, volume.sweeps);
    const only = await read((tree) => Object.assign(tree, { corrected_velocity: tree.VEL, VEL: undefined }));
    expect(only.sweeps[0].dealiased).toBe(true);
  });

  it('turns round a velocity toward the radar', async () => {
    const { sweeps } = await read(
      ({ VEL }) => (VEL.attrs.standard_name = 'radial_velocity_of_scatterers_toward_instrument'),
    );
    expectField(
      sweeps[0].velocity,
      volume.sweeps[0].velocity.map((value) => -value),
      0.006,
    );
  });

  it.each([
    [undefined, [-5, 5, NaN]],
    ['true', [123, 5, NaN]],
  ])('reads bytes with _Unsigned = %s', async (_Unsigned, expected) => {
    const { sweeps } = await read(({ VEL }) => {
      VEL.data = new Int8Array(VEL.data.length).map((_, index) => [-10, 10, -128][index]);
      VEL.attrs = { _Unsigned, _FillValue: Int8Array.of(-128), scale_factor: 0.5 };
    });
    expect([...sweeps[0].velocity.subarray(0, 3)]).toEqual(expected);
  });

  it('drops the blank half of a split cut', async () => {
    const sweeps = [smallSweep({ velocity: new Float32Array(36 * 12).fill(NaN) }), smallSweep({ time: NOON + 20_000 })];
    expectSweeps((await readVolume(await buildCfRadial({ site: SITE, sweeps }))).sweeps, [sweeps[1]]);
  });
});

describe('CfRadial rays', () => {
  it('drops rays flagged as antenna transition', async () => {
    const { sweeps } = await read(
      (tree) => (tree.antenna_transition = { data: new Int8Array(3 * 36).fill(1, 36, 39) }),
    );
    expect(sweeps.map(({ azimuths }) => azimuths[0])).toEqual([5, 35, 5]);
  });

  it('takes ranges in kilometres, and ranges given for each ray', async () => {
    const inKilometres = await read(
      (tree) => (tree.range = { data: tree.range.data.map((m) => m / 1000), attrs: { units: 'km' } }),
    );
    expectSweeps(inKilometres.sweeps, volume.sweeps);
    const own = await read((tree) =>
      Object.assign(tree, { ray_start_range: perRay(75), ray_gate_spacing: perRay(150) }),
    );
    expect(own.sweeps[0]).toMatchObject({ firstGate: 75, gateSpacing: 150 });
  });

  it("trusts the rays' elevation over a wrong fixed angle", async () => {
    expectSweeps((await read(({ fixed_angle }) => fixed_angle.data.fill(0))).sweeps, volume.sweeps);
  });

  it.each([
    ['seconds since 2024-05-17 12:00:00 0:00', 20_000],
    ['seconds since 2024-5-17T14:00:00+02:00', 20_000],
    ['milliseconds since 2024-05-17 12:00', 20],
  ])('reads time in %s', async (units, delay) => {
    expect((await read(({ time }) => (time.attrs = { units }))).sweeps[1].time).toBe(NOON + delay);
  });

  it("gives each PRF's Nyquist velocity", async () => {
    const { sweeps } = await read((tree) =>
      Object.assign(tree, { prt_mode: { data: ['fixed', 'dual', 'dual'] }, prt_ratio: perRay(0.8) }),
    );
    expect(sweeps[0].dualPrfNyquists).toBeUndefined();
    expect(sweeps[1].dualPrfNyquists).toEqual([expect.closeTo(4), expect.closeTo(3.2)]);
  });

  it.each([
    [/RHI/, (tree) => tree.sweep_mode.data.fill('rhi')],
    [/moving radar/, (tree) => (tree.latitude = { data: new Float64Array(3 * 36).map((_, ray) => 40 + ray / 100) })],
    [/unevenly spaced/, ({ range }) => (range.data = range.data.map((metres) => metres ** 1.5))],
    [/only DBZ, WIDTH/, (tree) => (tree.VEL = undefined)],
    [/neither ODIM_H5 nor CfRadial/, (tree) => (tree.sweep_start_ray_index = undefined)],
  ])('refuses with %s', async (message, edit) => {
    await expect(read(edit)).rejects.toThrow(message);
  });
});
