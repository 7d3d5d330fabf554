import { expect, it } from 'vitest';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { largest, observe, onBeam, radarAt, rms, survey, withEcho } from './scenes.js';

const radar = radarAt(8, 49, [0.5, 1.5, 3]);
const profileOf = (volume) => retrieveWinds([volume], { method: 'profile' });
const veering = ({ height }) => ({ u: 10 * Math.sin(height / 1500), v: 5 + height / 200 });

it('follows a wind that turns with height', async () => {
  const points = survey(await profileOf(observe(radar, veering)), radar, veering);
  expect(rms(points, 'miss')).toBeLessThan(0.4);
});

it('is not biased by a gap in azimuth', async () => {
  const flow = () => ({ u: 10, v: 10 });
  const winds = await profileOf(withEcho(observe(radar, flow, 0), (azimuth) => azimuth > 90));
  const points = survey(winds, radar, flow).filter(({ azimuth }) => azimuth > 90);
  expect(largest(points.map(({ miss }) => miss))).toBeLessThan(0.02);
});

it('refuses an echo that spans too little azimuth, and says so', async () => {
  const winds = await profileOf(withEcho(observe(radar, veering), (azimuth) => azimuth < 20));
  expect(onBeam(winds, radar, 10, 50_000).wind).toBeUndefined();
  expect(winds.warnings).toEqual([expect.stringContaining('too little azimuth')]);
});

it('states an error of the size of the eddies that it cannot show', async () => {
  const eddies = ({ longitude, latitude }) => ({ u: 10 + 4 * Math.sin(12 * latitude), v: 4 * Math.cos(9 * longitude) });
  const points = survey(await profileOf(observe(radar, eddies)), radar, eddies);
  expect(rms(points, 'error') / rms(points, 'miss')).toBeGreaterThan(0.75);
  expect(rms(points, 'error') / rms(points, 'miss')).toBeLessThan(1.33);
  const { u, v, qi, error } = points[0];
  expect(qi).toBeCloseTo(1 / (1 + error ** 2 / (6 ** 2 + (0.3 * Math.hypot(u, v)) ** 2)), 6);
});
