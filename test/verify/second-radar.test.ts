import { beforeAll, describe, expect, test } from 'vitest';
import { readVolume } from '../../src/formats/read.js';
import { gateToPosition } from '../../src/geo/position.js';
import { gateRange } from '../../src/radar/grid.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { indexR, score } from '../../src/verify/scores.js';
import { compareRadars } from '../../src/verify/second-radar.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { coarseVolume } from '../cli/run.js';
import { describeReal, realBytes } from '../support/real-data.js';

const pair = (simulation) => [ALDERGROVE, VICTORIA].map(({ site }) => coarseVolume({ site, ...simulation }));

describe('scores', () => {
  test('R follows eq. 11', () => {
    expect([indexR(5, 5), indexR(0, 0), indexR(3, 4), indexR(-4, -3), indexR(3, -4), indexR(0, 4)]).toEqual([
      Math.SQRT1_2,
      Math.SQRT1_2,
      0.6,
      0.8,
      -0.6,
      0,
    ]);
  });

  test('a row counts the gates at or above its QI', () => {
    const [observed, projected] = [Float32Array.of(10, 10, -2, NaN), Float32Array.of(9, 4, 2, NaN)];
    const sweep = {
      observed,
      projected,
      r: projected.map((value, at) => indexR(value, observed[at])),
      qi: [1, 0.5, 0.25, NaN],
    };
    expect(score([sweep], 0.5)).toEqual({ ratio: 0.5, mae: 3.5, count: 2 });
    expect(score([sweep, sweep], 0)).toEqual({ ratio: 1 / 3, mae: 11 / 3, count: 6 });
  });
});

describe('compareRadars', () => {
  test("recovers a noise-free uniform wind at the paper's two sites", async () => {
    const [a, b] = [ALDERGROVE, VICTORIA].map(({ site, sweeps }) =>
      simulateVolume({ flow: 'uniform', noise: 0, radar: { site, sweeps: sweeps.slice(0, 1) } }),
    );
    const { rows, directions, simulated, warnings } = await compareRadars(a, b, { qvap: { check: false } });
    expect(rows.map(({ radar, minQi }) => `${radar} ${minQi}`)).toEqual(
      ['Aldergrove', 'Victoria'].flatMap((radar) => [0.1, 0.2, 0.3, 0.4, 0.5].map((minQi) => `${radar} ${minQi}`)),
    );
    for (const { mae, ratio, count } of rows) {
      expect(mae).toBeLessThan(0.1);
      expect(ratio).toBeGreaterThan(0.95);
      expect(count).toBeGreaterThan(10_000);
    }
    for (const { medianR } of directions) expect(Math.abs(medianR - Math.SQRT1_2)).toBeLessThan(0.01);
    expect({ simulated, warnings }).toEqual({ simulated: true, warnings: [] });
  });

  describe('on a noisy front', () => {
    let volumes;
    let comparison;
    beforeAll(async () => {
      volumes = pair({ flow: 'warm-front', noise: 1 });
      comparison = await compareRadars(...volumes);
    });

    test('each gate holds the wind of Winds.at, along its beam', async () => {
      const winds = await retrieveWinds([volumes[0]]);
      const { grid, projected, observed, qi } = comparison.directions[0].sweeps[1];
      const compared = [...projected.keys()].filter((index) => !Number.isNaN(observed[index]));
      const agreeing = compared.filter((index) => {
        const beam = {
          azimuth: grid.azimuths[Math.floor(index / grid.gates)],
          range: gateRange(grid, index % grid.gates),
        };
        const { longitude, latitude, height, bearing } = gateToPosition(VICTORIA.site, { ...beam, elevation: 1.5 });
        const wind = winds.at(longitude, latitude, height);
        const along = wind?.u * Math.sin((bearing * Math.PI) / 180) + wind?.v * Math.cos((bearing * Math.PI) / 180);
        return Math.abs(along - projected[index]) < 0.02 && wind.qi === qi[index];
      });
      expect(compared.length).toBeGreaterThan(200);
      expect(agreeing.length / compared.length).toBeGreaterThan(0.99);
    });

    test('cleaned volumes with cleaning off give the same numbers', async () => {
      const cleaned = (await retrieveWinds(volumes)).volumes;
      expect((await compareRadars(...cleaned, { clean: false })).rows).toEqual(comparison.rows);
    });

    test('a tighter height tolerance compares fewer gates', async () => {
      const { rows } = await compareRadars(...volumes, { heightTolerance: 100, thresholds: [0.1] });
      expect(rows).toHaveLength(2);
      expect(rows[0].count).toBeGreaterThan(0);
      expect(rows[0].count).toBeLessThan(comparison.rows[0].count / 2);
    });
  });

  test('says which QI it shows', async () => {
    const kindOf = async (options) => (await compareRadars(...pair({ elevations: [0.5] }), options)).qiKind;
    expect([await kindOf(), await kindOf({ qvap: { check: false } }), await kindOf({ method: 'profile' })]).toEqual([
      'checked',
      'paper',
      'error',
    ]);
  });

  test('finds opposed signs, and turns that of the second radar by its index', async () => {
    const [a, b] = pair();
    const reversed = {
      ...b,
      sweeps: b.sweeps.map((sweep) => ({ ...sweep, velocity: sweep.velocity.map((each) => -each) })),
    };
    expect((await compareRadars(a, reversed)).warningDetails).toMatchObject([{ code: 'sign-reversed' }]);
    const { rows, warnings } = await compareRadars(a, reversed, { corrections: [{ radar: 1, reverseSign: true }] });
    expect(warnings).toEqual([]);
    for (const { mae } of rows) expect(mae).toBeLessThan(0.1);
  });

  test('holds across the antimeridian', async () => {
    const [a, b] = [179.6, -179.6].map((longitude) =>
      coarseVolume({ site: { name: 'Fiji', longitude, latitude: -17, altitude: 50 } }),
    );
    const { rows } = await compareRadars(a, b);
    expect(rows[0]).toMatchObject({ radar: 'Fiji 1', against: 'Fiji 2' });
    for (const { mae } of rows) expect(mae).toBeLessThan(0.1);
  });

  test('warns of scans far apart in time, and of a radar against itself', async () => {
    const { warnings, timeApart } = await compareRadars(coarseVolume({ time: 0 }), coarseVolume({ time: 24 * 60_000 }));
    expect(timeApart).toBe(24 * 60_000);
    expect(warnings).toEqual([expect.stringContaining('24 minutes apart'), expect.stringContaining('same place')]);
  });

  test('says so when the radars do not overlap', async () => {
    const { rows, warnings } = await compareRadars(
      coarseVolume(),
      coarseVolume({ site: { ...VICTORIA.site, latitude: 40 } }),
    );
    expect(rows[0]).toMatchObject({ count: 0, mae: NaN });
    expect(warnings).toEqual([expect.stringContaining('do not overlap')]);
  });
});

describeReal('compareRadars on real rain', () => {
  test('the error falls as QI rises', async () => {
    const read = (name) => readVolume(realBytes(`catalonia/${name}`), { maxElevation: 1 });
    const { rows } = await compareRadars(await read('CDV250921160023.RAW0FP3'), await read('PBE250921160024.RAW0FP5'));
    expect(rows[4].mae).toBeLessThan(rows[0].mae);
  });
});
