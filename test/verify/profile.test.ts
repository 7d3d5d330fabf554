import { beforeAll, describe, expect, test } from 'vitest';
import { simulateAircraft } from '../../src/simulate/aircraft.js';
import { simulatedWind } from '../../src/simulate/simulate.js';
import { windProfile } from '../../src/verify/profile.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { coarseVolume } from '../cli/run.js';

const elevations = [0.5, 1.5, 2.5, 3.5];
// A westerly that gains 5 m/s with each kilometre of height.
const shear = ({ height }) => ({ u: 5 + height / 200, v: 0 });
const HOUR = 3_600_000;
let winds;

beforeAll(async () => {
  winds = await retrieveWinds([coarseVolume({ flow: shear, elevations, time: 0 })], { clean: false });
});

describe('windProfile', () => {
  test('gives the wind of each layer', () => {
    const { levels, reports, scores, simulated } = windProfile(winds, { step: 500 });
    expect(levels.map(({ height }) => height).slice(0, 4)).toEqual([0, 500, 1000, 1500]);
    for (const { height, speed, direction } of levels.slice(1, 12)) {
      expect(Math.abs(speed - shear({ height }).u)).toBeLessThan(0.7);
      expect(Math.abs(direction - 270)).toBeLessThan(2);
    }
    expect({ reports, scores, simulated }).toEqual({ reports: [], scores: undefined, simulated: true });
  });

  test('near a place, has only the heights at which beams pass over it', () => {
    const { levels } = windProfile(winds, { near: [-121.4, 49], radius: 4000 });
    const heights = levels.map(({ height }) => height);
    expect(heights[0]).toBeGreaterThanOrEqual(1000);
    expect(heights).not.toContain(1750);
    expect(windProfile(winds, { near: [0, 0] })).toMatchObject({
      levels: [],
      warnings: [expect.stringContaining('no retrieved wind')],
    });
  });

  test('gives bias and RMSE as retrieved minus reported', () => {
    const aircraft = [1000, 2000, 3000, 20_000].map((height) => ({ height, u: shear({ height }).u - 3, v: 0 }));
    const { scores, reports, warnings } = windProfile(winds, { aircraft });
    expect(scores.count).toBe(3);
    expect(reports[3].retrieved).toBeUndefined();
    for (const figure of [scores.speed.bias, scores.speed.rmse, scores.u.bias, scores.vectorRmse])
      expect(figure).toBeCloseTo(3, 0);
    expect(warnings).toEqual([expect.stringContaining('no positions')]);
  });

  test('takes differences of direction the short way round', async () => {
    const northerly = await retrieveWinds([coarseVolume({ flow: () => ({ u: -1, v: -10 }) })], { clean: false });
    const { scores } = windProfile(northerly, { aircraft: [{ height: 1000, u: 1, v: -10 }] });
    expect(scores.direction.bias).toBeCloseTo(11.4, 0);
  });

  test('compares only the flight nearest in time, and says how far off it is', () => {
    const flight = (time, u) =>
      [1000, 2000].map((height) => ({ height, u, v: 0, longitude: -123, latitude: 49, time }));
    const { reports, warnings } = windProfile(winds, { aircraft: [...flight(-9 * HOUR, 50), ...flight(3 * HOUR, 12)] });
    expect(reports.map(({ u }) => u)).toEqual([12, 12]);
    expect(warnings).toEqual([expect.stringContaining('3 hours'), expect.stringContaining('Left out 2')]);
  });

  test('follows an aircraft through the simulated front', async () => {
    const simulation = { flow: 'warm-front', noise: 0, gaps: false };
    const front = await retrieveWinds([coarseVolume({ ...simulation, elevations })], { clean: false });
    const { scores, levels } = windProfile(front, { aircraft: simulateAircraft(simulation) });
    expect(scores.count).toBeGreaterThan(10);
    expect(scores.vectorRmse).toBeLessThan(4);
    const { u, v } = simulatedWind(simulation, { longitude: -123.1, latitude: 49.2, height: 500 });
    const low = levels.find(({ height }) => height === 500);
    expect(Math.hypot(low.u - u, low.v - v)).toBeLessThan(4);
  });

  test('takes 200,000 reports', () => {
    const aircraft = Array.from({ length: 200_000 }, (_, row) => ({ height: 500 + (row % 2500), u: 10, v: 0 }));
    expect(windProfile(winds, { aircraft }).scores.count).toBe(200_000);
  });

  test.each([{ near: [49, -123] }, { radius: 0 }, { step: NaN }, { aircraft: [{ height: 1 }] }])(
    'refuses %o',
    (options) => {
      expect(() => windProfile(winds, options)).toThrow(Object.keys(options)[0]);
    },
  );
});
