// Ways in which a file can be read without an error and yet wrongly, each tried in the readers that it can touch.
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readVolume } from '../../src/core.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { buildIris } from '../support/iris-file.js';
import { buildLevel3 } from '../support/level3-file.js';
import { buildNetcdf3 } from '../support/netcdf3-file.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { buildOdim } from '../support/odim-file.js';
import { expectField, expectSweeps, NOON, SITE, smallSweep, smallVolume } from '../support/small-volume.js';

const one = smallVolume([0.5]);
const [sweep] = one.sweeps;
const scalar = (value, attrs) => ({ data: Float64Array.of(value), shape: [], attrs });
const cfRadial = async (edit, { volume = one, kind = 'classic', ...options } = {}) =>
  readVolume(await buildCfRadial(volume, { kind, edit }), options);
const odim = async (edit, volume = one) => readVolume(await buildOdim(volume, { edit }));

/** Sets 16-bit words of an IRIS file, by their offsets in its second record. */
function iris(words, volume = one, options = { bytes: 1 }) {
  const bytes = Buffer.from(buildIris(volume, options));
  for (const [at, word] of Object.entries(words)) bytes.writeUInt16LE(word, 6144 + +at);
  return readVolume(bytes);
}
const [POLARISATION, MULTI_PRF, TIME_FLAGS, FIRST_TYPE] = [1770, 768, 6144 + 28, 6144 + 50];

describe('scales, units and flags', () => {
  it("halves IRIS's Nyquist velocity and one-byte speeds where the polarisation alternates", async () => {
    const [found] = (await iris({ [POLARISATION]: 2 })).sweeps;
    expect(found.nyquist).toBeCloseTo(8);
    for (const name of ['velocity', 'spectrumWidth'])
      expectField(
        found[name],
        sweep[name].map((each) => each / 2),
        0.04,
      );
  });

  it("takes IRIS's custom pulse sequences as a single PRF", async () => {
    const [found] = (await iris({ [MULTI_PRF]: 4 })).sweeps;
    expect([found.nyquist, found.dualPrfNyquists]).toEqual([expect.closeTo(16), undefined]);
    expectField(found.velocity, sweep.velocity, 0.07);
  });

  it.each([
    ['summer time', 0x400, -1],
    ['UTC in summer', 0xc00, 1],
    ['standard time in summer', 0x1000, 0],
  ])("reads IRIS's %s", async (_, flags, hours) => {
    const { sweeps } = await iris({ [TIME_FLAGS]: flags }, one, { minutesWest: -60 });
    expect(sweeps[0].time).toBe(NOON + hours * 3_600_000);
  });

  it.each([
    ['knots', 0.514444],
    ['km/h', 1 / 3.6],
    ['kilometers_per_hour', 1 / 3.6],
    ['km h-1', 1 / 3.6],
    ['mph', 0.44704],
    ['cm s-1', 0.01],
    ['ms-1', 1],
    ['meters per seconds', 1],
  ])("turns CfRadial's %s into m/s", async (units, factor) => {
    const { sweeps } = await cfRadial(({ VEL, nyquist_velocity }) => {
      Object.assign(VEL.attrs, { units, scale_factor: 0.01 / factor, add_offset: 5 / factor });
      Object.assign(nyquist_velocity, { data: nyquist_velocity.data.map((each) => each / factor), attrs: { units } });
    });
    expectField(sweeps[0].velocity, sweep.velocity, 0.006);
    expect(sweeps[0].nyquist).toBeCloseTo(16);
  });

  it("turns CfRadial's radians, kilometres, feet and linear reflectivity into its usual units", async () => {
    const { site, sweeps } = await cfRadial((tree) => {
      const convert = (name, units, change) =>
        (tree[name] = { ...tree[name], data: tree[name].data.map(change), attrs: { units } });
      for (const name of ['azimuth', 'elevation', 'fixed_angle'])
        convert(name, 'radians', (each) => (each * Math.PI) / 180);
      convert('range', 'km', (each) => each / 1000);
      convert('altitude', 'ft', (each) => each / 0.3048);
      tree.DBZ.data = sweep.reflectivity;
      convert('DBZ', 'mm^6 m^-3', (each) => 10 ** (each / 10));
    });
    expect(site.altitude).toBeCloseTo(SITE.altitude);
    expectSweeps(sweeps, one.sweeps);
  });

  it.each([
    ['ms since 2024-05-17 11:59:58', 2000],
    ['minutes since 2024-05-17 19:00:00 UTC+08:00', 60],
  ])("reads CfRadial's times in %s", async (units, value) => {
    const { sweeps } = await cfRadial((tree) => (tree.time = { data: tree.time.data.fill(value), attrs: { units } }));
    expect(sweeps[0].time).toBe(NOON);
  });

  it("finds FM 301's beam width", async () => {
    const { sweeps } = await cfRadial((tree) => (tree.radar_parameters = { beam_width_h: scalar(2) }), {
      kind: 'version 2',
    });
    expect(sweeps[0].beamWidth).toBe(2);
  });
});

describe('codes for no value', () => {
  // The small sweep's gate 3 is missing: even rays mark it with the first code, and odd rays with the second.
  const coded = (Type, gain, offset, marks) =>
    Type.from(sweep.velocity, (value, at) =>
      Number.isNaN(value) ? marks[Math.floor(at / 12) % 2] : Math.round((value - offset) / gain),
    );
  const packed = (gain, offset, marks, attrs) => ({
    data: coded(Uint8Array, gain, offset, marks),
    attrs: { scale_factor: gain, add_offset: offset, ...attrs },
  });
  const decoded = (gain, offset, marks, attrs) => ({
    data: coded(Float32Array, gain, offset, marks).map((code) => code * gain + offset),
    attrs,
  });

  it.each([
    ['_Undetect', packed(0.25, -32, [0, 255], { _Undetect: 0, _FillValue: 255 })],
    ['_Undetect left as a code beside plain values', decoded(0.25, -32, [0, NaN], { _Undetect: 0 })],
    ['a list of missing values', packed(0.25, -32, [254, 255], { missing_value: Uint8Array.of(254, 255) })],
    ['valid_range', packed(0.25, -32, [1, 255], { valid_range: Uint8Array.of(2, 254) })],
    ['flags', packed(0.25, -32, [0, 1], { flag_values: Uint8Array.of(0, 1), flag_meanings: 'no_echo range_folded' })],
    ["NEXRAD's two codes", packed(0.5, -64.5, [0, 1])],
    ["NEXRAD's two codes at 1 m/s", packed(1, -129, [0, 1])],
    ["NEXRAD's two codes as plain values", decoded(0.5, -64.5, [0, 1])],
    ["NEXRAD's second code alone, as a plain value", decoded(0.5, -64.5, [NaN, 1])],
  ])('CfRadial: %s', async (_, field) => {
    const { sweeps } = await cfRadial((tree) => Object.assign(tree.VEL, field), { kind: 'netcdf4' });
    expectField(sweeps[0].velocity, sweep.velocity, 0.501);
  });

  it('CfRadial: limits that are values, and not codes, hide nothing', async () => {
    const limits = { valid_min: Int16Array.of(-95), valid_max: Int16Array.of(95) };
    expectSweeps((await cfRadial(({ VEL }) => Object.assign(VEL.attrs, limits))).sweeps, one.sweeps);
  });

  it("ODIM: NEXRAD's code for range folding", async () => {
    const { sweeps } = await odim(({ dataset1: { data1 } }) => {
      data1.data.data = coded(Uint8Array, 0.5, -64.5, [0, 1]);
      Object.assign(data1.what.attrs, { gain: 0.5, offset: -64.5, nodata: 255 });
    });
    expectField(sweeps[0].velocity, sweep.velocity, 0.251);
  });

  it("IRIS: 255 is no value in VELC, but VEL's fastest", async () => {
    const volume = smallVolume([0.5], { nyquist: 75, reflectivity: undefined, spectrumWidth: undefined });
    volume.sweeps[0].velocity[0] = 75;
    expect((await iris({}, volume)).sweeps[0].velocity[0]).toBeCloseTo(75);
    const [unfolded] = (await iris({ [FIRST_TYPE]: 17 }, volume)).sweeps;
    expectField(unfolded.velocity, volume.sweeps[0].velocity.with(0, NaN), 0.3);
  });
});

describe("each ray's Nyquist velocity", () => {
  const bySector = sweep.azimuths.map((azimuth) => (azimuth < 90 ? 13 : 16));

  it.each([
    ['CfRadial', () => cfRadial((tree) => (tree.nyquist_velocity.data = bySector))],
    ['ODIM', () => odim((tree) => (tree.dataset1.how.attrs.NI = bySector))],
  ])('is kept from %s', async (_, read) => {
    expect((await read()).sweeps[0]).toMatchObject({ nyquist: 16, rayNyquists: bySector });
  });

  it('is left out where all agree', async () => {
    expect((await cfRadial()).sweeps[0].rayNyquists).toBeUndefined();
  });
});

describe('a wrong sweep index', () => {
  const asOne = (tree) => {
    tree.sweep_start_ray_index.data = Int32Array.of(0);
    tree.sweep_end_ray_index.data = Int32Array.of(tree.azimuth.data.length - 1);
    tree.fixed_angle.data = tree.fixed_angle.data.slice(0, 1);
    tree.sweep_mode.data.length = 1;
  };
  const sector = (from, step) => Array.from({ length: 30 }, (_, ray) => from + step * ray);

  it.each([
    ['tilts', smallVolume([0.5, 0.8, 10])],
    ['turns at one tilt', smallVolume([0.5, 0.5])],
    ['sectors', smallVolume([0.5, 1.5, 2.5], { azimuths: sector(100, 1) })],
  ])('is overruled where it holds several %s', async (_, volume) => {
    expectSweeps((await cfRadial(asOne, { volume })).sweeps, volume.sweeps);
  });

  it('does not hide a low turn among steep ones', async () => {
    const volume = smallVolume([0.5, 10, 20, 30]);
    expectSweeps((await cfRadial(asOne, { volume, maxElevation: 5 })).sweeps, volume.sweeps.slice(0, 1));
  });

  it("leaves out the next tilt's rays where it runs over", async () => {
    const volume = smallVolume([0.5, 3.5]);
    volume.sweeps[1].velocity.fill(1);
    const { sweeps } = await cfRadial((tree) => (tree.sweep_end_ray_index.data[0] += 3), { volume });
    expectSweeps(sweeps, volume.sweeps);
  });

  it('is overruled in NEXRAD and ODIM too', async () => {
    const volume = smallVolume([0.5, 2.5]);
    const edit = (radials) => radials.map((radial, index) => ({ ...radial, cut: 1, number: index + 1 }));
    expectSweeps((await readVolume(buildNexrad(volume, { edit, packed: false }))).sweeps, volume.sweeps, 0.251);

    const twice = { site: SITE, sweeps: [smallSweep({ azimuths: [...sweep.azimuths, ...sweep.azimuths] })] };
    const elangles = new Float64Array(72).fill(0.5).fill(2.5, 36);
    const { sweeps } = await odim((tree) => (tree.dataset1.how.attrs.elangles = elangles), twice);
    expectSweeps(sweeps, [sweep, { ...sweep, elevation: 2.5 }]);
  });
});

describe('names', () => {
  /** Swaps a stand-in for a name's own bytes, which no builder would write for us. */
  async function named(build, name, encoding) {
    const bytes = Buffer.from(name, encoding);
    const standIn = 'Q'.repeat(bytes.length);
    const file = Buffer.from(await build(smallVolume([0.5], { site: { ...SITE, name: standIn } })));
    bytes.copy(file, file.indexOf(standIn));
    return (await readVolume(file)).site.name;
  }
  const BUILDERS = [
    ['netCDF-3', (volume) => buildCfRadial(volume, { kind: 'classic' })],
    ['IRIS', buildIris],
  ];
  const NAMES = ['Collobrières', 'Ängelholm', 'Świdwin', '東京'];

  it.each(['A', 'A24', 'S', 'S24'])('HDF5 gives them right from UTF-8 in a string of type %s', async (dtype) => {
    for (const name of NAMES) {
      const { site } = await odim((tree) => (tree.what.attrs.source = { value: `PLC:${name}`, dtype }));
      expect(site.name).toBe(name);
    }
  });

  it.each(BUILDERS)('%s gives them right from UTF-8 and Latin-1', async (_, build) => {
    for (const name of NAMES) expect(await named(build, name, 'utf8')).toBe(name);
    for (const name of ['Collobrières', 'Bodø']) expect(await named(build, name, 'latin1')).toBe(name);
  });

  it('"None" is no name', async () => {
    const withNames = (instrument_name, site_name) =>
      cfRadial((tree) => Object.assign(tree.attrs, { instrument_name, site_name }));
    expect((await withNames('None', 'Hill')).site.name).toBe('Hill');
    expect((await withNames('None', 'unknown')).site.name).toBe('Radar');
    expect((await odim((tree) => (tree.what.attrs.source = 'NOD:sehuv,PLC:None'))).site.name).toBe('sehuv');
  });
});

it.each([
  ['ODIM', buildOdim],
  ['netCDF-3', (volume) => buildCfRadial(volume, { kind: 'classic' })],
  ['IRIS', buildIris],
  ['NEXRAD', buildNexrad],
  ['bare NEXRAD', (volume) => buildNexrad(volume, { packed: false })],
  ['Level III', ({ site, sweeps }) => buildLevel3(site, sweeps[0])],
  ['wrapped Level III', ({ site, sweeps }) => buildLevel3(site, sweeps[0], { zlib: true })],
])('two %s files joined end to end give the first, with a warning', async (_, build) => {
  const files = [await build(one), await build(smallVolume([0.5], { time: NOON + 600_000 }))];
  const { sweeps, warnings } = await readVolume(Buffer.concat(files));
  expect([sweeps.map(({ time }) => time), warnings]).toEqual([[NOON], [expect.stringMatching(/another file/)]]);
});

describe('damage', () => {
  const file = buildIris(smallVolume([0.5, 1.5], { gates: 100 }));

  it('never passes a gzip file, even where it changes the unpacked size', async () => {
    const packed = new Uint8Array(gzipSync(file));
    const { sweeps } = await readVolume(file);
    for (let at = 10; at < packed.length; at += 37) {
      const found = await readVolume(packed.with(at, packed[at] ^ 2)).catch((error) => error);
      if (!(found instanceof Error)) expectSweeps(found.sweeps, sweeps, 0);
    }
  });

  it('is found in any member of a joined gzip file', async () => {
    const members = [file.subarray(0, 14_000), file.subarray(14_000)].map((part) => gzipSync(part, { level: 0 }));
    expect((await readVolume(Buffer.concat(members))).sweeps).toHaveLength(2);
    members[0][13_000] ^= 1;
    await expect(readVolume(Buffer.concat(members))).rejects.toThrow(/gzip checksum/);
  });

  it("does not let one NEXRAD radial's time date its sweep", async () => {
    const edit = (radials) => radials.with(5, { ...radials[5], time: 1000 });
    expect((await readVolume(buildNexrad(one, { edit, packed: false }))).sweeps[0].time).toBe(NOON);
  });
});

describe('what is still refused', () => {
  const variables = (...names) => Object.fromEntries(names.map((name) => [name, { data: new Float32Array(4) }]));
  const upward = smallVolume(Array(300).fill(90), { azimuths: [0] });

  it.each([
    ['India Meteorological Department', () => buildNetcdf3(variables('radialAzim', 'radialElev', 'V'))],
    ['EDGE', () => buildNetcdf3({ attrs: { TypeName: 'Radial_Velocity' }, ...variables('Azimuth', 'GateWidth') })],
    ['vertically pointing', () => buildCfRadial(upward, { kind: 'classic' })],
    [
      'vertically pointing',
      () => buildCfRadial({ ...upward, sweeps: upward.sweeps.slice(0, 2) }, { kind: 'version 2' }),
    ],
  ])('is named: %s', async (name, build) => {
    const refusal = { code: 'unsupported-format', message: expect.stringContaining(name) };
    await expect(readVolume(await build())).rejects.toMatchObject(refusal);
  });
});

describe('evidence for later steps', () => {
  const correlation = sweep.velocity.map((value) => 0.8 + value / 100);
  const volume = smallVolume([0.5], { correlation });

  it.each([
    ['ODIM', () => buildOdim(volume)],
    ['CfRadial', () => buildCfRadial(volume, { kind: 'classic' })],
    ['NEXRAD', () => buildNexrad(volume)],
    ['one-byte IRIS', () => buildIris(volume, { bytes: 1 })],
    ['two-byte IRIS', () => buildIris(volume)],
  ])('has the correlation from %s', async (_, build) => {
    expectField((await readVolume(await build())).sweeps[0].correlation, correlation, 0.006);
  });

  it('names a writer whose sign is in doubt, and no other', async () => {
    const albis = smallVolume([0.5], { site: { ...SITE, longitude: 8.512, latitude: 47.284 } });
    const asPyArt = (tree) => (tree.velocity = tree.VEL);
    expect((await cfRadial(asPyArt, { volume: albis })).signUnconfirmed).toBe('MeteoSwiss');
    expect((await cfRadial((tree) => (tree.data_mf_products = scalar(1)))).signUnconfirmed).toBe('Météo-France');
    expect((await cfRadial(asPyArt)).signUnconfirmed).toBeUndefined();
  });
});
