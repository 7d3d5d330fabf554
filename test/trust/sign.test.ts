import { describe, expect, it } from 'vitest';
import { signByFall } from '../../src/trust/sign/fall.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { largest, onBeam } from '../wind/scenes.js';
import { alarmsOf, goodOf, missOf, NOON, rain, scan, vectorsOf, WIND } from './volumes.js';

const alarmsFor = async (volumes, options = {}) =>
  alarmsOf(await retrieveWinds(volumes, { method: 'profile', ...options }));
const marked = (volume) => ({ ...volume, signUnconfirmed: 'a careless writer' });
const STEEP = [1.5, 25];
const [sound, backward] = [1, -1].map((sign) => scan(rain(), { sign }));
const [falling, rising] = [1, -1].map((sign) => scan(rain(), { sign, elevations: STEEP }));

describe('a radar whose rain rises', () => {
  it.each(['qvap', 'profile', 'analysis'])('has no good wind from %s, and says what to do', async (method) => {
    const winds = await retrieveWinds([rising], { method });
    expect(winds.warnings).toEqual([expect.stringMatching(/^Alpha: the sign .* rain rises.*reverseSign: true/)]);
    expect(alarmsOf(winds)).toEqual(['0 sign-reversed']);
    const vectors = [...vectorsOf(winds), onBeam(winds, rising, 120, 40_000).wind];
    expect(vectors.length).toBeGreaterThan(15_000);
    expect(goodOf(vectors)).toEqual([]);
    expect(vectors.every(({ error }) => error > 20)).toBe(true);
  });

  it('is right once its sign is turned, and its values stay as stored', async () => {
    const winds = await retrieveWinds([rising], { corrections: [{ radar: 'alpha', reverseSign: true }] });
    expect(winds.warnings).toEqual([]);
    const { wind } = onBeam(winds, rising, 120, 40_000);
    expect([missOf(wind) < 1, wind.qi > 0.5]).toEqual([true, true]);
    expect(winds.measured[0]).toBe(rising);
  });

  it('says so when it was the correction that reversed it', async () => {
    const { warnings } = await retrieveWinds([falling], { method: 'profile', corrections: [{ reverseSign: true }] });
    expect(warnings).toEqual([expect.stringContaining('remove its reverseSign')]);
  });
});

describe('the fall of precipitation', () => {
  const signOf = (echoAt, options) => signByFall(scan(echoAt, options).sweeps);

  it.each([
    ['rain in a folded gale', rain({ wind: { u: 30, v: 10 } }), { elevations: [20], nyquist: 8 }],
    ['snow, seen steeply', rain({ fall: 1.1 }), { elevations: [45] }],
  ])('shows the sign in %s', (_, echoAt, options) => {
    expect([1, -1].map((sign) => signOf(echoAt, { ...options, sign }))).toEqual([1, -1]);
  });

  const spreading = (place) => ({ ...rain({ fall: 1 })(place), u: 1e-4 * place.x, v: 1e-4 * place.y });
  it.each([
    ['rain that falls fast enough to fold', rain({ fall: 8 }), { elevations: [90], nyquist: 6 }],
    ['snow in a diverging wind', spreading, { elevations: [9, 12, 15] }],
    ['insects that climb', (place) => ({ ...rain({ fall: -2 })(place), dbz: 0 }), { elevations: [45] }],
    [
      'an updraught on one side',
      (place) => (place.azimuth < 170 ? rain({ fall: -5 })(place) : undefined),
      { elevations: [30] },
    ],
  ])('shows nothing in %s', (_, echoAt, options) => {
    expect(signOf(echoAt, options)).toBe(0);
  });
});

describe('the motion of the echo', () => {
  const at = (minutes, options = {}, echoAt = rain()) => scan(echoAt, { time: NOON + minutes * 60_000, ...options });

  it.each([-10, 5])('shows a reversed sign from a scan %i minutes away', async (minutes) => {
    const previous = [scan(rain(), { east: 500_000 }), at(minutes)];
    expect(await alarmsFor([backward], { previous })).toEqual(['0 sign-reversed']);
    expect(await alarmsFor([marked(sound)], { previous })).toEqual([]);
  });

  it('is seen between two volumes of one call', async () => {
    expect(await alarmsFor([backward, at(10, { sign: -1 })])).toEqual(['0 sign-reversed', '1 sign-reversed']);
  });

  it.each([
    ['echo that stands still', 10, rain({ drift: { u: 0, v: 0 } })],
    ['echo that moves across the wind', 10, rain({ drift: { u: -WIND.v, v: WIND.u } })],
    ['scans an hour apart', 60, rain()],
  ])('shows nothing in %s', async (_, minutes, echoAt) => {
    const previous = [at(minutes, {}, echoAt)];
    expect(await alarmsFor([marked(at(0, { sign: -1 }, echoAt))], { previous })).toEqual(['0 sign-unconfirmed']);
  });

  it('is not held against a low wind that opposes it', async () => {
    const undercut = (place) => ({ ...rain()(place), ...(place.height < 1400 && { u: -WIND.u, v: -WIND.v }) });
    expect(await alarmsFor([at(0, {}, undercut)], { previous: [at(-10, {}, undercut)] })).toEqual([]);
  });
});

describe('a neighbour', () => {
  const [east, eastBackward] = [1, -1].map((sign) => scan(rain(), { name: 'Beta', east: 70_000, sign }));

  it('that disagrees leaves both in doubt while nothing shows which is right', async () => {
    const winds = await retrieveWinds([sound, eastBackward], { method: 'profile' });
    expect(alarmsOf(winds)).toEqual(['0 sign-unconfirmed', '1 sign-unconfirmed']);
    expect(winds.warnings[0]).toContain('opposite to those of Beta');
    expect(goodOf([...vectorsOf(winds, 0), ...vectorsOf(winds, 1)])).toEqual([]);
  });

  it('is blamed if the other has evidence, and stays out of the joint analysis', async () => {
    const winds = await retrieveWinds([falling, eastBackward], { method: 'analysis' });
    expect(alarmsOf(winds)).toEqual(['1 sign-reversed']);
    expect(largest(vectorsOf(winds, 0).map(missOf))).toBeLessThan(2);
    expect(goodOf(vectorsOf(winds, 1))).toEqual([]);
  });

  it('is blamed if its writer is suspect, or it is outnumbered', async () => {
    expect(await alarmsFor([sound, marked(eastBackward)])).toEqual(['1 sign-reversed']);
    const west = scan(rain(), { name: 'Gamma', east: -70_000 });
    expect(await alarmsFor([eastBackward, sound, west])).toEqual(['0 sign-reversed']);
  });

  it('that agrees confirms a suspect writer, unless it is one too', async () => {
    expect(await alarmsFor([sound, marked(east)])).toEqual([]);
    expect(await alarmsFor([marked(sound), marked(east)])).toEqual(['0 sign-unconfirmed', '1 sign-unconfirmed']);
  });

  it.each([0, 10_000, 60_000])('does not disagree across a cyclone %i m north of their line', async (north) => {
    const cyclone = (place) => {
      const [x, y] = [place.x - 35_000, place.y - north];
      const turning = 40 / Math.max(20_000, Math.hypot(x, y));
      return { ...rain()(place), u: -turning * y, v: turning * x };
    };
    expect(await alarmsFor([scan(cyclone), scan(cyclone, { name: 'Beta', east: 70_000 })])).toEqual([]);
  });
});

describe('corrections', () => {
  it.each([true, false])('with reverseSign %s settle an unconfirmed sign', async (reverseSign) => {
    expect(await alarmsFor([marked(sound)], { corrections: [{ reverseSign }] })).toEqual([]);
  });

  it('must confirm the sign of a suspect writer before a vector is good', async () => {
    const goodWith = async (corrections) => goodOf(vectorsOf(await retrieveWinds([marked(sound)], { corrections })));
    expect(await goodWith([])).toEqual([]);
    expect((await goodWith([{ reverseSign: false }])).length).toBeGreaterThan(1000);
  });

  it('set the Nyquist velocity of one radar among several', async () => {
    const folded = scan(rain(), { name: 'Beta', east: 500_000, nyquist: 8 });
    const mislabelled = { ...folded, sweeps: [{ ...folded.sweeps[0], nyquist: undefined, dealiased: true }] };
    const winds = await retrieveWinds([sound, mislabelled], {
      method: 'profile',
      corrections: [{ radar: 1, nyquist: 8 }],
    });
    expect(winds.volumes.map(({ sweeps }) => sweeps[0].nyquist)).toEqual([undefined, 8]);
    expect(largest(vectorsOf(winds, 1).map(missOf))).toBeLessThan(1);
  });

  it.each([
    [{ corrections: { reverseSign: true } }, 'corrections must be a list'],
    [{ corrections: [null] }, 'each of the corrections'],
    [{ corrections: ['Alpha'] }, 'each of the corrections'],
    [{ corrections: [{ reverseSign: 'no' }] }, 'each of the corrections'],
    [{ corrections: [{ radar: -1 }] }, 'each of the corrections'],
    [{ corrections: [{ nyquist: 0 }] }, 'nyquist'],
    [{ previous: {} }, 'previous must be a list'],
  ])('refuse %j', async (options, reason) => {
    await expect(retrieveWinds([sound], options)).rejects.toThrow(reason);
  });
});
