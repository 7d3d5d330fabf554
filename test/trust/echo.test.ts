import { describe, expect, it } from 'vitest';
import { cleanVolume } from '../../src/clean/clean.js';
import { withoutBirds } from '../../src/trust/birds.js';
import { isNight } from '../../src/trust/sun.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { largest, onBeam } from '../wind/scenes.js';
import { alarmsOf, birds, goodOf, MIDNIGHT, missOf, rain, scan, vectorsOf } from './volumes.js';

const alarmsFor = async (volume) => alarmsOf(await retrieveWinds([volume], { method: 'profile' }));
const changed = (echoAt, change) => (place) => echoAt(place) && { ...echoAt(place), ...change };
const atNight = { time: MIDNIGHT };

describe('birds', () => {
  const mixed = scan((place) => (place.azimuth < 120 ? rain()(place) : birds(place)), atNight);

  it.each(['qvap', 'profile', 'analysis'])(
    'get a low QI from %s, and the rain beside them keeps its wind',
    async (method) => {
      const winds = await retrieveWinds([mixed], { method });
      expect(alarmsOf(winds)).toEqual(['0 birds']);
      const vectors = vectorsOf(winds);
      const [inRain, inBirds] = [true, false].map((wanted) =>
        vectors.filter(({ azimuth }) => azimuth < 120 === wanted),
      );
      expect(inBirds.length).toBeGreaterThan(8000);
      expect(goodOf(inBirds)).toEqual([]);
      expect(inBirds.every(({ error }) => error >= 12)).toBe(true);
      expect(goodOf(inRain).length).toBeGreaterThan(0.7 * inRain.length);
      expect(largest(goodOf(inRain).map(missOf))).toBeLessThan(2);

      const [ofRain, ofBirds] = [80, 240].map((azimuth) => onBeam(winds, mixed, azimuth, 50_000).wind);
      expect(ofRain.qi).toBeGreaterThan(0.5);
      expect(ofBirds).toMatchObject({ qi: 0.1, v: expect.closeTo(-19, -0.7) });
      expect(ofBirds.error).toBeGreaterThanOrEqual(12);
    },
  );

  it("are named, and keep the paper's QI, when QVAP is unchecked", async () => {
    const winds = await retrieveWinds([mixed], { qvap: { check: false } });
    expect(alarmsOf(winds)).toEqual(['0 birds']);
    expect(onBeam(winds, mixed, 160, 50_000).wind.qi).toBeGreaterThan(0.5);
  });

  it('are not in the first arrows', async () => {
    const drafts = [];
    await retrieveWinds([mixed], { onDraft: async (draft) => void drafts.push(draft) });
    expect(alarmsOf(drafts[0])).toEqual(['0 birds']);
    expect(onBeam(drafts[0], mixed, 240, 50_000).wind).toBeUndefined();
  });

  it('can be taken out of a cleaned volume', () => {
    const { velocity } = withoutBirds(cleanVolume(mixed).volume, mixed).sweeps[0];
    expect([30, 120].map((ray) => Number.isNaN(velocity[ray * 90 + 40]))).toEqual([false, true]);
  });

  it('are found by their correlation when they fly in better order', async () => {
    const orderly = changed(birds, { scatter: 1.2 });
    expect(await alarmsFor(scan(orderly, atNight))).toEqual([]);
    expect(await alarmsFor(scan(orderly, { ...atNight, polarimetric: true }))).toEqual(['0 birds']);
  });

  it('are found in folded velocities', async () => {
    expect(await alarmsFor(scan(birds, { ...atNight, nyquist: 12 }))).toEqual(['0 birds']);
  });

  it.each([
    ['clear air by day', birds, {}],
    ['a turbulent storm', changed(birds, { dbz: 40 }), atNight],
    ['drizzle', changed(birds, { scatter: 0.6 }), atNight],
    ['folded drizzle', changed(birds, { scatter: 0.6 }), { ...atNight, nyquist: 6 }],
    ['echo at the noise level', changed(birds, { dbz: -8 }), atNight],
    ['rough snow with a high correlation', changed(birds, { correlation: 0.98 }), { ...atNight, polarimetric: true }],
    ['insects that drift', changed(birds, { scatter: 0.6 }), { ...atNight, polarimetric: true }],
    ['rough echo on one side', (place) => (place.azimuth < 80 ? birds(place) : undefined), atNight],
  ])('are not seen in %s', async (_, echoAt, options) => {
    expect(await alarmsFor(scan(echoAt, options))).toEqual([]);
  });
});

describe('a faulty radar', () => {
  // Patches of zero, and of noise.
  const broken = (place) => ({ ...rain()(place), u: 0, v: 0, w: 0, scatter: Math.sin(place.x / 9000) > 0 ? 0.2 : 30 });
  const faulty = scan(broken, { name: 'Beta', east: 60_000, nyquist: 24 });

  it('has no good wind, and does not spoil the analysis of its neighbour', async () => {
    const winds = await retrieveWinds([scan(rain()), faulty], { method: 'analysis', clean: { clutter: false } });
    expect(alarmsOf(winds)).toEqual(['1 radar-fault']);
    expect(vectorsOf(winds, 1).length).toBeGreaterThan(1000);
    expect(goodOf(vectorsOf(winds, 1))).toEqual([]);
    expect(largest(vectorsOf(winds, 0).map(missOf))).toBeLessThan(2);
    expect(missOf(onBeam(winds, faulty, 270, 20_000).wind)).toBeLessThan(1);
  });

  it('is doubted only where it is speckled, if the rest is sound', async () => {
    const speckled = (place) => ({ ...rain()(place), dbz: 8, scatter: Math.sin(place.x * place.y) > 0.3 ? 40 : 0.5 });
    const volume = scan((place) => (place.azimuth < 200 ? rain()(place) : speckled(place)));
    const winds = await retrieveWinds([volume], { method: 'profile', clean: { noise: false } });
    expect(alarmsOf(winds)).toEqual(['0 radar-fault']);
    expect([100, 280].map((azimuth) => onBeam(winds, volume, azimuth, 50_000).wind.qi > 0.5)).toEqual([true, false]);
  });

  it.each([
    ['a light wind', rain({ wind: { u: 2, v: 0 } })],
    ['a shower on the zero line', (place) => (Math.abs(place.azimuth - 30) < 4 ? rain()(place) : undefined)],
  ])('is not seen in %s', async (_, echoAt) => {
    expect(await alarmsFor(scan(echoAt))).toEqual([]);
  });
});

it.each([
  [0, 50, '2020-10-10T18:00Z', true],
  [0, 50, '2020-06-10T18:00Z', false],
  [-100, 35, '2021-05-01T05:00Z', true],
  [150, -35, '2021-05-01T05:00Z', false],
  [15, 78, '2021-06-21T23:00Z', false],
])('knows whether it is night at %i, %i on %s', (longitude, latitude, time, expected) => {
  expect(isNight({ longitude, latitude }, Date.parse(time))).toBe(expected);
});
