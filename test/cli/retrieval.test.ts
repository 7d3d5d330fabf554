import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { withNeighbours } from '../../src/cli/input/plan.js';
import { checkRadarNames, windOptions, withRetrievalOptions } from '../../src/cli/retrieval.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';
import { PAPER_TIME } from '../../src/simulate/flows.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { correctionFor } from '../../src/wind/corrections.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { coarseFile, folderWith, qvap } from './run.js';

const optionsOf = (...words) => windOptions(withRetrievalOptions(new Command()).parse(words, { from: 'user' }).opts());

describe('the flags of a retrieval', () => {
  test('check QVAP unless told not to', async () => {
    expect((await optionsOf()).qvap).toEqual({ check: true });
    expect((await optionsOf('--no-check')).qvap).toEqual({ check: false });
  });

  test("give one radar's Nyquist velocity over that for all, in either order", async () => {
    const { corrections } = await optionsOf('--nyquist', 'a=b=8.3', '--nyquist', '16 m/s', '--reverse-sign');
    expect(correctionFor(corrections, 0, 'A=B')).toMatchObject({ nyquist: 8.3, reverseSign: true });
    expect(correctionFor(corrections, 1, 'C')).toEqual({ nyquist: 16, reverseSign: true });
  });

  test('confirm the sign of every radar but one that is reversed', async () => {
    const { corrections } = await optionsOf('--reverse-sign', 'Albis', '--confirm-sign');
    expect(correctionFor(corrections, 0, 'Albis').reverseSign).toBe(true);
    expect(correctionFor(corrections, 1, 'Lema').reverseSign).toBe(false);
  });

  test("refuse a name that is no radar's, and list those that are", () => {
    const check = (radar) => () =>
      checkRadarNames({ reverseSign: [{}, { radar }] }, [{ name: 'Albis' }, { name: 'Lema' }]);
    expect(check('LEMA')).not.toThrow();
    expect(check('Dole')).toThrow('--reverse-sign: no radar is named "Dole"; these files hold "Albis", "Lema"');
  });

  test('turn the sign of one radar among several', async () => {
    const folder = folderWith({ 'a.nc': await coarseFile(), 'b.nc': await coarseFile({ site: VICTORIA.site }) });
    const { stdout } = await qvap(folder, 'winds', '.', '--reverse-sign', 'victoria', '--spacing', '50km', '-j', '1');
    const { features } = JSON.parse(stdout);
    const winds = features.map(({ properties: { radar, u } }) => `${radar} ${Math.round(u)}`);
    expect(new Set(winds)).toEqual(new Set(['Aldergrove 7', 'Victoria -7']));
    expect(features[0].properties.error).toBeLessThan(3);
  });
});

describe('the evidence of the sign in a batch', () => {
  const planned = (radar, minutes) => minutes.map((minute) => ({ stated: radar.site, time: minute * 60_000 }));

  test('is a volume of the same radar, 2 to 20 minutes away', () => {
    const volumes = [...planned(ALDERGROVE, [0, 1, 5, 90]), ...planned(VICTORIA, [3])];
    const minutes = withNeighbours(volumes).map(({ neighbour }) => neighbour && neighbour.time / 60_000);
    expect(minutes).toEqual([5, 5, 1, undefined, undefined]);
  });

  test('is read for both of a pair, and for few of a long series', () => {
    const series = (length) =>
      planned(
        ALDERGROVE,
        Array.from({ length }, (_, step) => 5 * step),
      );
    const checks = (length) => withNeighbours(series(length)).filter(({ checksSign }) => checksSign).length;
    expect([checks(2), checks(100)]).toEqual([2, 11]);
  });
});

test('a reversed sign, once found, is told of every later volume of the batch', async () => {
  const grid = { elevation: 1.5, azimuths: evenAzimuths(180), gates: 100, firstGate: 500, gateSpacing: 1000 };
  const files = {};
  for (const step of [0, 1, 2]) {
    const volume = simulateVolume({
      flow: 'warm-front',
      radar: { site: ALDERGROVE.site, sweeps: [grid] },
      time: PAPER_TIME + step * 600_000,
    });
    volume.sweeps[0].velocity = volume.sweeps[0].velocity.map((each) => -each);
    files[`${step}.nc`] = await buildCfRadial(volume, { kind: 'classic' });
  }
  const { stderr } = await qvap(folderWith(files), 'winds', '.', '--spacing', '50km', '--no-check', '-j', '1');
  expect(stderr.match(/is reversed.*turn it with --reverse-sign "Aldergrove"\n/g)).toHaveLength(3);
});
