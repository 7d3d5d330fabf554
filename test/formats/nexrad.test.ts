import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { nexradStations, readVolume, readVolumes } from '../../src/core.js';
import { labelFile, sortIntoVolumes } from '../../src/formats/label.js';
import { buildNexrad, buildNexradChunks, join } from '../support/nexrad-file.js';
import { describeReal, realBytes } from '../support/real-data.js';
import { expectField, expectSweeps, NOON, SITE, smallVolume } from '../support/small-volume.js';

/** Half of a code's step. */
const ROUNDING = 0.251;
const turn = (rays) => Array.from({ length: rays }, (_, ray) => ((ray + 0.5) * 360) / rays);
const surveillance = (sweep) => ({ ...sweep, velocity: undefined, spectrumWidth: undefined, nyquist: 8 });
const elevationsOf = ({ sweeps }) => sweeps.map(({ elevation }) => +elevation.toFixed(1));

/** A split cut, two cuts, the split cut again as SAILS adds it, and a steep cut. */
function sailsVolume(changes = {}) {
  const { site, sweeps } = smallVolume([0.5, 0.5, 2.4, 6.4, 0.5, 0.5, 19.5], { azimuths: turn(360), ...changes });
  return { site, sweeps: sweeps.map((sweep, index) => (index === 0 || index === 4 ? surveillance(sweep) : sweep)) };
}
const SAILS = sailsVolume();
const DOPPLER = [1, 5, 2, 3, 6].map((index) => SAILS.sweeps[index]);
const CHUNKS = buildNexradChunks(SAILS);
const FILE = join(CHUNKS);

/** Makes records unreadable, which shows whether they are unpacked. */
const spoiled = (isSpoiled) =>
  join(CHUNKS.map((chunk, index) => (isSpoiled(index) ? chunk.slice().fill(85, 40, 60) : chunk)));
const cutOfRecord = (index) => Math.ceil(index / 3);

describe('a whole file', () => {
  it('gives its Doppler cuts, repeated ones too, and its site', async () => {
    const { site, sweeps, warnings } = await readVolume(FILE);
    expect(site).toEqual({ ...SITE, name: 'KTST' });
    expectSweeps(sweeps, DOPPLER, ROUNDING);
    expect(sweeps.map(({ nyquist }) => nyquist)).toEqual(Array(5).fill(16));
    expect(warnings).toBeUndefined();
  });

  it.each([
    ['bare messages', () => buildNexrad(SAILS, { packed: false })],
    ['gzipped bare messages', () => gzipSync(buildNexrad(SAILS, { packed: false }))],
    ['gzipped records', () => gzipSync(FILE)],
    ['16-bit words', () => buildNexrad(SAILS, { bits: 16, packed: false })],
    ['no scan pattern', () => buildNexrad(SAILS, { pattern: false })],
    ['records that straddle cuts', () => buildNexrad(SAILS, { perRecord: 500 })],
    ['zeros after the last record', () => join([FILE, new Uint8Array(100)])],
  ])('reads %s', async (_, build) => {
    const { sweeps, warnings } = await readVolume(build());
    expectSweeps(sweeps, DOPPLER, ROUNDING);
    expect(warnings).toBeUndefined();
  });

  it.each([31, 1])('reads message %i with whole-m/s velocities, below the horizon', async (message) => {
    const volume = smallVolume([-0.2, 1.5], { firstGate: -375, gateSpacing: 250 });
    const { sweeps } = await readVolume(buildNexrad(volume, { message, velocityStep: 1 }), { site: SITE });
    expectSweeps(sweeps, volume.sweeps, 2 * ROUNDING);
  });

  it.each([31, 1])("takes the surveillance cut's reflectivity where message %i has none", async (message) => {
    const [long] = smallVolume([0.5], { azimuths: turn(360), firstGate: 500, gateSpacing: 1000 }).sweeps;
    const sweeps = [surveillance(long), { ...SAILS.sweeps[1], reflectivity: undefined }];
    const onFirstSweep = vi.fn();
    const volume = await readVolume(buildNexrad({ site: SITE, sweeps }, { message }), { site: SITE, onFirstSweep });
    const twiceEach = (_, index) => long.reflectivity[index - (index % 12) + ((index % 12) >> 1)];
    expectField(volume.sweeps[0].reflectivity, long.reflectivity.map(twiceEach), ROUNDING);
    expect(onFirstSweep.mock.calls[0][0].sweeps).toEqual(volume.sweeps);
  });

  it('merges the rays that overlap at the seam', async () => {
    const volume = smallVolume([0.5]);
    const overlapping = (radials) => [
      ...radials.map((radial) => ({ ...radial, status: 1 })),
      { ...radials[0], number: 37, azimuth: radials[0].azimuth + 0.3, status: 4 },
    ];
    const { sweeps } = await readVolume(buildNexrad(volume, { edit: overlapping }));
    expectSweeps(sweeps, volume.sweeps, ROUNDING);
  });

  it('reads on past a missing middle cut, and says so', async () => {
    const file = buildNexrad(SAILS, { edit: (radials) => radials.filter(({ cut }) => cut !== 3) });
    const { sweeps, warnings } = await readVolume(file);
    expectSweeps(sweeps, DOPPLER.toSpliced(2, 1), ROUNDING);
    expect(warnings).toEqual(['lacks cut 3']);
  });

  it('gives the whole sweeps of a partial volume', async () => {
    const volume = await readVolume({ name: 'partial', bytes: join(CHUNKS.slice(0, 12)) });
    expect(elevationsOf(volume)).toEqual([0.5, 2.4]);
    expect(volume.warnings).toEqual(['partial: cut off, or still being scanned: the volume ends at cut 4 of 7']);
    await expect(readVolume(join(CHUNKS.slice(0, 6)))).rejects.toThrow(/cut off.*no whole sweep with velocity/);
  });

  it('leaves out a damaged record, and says what the sweep lacks', async () => {
    const { sweeps, warnings } = await readVolume(spoiled((index) => index === 8));
    expect(sweeps.map(({ azimuths }) => azimuths.length)).toEqual([360, 360, 240, 360, 360]);
    expect(warnings).toEqual([expect.stringMatching(/^damaged/), 'the 2.4° sweep lacks 120 of its 360 rays']);
  });

  it('gives the Nyquist velocity of each ray where sectors differ, and the commonest', async () => {
    const edit = (radials) => radials.map((radial) => (radial.number < 10 ? { ...radial, nyquist: 21 } : radial));
    const { sweeps, warnings } = await readVolume(buildNexrad(smallVolume([0.5]), { edit }));
    expect(sweeps[0].nyquist).toBe(16);
    expect(sweeps[0].rayNyquists).toEqual(sweeps[0].azimuths.map((_, ray) => (ray >= 7 && ray < 16 ? 21 : 16)));
    expect(warnings).toBeUndefined();
  });

  it('names what a file without velocity holds', async () => {
    const file = buildNexrad({ site: SITE, sweeps: smallVolume([0.5]).sweeps.map(surveillance) });
    await expect(readVolume(file)).rejects.toThrow(/no radial velocity.*only REF$/);
  });
});

describe('the site', () => {
  const volume = smallVolume([0.5]);

  it('comes from the table for message 1, and for a position of 0, 0', async () => {
    const unplaced = { ...volume, site: { ...SITE, longitude: 0, latitude: 0 } };
    for (const message of [1, 31]) {
      const { site } = await readVolume(buildNexrad(unplaced, { message, station: 'KTLX' }));
      expect(site).toEqual({ name: 'KTLX', longitude: -97.278, latitude: 35.333, altitude: 390 });
    }
  });

  it.each(['\0\0\0\0', 'XXXX'])('is asked for where the station is %j', async (station) => {
    await expect(readVolume(buildNexrad(volume, { message: 1, station }))).rejects.toMatchObject({
      code: 'site-needed',
    });
  });

  it("is put right in a TDWR's file, whose Nyquist velocity is unknown", async () => {
    const site = { longitude: -90_489, latitude: 38_805, altitude: 2 * 197 };
    const tdwr = await readVolume(
      buildNexrad(smallVolume([0.3], { site, nyquist: 0 }), { station: 'TSTL', tower: 197 }),
    );
    expect(tdwr.site).toMatchObject({ longitude: expect.closeTo(-90.489), latitude: 38.805, altitude: 197 });
    expect(tdwr.sweeps[0].nyquist).toBeUndefined();
    expect(tdwr.sweeps[0].beamWidth).toBe(0.55);
  });

  it('is listed once for each station, with a name and a place on Earth', () => {
    const stations = nexradStations();
    expect(new Set(stations.map(({ id }) => id)).size).toBe(stations.length);
    expect(stations).toHaveLength(162);
    expect(stations.map(({ id }) => id).filter((id) => /KLIX|KHDC/.test(id))).toEqual(['KHDC']);
    const isSound = ({ id, name, longitude, latitude, altitude }) =>
      /^[A-Z]{4}$/.test(id) && name.includes(', ') && Math.abs(longitude) < 180 && latitude > 0 && altitude > 0;
    expect(stations.filter((station) => !isSound(station))).toEqual([]);
  });
});

describe('unpacking only what is needed', () => {
  it('passes over surveillance and steep cuts, but not the low cuts after them', async () => {
    const file = spoiled((index) => [1, 4, 5].includes(cutOfRecord(index)) || index === 19 || index === 20);
    const { sweeps, warnings } = await readVolume(file, { maxElevation: 5 });
    expectSweeps(sweeps, DOPPLER.slice(0, 3), ROUNDING);
    expect(warnings).toBeUndefined();
  });

  it.each([
    ['lacks the repeated cuts', SAILS.sweeps.toSpliced(4, 2)],
    ['has steep cuts in their place', SAILS.sweeps.map((sweep, index) => ({ ...sweep, elevation: 0.5 + index * 5 }))],
    ['has more rays', SAILS.sweeps.map((sweep) => ({ ...sweep, azimuths: turn(720) }))],
  ])('finds every low cut though the pattern %s', async (_, pattern) => {
    const volume = await readVolume(buildNexrad(SAILS, { pattern }), { maxElevation: 5 });
    expect(elevationsOf(volume)).toEqual([0.5, 0.5, 2.4]);
  });

  it("gives the first sweep once, after the metadata and that sweep's records alone", async () => {
    const events = [];
    const onFirstSweep = (preview) => void events.push(preview);
    const { site, sweeps } = await readVolume(FILE, { onFirstSweep, onProgress: () => events.push('record') });
    expect(events.slice(0, 5)).toEqual([...Array(4).fill('record'), { site, sweeps: [sweeps[0]] }]);
    expect(events.filter((event) => event !== 'record')).toHaveLength(1);
  });

  it('names the lowest sweep when none is low enough', async () => {
    await expect(readVolume(FILE, { maxElevation: 0.1 })).rejects.toThrow(/the lowest is at 0.5°/);
  });

  it('labels a file from its first and last records', async () => {
    const later = buildNexrad(smallVolume([0.5], { time: NOON + 240_000 }));
    const files = [later, spoiled((index) => index > 0 && index < 21), CHUNKS[0], CHUNKS[5]];
    const labels = await Promise.all(files.map((bytes, index) => labelFile({ name: `${index}`, bytes })));
    expect(labels[1]).toMatchObject({ site: { name: 'KTST' }, warnings: [] });
    expect(sortIntoVolumes(labels).map((group) => group.map(({ file }) => file))).toEqual([['1'], ['0'], ['2', '3']]);
  });

  it('stops when cancelled', async () => {
    const job = new AbortController();
    const onProgress = vi.fn(() => job.abort());
    await expect(readVolume(FILE, { signal: job.signal, onProgress })).rejects.toMatchObject({ name: 'AbortError' });
    expect(onProgress).toHaveBeenCalledOnce();
  });
});

describe('real-time chunks', () => {
  const shuffled = (list) => list.map((_, index) => list[(index * 13 + 5) % list.length]);
  const NEXT = buildNexradChunks(sailsVolume({ time: NOON + 270_000 }));

  it('give the same volume in any order, and when some come twice', async () => {
    expect(await readVolume([...shuffled(CHUNKS), CHUNKS[4], CHUNKS[0]])).toEqual(await readVolume(FILE));
  });

  it('need no first chunk', async () => {
    const { site, sweeps, warnings } = await readVolume(shuffled(CHUNKS.slice(1)));
    expectSweeps(sweeps, DOPPLER, ROUNDING);
    expect([site.name, warnings]).toEqual(['KTST', undefined]);
  });

  it('are sorted into their volumes and stations', async () => {
    const other = buildNexradChunks(sailsVolume({ site: { ...SITE, latitude: 40 } }), { station: 'KOTH' });
    const mixed = shuffled([...CHUNKS, ...NEXT, ...other]);
    const volumes = await readVolumes(mixed);
    const found = volumes.map(({ site, sweeps, warnings }) => [
      site.name,
      sweeps[0].time - NOON,
      sweeps.length,
      warnings,
    ]);
    expect(found.sort()).toEqual([
      ['KOTH', 20_000, 5, undefined],
      ['KTST', 20_000, 5, undefined],
      ['KTST', 290_000, 5, undefined],
    ]);
    await expect(readVolume(mixed)).rejects.toMatchObject({ code: 'mixed-volumes' });
  });

  it("do not join one volume's start to the next one's end", async () => {
    const volumes = await readVolumes([...CHUNKS.slice(0, 10), ...NEXT.slice(10)]);
    expect(volumes.map(elevationsOf)).toEqual([
      [0.5, 2.4],
      [0.5, 6.4, 19.5],
    ]);
  });

  it('give the finished volume though the next has only begun', async () => {
    const volume = await readVolume([...CHUNKS, ...NEXT.slice(0, 3)]);
    expect(elevationsOf(volume)).toEqual([0.5, 0.5, 2.4, 6.4, 19.5]);
    expect(volume.warnings).toEqual([expect.stringContaining('file 23 is from another volume')]);
  });

  it('name the one that is cut off', async () => {
    const files = CHUNKS.map((bytes, index) => ({
      name: `c${index}`,
      bytes: index === 8 ? bytes.slice(0, 90) : bytes,
    }));
    expect((await readVolume(files)).warnings).toContain('c0: c8 is damaged or cut off');
    await expect(readVolume(files[8])).rejects.toThrow(/^c8: .*damaged or cut off/);
  });

  it('ask for more when the first comes alone', async () => {
    await expect(readVolume(CHUNKS[0])).rejects.toThrow(/add the chunks that follow/);
  });
});

describeReal('real NEXRAD files', () => {
  it.each([
    ['KLBB20160601_150025_V06', 1],
    ['Level2_KATX_20130717_1950.ar2v', 1],
    ['KCRP20170826_044114.bin', 1],
    ['KBLX20090603_004417_V03.gz', 20],
  ])('%s stands where the table puts it, within %i m in height', async (name, tolerance) => {
    const { site } = await readVolume(realBytes(`nexrad/${name}`), { maxElevation: 0.6 });
    const listed = nexradStations().find(({ id }) => id === site.name);
    expect(Math.hypot(listed.longitude - site.longitude, listed.latitude - site.latitude)).toBeLessThan(0.001);
    expect(Math.abs(listed.altitude - site.altitude)).toBeLessThanOrEqual(tolerance);
  });
});
