import { describe, expect, test } from 'vitest';
import { evenAzimuths } from '../../src/radar/grid.js';
import { ALDERGROVE } from '../../src/radar/presets.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { windProfile } from '../../src/verify/profile.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { withEcho } from '../wind/scenes.js';

const { site } = ALDERGROVE;
const near = [site.longitude, site.latitude];
const grid = { azimuths: evenAzimuths(120), gates: 140, firstGate: 250, gateSpacing: 500 };
const radar = { site, sweeps: [0.5, 2, 4, 7, 12, 20].map((elevation) => ({ ...grid, elevation })) };
// It veers and strengthens to 36 m/s at 8 km. Snow melts to rain at 3 km.
const flow = ({ height }) => ({ u: 4 + height / 250, v: 10 * Math.cos(height / 3000) });
const fallSpeed = (height) => 4 - 3 * Math.tanh((height - 3000) / 300);
const rain = simulateVolume({ radar, flow, fallSpeed, nyquist: 16 });

async function levelsOf(volume, windOptions, options) {
  const winds = await retrieveWinds([volume], { method: 'profile', ...windOptions });
  return windProfile(winds, { near, ...options }).levels.filter(({ height }) => height >= 250 && height <= 8000);
}

const missOf = (level) => Math.hypot(level.u - flow(level).u, level.v - flow(level).v);

function expectWhole(levels) {
  expect(levels).toHaveLength(8000 / 250);
  expect(levels.filter((level) => missOf(level) > 1)).toEqual([]);
}

describe('the whole profile, in simulated falling rain with folded velocities', () => {
  test.each(['qvap', 'profile', 'analysis'])('is within 1 m/s up to 8 km by %s', async (method) => {
    expectWhole(await levelsOf(rain, { method }));
  });

  test('shows the fall of the rain and of the snow', async () => {
    const levels = await levelsOf(rain);
    for (const height of [1500, 4500]) {
      expect(Math.abs(levels.find((level) => level.height === height).fallSpeed - fallSpeed(height))).toBeLessThan(1);
    }
  });

  test('does not take the fall for a wind where a third of the circle is dry', async () => {
    expectWhole(await levelsOf(withEcho(rain, (azimuth) => azimuth < 240)));
  });

  test('gives no wind aloft from a narrow echo, or far from the radar, or when told not to', async () => {
    const narrow = withEcho(simulateVolume({ radar, flow, fallSpeed }), (azimuth) => azimuth < 15);
    const aloft = (levels) => levels.filter(({ height }) => height > 6000);
    expect(aloft(await levelsOf(narrow))).toEqual([]);
    expect(await levelsOf(rain, {}, { near: [site.longitude + 3, site.latitude] })).toEqual([]);
    expect(aloft(await levelsOf(rain, {}, { steepSweeps: false }))).toEqual([]);
  });

  test('turns the sign and sets the Nyquist velocity of the steep sweeps too', async () => {
    const sweeps = rain.sweeps.map((sweep) => ({
      ...sweep,
      nyquist: 40,
      velocity: sweep.velocity.map((each) => -each),
    }));
    expectWhole(await levelsOf({ ...rain, sweeps }, { corrections: [{ reverseSign: true, nyquist: 16 }] }));
  });

  test.each(['radar-fault', 'sign-reversed'])(
    'takes no steep sweeps from a radar with the warning %s',
    async (code) => {
      const winds = await retrieveWinds([rain], { method: 'profile' });
      const { levels } = windProfile({ ...winds, warningDetails: [{ code, message: '', radar: 0 }] }, { near });
      expect(levels.at(-1).height).toBeLessThan(3000);
    },
  );
});
