import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groundDistance } from '../../src/geo/beam.js';
import { gateFinder } from '../../src/geo/gate-finder.js';
import { radarMasks } from '../../src/geo/masks/masks.js';
import { decodeLayer, encodeLayer } from '../../src/published/layer.js';
import { frameAt, loopTimes, openFrame, readIndex } from '../../src/published/read.js';
import { evenAzimuths, gateRange } from '../../src/radar/grid.js';
import { ALDERGROVE } from '../../src/radar/presets.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { publishedFiles } from '../support/published-folder.js';

const { site } = ALDERGROVE;
const grid = { azimuths: evenAzimuths(360), gates: 60, firstGate: 500, gateSpacing: 1000 };
const radar = { site, sweeps: [0.5, 3].map((elevation) => ({ ...grid, elevation })) };
const volume = { ...simulateVolume({ flow: 'warm-front', radar }), warnings: ['<b>cut off</b>'] };
const winds = await retrieveWinds([volume], { method: 'analysis' });
const credit = { text: 'A & B', url: 'https://example.org/' };
const files = await publishedFiles(winds, { credit });
const pathOf = (name) => [...files.keys()].find((path) => path.endsWith(`/${name}`));

function open(from = files, requests = []) {
  const { radars } = readIndex(from.get('index.json'), 'index.json');
  return openFrame(radars[0].frames[0], async (path) => requests.push(path.split('/')[2]) && from.get(path));
}

/** The folder with one file's header changed. */
function edited(name, edit) {
  const bytes = gunzipSync(files.get(pathOf(name)));
  const header = JSON.parse(bytes.subarray(0, bytes.indexOf(10)));
  edit(header);
  const changed = Buffer.concat([Buffer.from(JSON.stringify(header)), bytes.subarray(bytes.indexOf(10))]);
  return new Map(files).set(pathOf(name), gzipSync(changed));
}

function editedIndex(edit) {
  const index = JSON.parse(files.get('index.json'));
  edit(index, index.radars[0]);
  return Buffer.from(JSON.stringify(index));
}

describe('a frame', () => {
  it.each(['detail', 'overview'])('holds retrieved vectors in %s, none looking better than it is', async (level) => {
    const { grid: cells, ...published } = await (await open()).winds(1, level);
    const retrieved = winds.onSweep(0, 1);
    const findGate = gateFinder(site, retrieved.grid);
    const misses = [];
    published.u.forEach((u, cell) => {
      const distance = groundDistance(site.altitude, 3, gateRange(cells, cell % cells.gates) + 1);
      const { index } = findGate({ azimuth: cells.azimuths[Math.floor(cell / cells.gates)], distance });
      if (Number.isNaN(retrieved.u[index])) return;
      const [qiLoss, errorGain] = [
        retrieved.qi[index] - published.qi[cell],
        published.error[cell] - retrieved.error[index],
      ];
      const isHonest = qiLoss >= 0 && qiLoss < 1 / 32 && errorGain >= 0 && errorGain < 0.25;
      misses.push(isHonest ? Math.hypot(u - retrieved.u[index], published.v[cell] - retrieved.v[index]) : Infinity);
    });
    expect(misses.length).toBeGreaterThan(published.u.length / 3);
    expect(Math.max(...misses)).toBeLessThan(0.18);
  });

  it('says whose it is and what is in doubt', async () => {
    expect(readIndex(files.get('index.json'), '').radars).toMatchObject([
      { site, credit, simulated: true, live: false },
    ]);
    const frame = await open();
    expect(frame).toMatchObject({ site, time: volume.sweeps[0].time, method: 'analysis', simulated: true });
    expect(frame.warnings).toContainEqual({ code: 'file', message: 'Aldergrove: <b>cut off</b>' });
  });

  it('fetches only what is shown, once', async () => {
    const requests = [];
    const frame = await open(files, requests);
    await Promise.all([frame.winds(0, 'overview'), frame.geometry()]);
    expect(requests).toEqual(['frame.bin']);
    await Promise.all([frame.winds(1, 'detail'), frame.field(1, 'qi', 'detail')]);
    const { values } = await frame.field(0, 'reflectivity', 'detail');
    expect(requests).toEqual(['frame.bin', 'winds-1.bin', 'reflectivity-0.bin']);
    expect(values).toEqual(volume.sweeps[0].reflectivity.map((value) => Math.round(value) + 0));
  });

  it('keeps divergence and vorticity in files of their own', async () => {
    const onSweep = (...which) => {
      const { u, ...rest } = winds.onSweep(...which);
      return { ...rest, u, divergence: u.map((_, gate) => (gate % 2 ? NaN : 2e-4)), vorticity: u.map(() => -1e-3) };
    };
    const requests = [];
    const frame = await open(await publishedFiles({ ...winds, onSweep }), requests);
    expect(await frame.winds(0, 'detail')).not.toHaveProperty('divergence');
    expect(requests).not.toContain('kinematics-0.bin');
    const { divergence, vorticity } = await frame.winds(0, 'detail', true);
    expect([new Set(divergence), new Set(vorticity)]).toEqual(
      [2e-4, -1e-3].map((value) => new Set([NaN, Math.fround(value)])),
    );
  });

  it('gives a slice from the sweeps that pass through its height', async () => {
    const frame = await open();
    const { grid: cells, u, v } = await frame.slice(2000, 'detail');
    const ranges = [...u.keys()].filter((cell) => u[cell]).map((cell) => gateRange(cells, cell % cells.gates));
    // The 3° beam passes 2,000 m at 34.7 km, and speaks for the air within one beam width of its centre.
    expect([Math.min(...ranges), Math.max(...ranges)]).toEqual([26_500, 49_500]);
    const steep = await frame.winds(1, 'detail');
    expect(v.every((value, cell) => Number.isNaN(value) || value === steep.v[cell])).toBe(true);
    expect((await frame.slice(20_000, 'overview')).u.every(Number.isNaN)).toBe(true);
  });

  it('gives the masks of a sector scan behind a ridge', async () => {
    const heightsAt = async ({ longitudes }) => ({
      heights: Float32Array.from(longitudes, (east) => (east > site.longitude + 0.4 ? 2000 : 0)),
    });
    const terrain = { name: 'ridge', heightsAt };
    const sweeps = [
      { ...grid, elevation: 0.5, azimuths: grid.azimuths.filter((azimuth) => azimuth < 120 || azimuth > 300) },
    ];
    const sector = simulateVolume({ flow: 'uniform', radar: { site, sweeps } });
    const frame = await open(await publishedFiles(sector, { terrain, method: 'profile' }));
    const areasOf = ({ features }) =>
      features.map(({ properties }) => [properties.kind, Math.round(properties.area / 1e7)]);
    const kinds = ['coverage', 'blockage'];
    const expected = areasOf(await radarMasks([sector], { terrain, kinds }));
    expect(expected).toHaveLength(2);
    expect(areasOf(await radarMasks([await frame.geometry()], { kinds }))).toEqual(expected);
  });

  it('may gain members, fields and files in a later release', async () => {
    const later = edited('frame.bin', (header) => {
      header.frame.files.unshift({ name: 'hail.bin', level: 'finer', sweeps: [0], fields: ['hail'] });
      header.frame.warnings.push({ code: 'hail', message: 'hail', size: 3 });
      header.layers[0].fields.at(-1).name = 'gust';
    });
    const { u, error } = await (await open(later)).winds(0, 'overview');
    expect([u, error]).toEqual([(await (await open()).winds(0, 'overview')).u, undefined]);
  });
});

it('gives back any layer as it was', () => {
  const value = fc.oneof(fc.constant(NaN), fc.integer({ min: -40, max: 40 }), fc.integer({ min: -2e6, max: 2e6 }));
  const field = fc.array(value, { minLength: 24, maxLength: 24 }).map((values) => Float32Array.from(values));
  const holds = (gates, fields) => {
    const layer = { rays: 24 / gates, gates, fields: fields.map((_, name) => ({ name, scale: 1 })) };
    const filled = Int32Array.from(fields[0].keys()).filter((cell) => fields.some((each) => !Number.isNaN(each[cell])));
    const bytes = encodeLayer(
      layer,
      filled,
      fields.map((each) => Float32Array.from(filled, (cell) => each[cell])),
    );
    expect([...decodeLayer(layer, bytes, '').values()]).toEqual(fields);
  };
  fc.assert(fc.property(fc.constantFrom(1, 4, 24), fc.array(field, { minLength: 1, maxLength: 3 }), holds), {
    seed: 1,
  });
});

describe('bad input', () => {
  it.each([
    ['unknown-format', /not a file that/, Buffer.from('<!doctype html>')],
    ['damaged-file', /cut off/, files.get('index.json').subarray(0, 99)],
    ['over-limit', /16 MiB/, new Uint8Array(2 ** 24 + 1)],
    ['unsupported-format', /version is 2/, editedIndex((index) => (index.version = 2))],
    ['damaged-file', /radars\[0\].latitude/, editedIndex((_, entry) => (entry.latitude = '49'))],
    ['damaged-file', /frames\[0\]/, editedIndex((_, entry) => (entry.frames = ['20251399T000000Z-a']))],
    ...['..', '../x', '/x', '%2e%2e', 'a\\b', 'https://example.org', ''].map((id) => [
      'damaged-file',
      /id must be a plain name/,
      editedIndex((_, entry) => (entry.id = id)),
    ]),
  ])('in an index is a named error: %s %s', (code, message, bytes) => {
    expect(() => readIndex(bytes, 'index.json')).toThrow(
      expect.objectContaining({ code, file: 'index.json', message: expect.stringMatching(message) }),
    );
  });

  const stored = files.get(pathOf('winds-0.bin'));
  const replaced = (bytes) => new Map(files).set(pathOf('winds-0.bin'), bytes);
  it.each([
    ['damaged-file', /winds-0.bin: .*cut off/, () => replaced(stored.subarray(0, -20))],
    ['damaged-file', /winds-0.bin: .*garbled/, () => replaced(stored.map((byte, at) => byte ^ (at === 999)))],
    ['over-limit', /winds-0.bin: .*16 MiB/, () => replaced(gzipSync(new Uint8Array(2 ** 24 + 1)))],
    ['damaged-file', /winds-0.bin: .*lacks u/, () => replaced(files.get(pathOf('winds-1.bin')))],
    [
      'over-limit',
      /cells/,
      () => edited('winds-0.bin', ({ layers }) => Object.assign(layers[0], { rays: 7200, gates: 999 })),
    ],
    ['damaged-file', /do not fit/, () => edited('winds-0.bin', ({ layers }) => layers[0].gates--)],
    ['damaged-file', /shorter/, () => edited('winds-0.bin', ({ layers }) => layers[0].bytes++)],
    [
      'damaged-file',
      /frame.bin: .*plain name/,
      () => edited('frame.bin', ({ frame }) => (frame.files[1].name = '../x')),
    ],
  ])('in a frame is a named error: %s %s', async (code, message, folder) => {
    const reading = open(folder()).then((frame) => frame.winds(0, 'detail'));
    await expect(reading).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('cannot make a link of a script', () => {
    const bytes = editedIndex((_, entry) => (entry.credit.url = 'javascript:alert(1)'));
    expect(readIndex(bytes, '').radars[0].credit).toEqual({ text: 'A & B' });
  });
});

it("lines radars' frames up as a loop, and leaves out a silent radar", () => {
  const radars = [[0, 5, 10, 15], [2, 12], [-90]].map((all) => ({
    frames: all.map((minute) => ({ time: minute * 60_000 })),
  }));
  const shown = loopTimes(radars).map((time) => radars.map((each) => frameAt(each, time, 3_600_000)?.time / 60_000));
  expect(shown.map(String)).toEqual(['NaN,NaN,-90', '0,NaN,NaN', '5,2,NaN', '10,2,NaN', '15,12,NaN']);
});
