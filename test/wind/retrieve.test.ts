import { describe, expect, it } from 'vitest';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { largest, observe, onBeam, radarAt, survey, withEcho } from './scenes.js';

const breeze = () => ({ u: 12, v: -5 });
const radar = radarAt(8, 49, [0.5, 2.5]);
const volume = observe(radar, breeze, 0);

describe.each(['qvap', 'profile', 'analysis'])('%s', (method) => {
  it.each([
    [8, 49],
    [179.9, -17],
    [15, 78],
  ])('finds a uniform wind at %f, %f', async (longitude, latitude) => {
    const there = radarAt(longitude, latitude);
    const winds = await retrieveWinds([observe(there, breeze, 0)], { method });
    expect(largest(survey(winds, there, breeze).map(({ miss }) => miss))).toBeLessThan(0.1);
  });

  it('gives nothing far from any echo', async () => {
    const winds = await retrieveWinds([withEcho(volume, (azimuth) => azimuth < 180)], { method });
    const { position, wind } = onBeam(winds, radar, 90, 50_000);
    expect(wind).toBeDefined();
    expect(winds.at(position.longitude, position.latitude, 6000)).toBeUndefined();
    expect(onBeam(winds, radar, 270, 15_000).wind).toBeUndefined();
    expect(onBeam(winds, radar, 90, 125_000).wind).toBeUndefined();
    for (const place of [
      [-172, -49, 1000],
      [8, 90, 1000],
      [NaN, NaN, NaN],
      [8.5, 49, NaN],
    ])
      expect(winds.at(...place)).toBeUndefined();
  });

  it('gives the same wind on a sweep as at its gates', async () => {
    const sheared = observe(radar, ({ height }) => ({ u: height / 100, v: 5 }));
    const winds = await retrieveWinds([withEcho(sheared, (azimuth) => azimuth < 300)], { method });
    const { u, qi } = winds.onSweep(0, 0);
    const { wind } = onBeam(winds, radar, 81, 60_500);
    expect(u[40 * 110 + 60]).toBeCloseTo(wind.u, 1);
    expect(qi[40 * 110 + 60]).toBeCloseTo(wind.qi, 2);
    expect(u.map(Number.isNaN).join()).toBe(winds.volumes[0].sweeps[0].velocity.map(Number.isNaN).join());
    expect(() => winds.onSweep(0, 2)).toThrow('no sweep 2');
  });

  it('gives no wind for a clear sky', async () => {
    const winds = await retrieveWinds([withEcho(volume, () => false)], { method });
    expect(winds.onSweep(0, 0).u.some(Number.isFinite)).toBe(false);
    expect(onBeam(winds, radar, 90, 50_000).wind).toBeUndefined();
  });

  it('reports progress that rises to 1, and leaves its input alone', async () => {
    const volumes = [volume, observe(radarAt(9, 49), breeze)];
    const before = volume.sweeps[0].velocity.join();
    const reports = [];
    await retrieveWinds(volumes, { method, onProgress: (progress) => reports.push(progress) });
    const fractions = reports.filter(({ stage }) => stage !== 'clean').map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    expect(volume.sweeps[0].velocity.join()).toBe(before);
  });

  it('stops when cancelled on the way', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage !== 'clean' && controller.abort(new Error('enough'));
    await expect(retrieveWinds([volume, volume], { method, onProgress, signal: controller.signal })).rejects.toThrow(
      'enough',
    );
  });
});

it('answers from the sweep that is nearest in height', async () => {
  const winds = await retrieveWinds([observe(radar, ({ height }) => ({ u: height > 1500 ? 20 : 5, v: 0 }), 0)]);
  const { longitude, latitude } = onBeam(winds, radar, 90, 60_000).position;
  expect(winds.at(longitude, latitude, 1700).u).toBeCloseTo(5, 0);
  expect(winds.at(longitude, latitude, 2100).u).toBeCloseTo(20, 0);
});

it('leaves out steep sweeps, and says so when no other is left', async () => {
  const steep = observe(radarAt(8, 49, [4, 9]), breeze);
  const winds = await retrieveWinds([steep]);
  expect([winds.volumes[0].sweeps.length, winds.measured[0].sweeps.length]).toEqual([1, 2]);
  await expect(retrieveWinds([steep], { maxElevation: 3 })).rejects.toThrow(/radar at 8: .*4\.0°.*maxElevation/);
});

it("passes on a volume's warnings, under its radar's name", async () => {
  const { warnings } = await retrieveWinds([{ ...volume, warnings: ['the file was cut off'] }]);
  expect(warnings).toEqual(['radar at 8: the file was cut off']);
});

it('gives options that repeat the job on its cleaned volumes', async () => {
  const first = await retrieveWinds([observe(radar, breeze)], { qvap: { window: { minHalfAngle: 5 } } });
  const second = await retrieveWinds(first.volumes, { ...JSON.parse(JSON.stringify(first.options)), clean: false });
  expect(second.onSweep(0, 0).u.join()).toBe(first.onSweep(0, 0).u.join());
});

it('refuses an unknown method, no volumes and a malformed volume', async () => {
  await expect(retrieveWinds([volume], { method: 'vad' })).rejects.toThrow('qvap, profile, analysis');
  await expect(retrieveWinds([])).rejects.toThrow('one or more volumes');
  await expect(retrieveWinds([{ ...volume, sweeps: [{ ...volume.sweeps[0], gates: 3 }] }])).rejects.toThrow('velocity');
});

it('leaves out the gates behind a mountain', async () => {
  const heightsAt = async ({ longitudes }) => ({
    heights: Float32Array.from(longitudes, (longitude) => (longitude > 8.3 ? 5000 : 0)),
  });
  const winds = await retrieveWinds([volume], { terrain: { name: 'wall', heightsAt } });
  expect(onBeam(winds, radar, 90, 50_000).wind).toBeUndefined();
  expect(onBeam(winds, radar, 270, 50_000).wind).toBeDefined();
  expect(winds.options.terrainName).toBe('wall');
});
