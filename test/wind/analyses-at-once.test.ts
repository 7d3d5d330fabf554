import { expect, it } from 'vitest';
import { ALDERGROVE, retrieveWinds, simulateVolume } from '../../src/core.js';
import { evenAzimuths } from '../../src/radar/grid.js';

const sweeps = [{ elevation: 0.5, azimuths: evenAzimuths(180), gates: 60, firstGate: 500, gateSpacing: 1000 }];
const analyse = async (volume) => (await retrieveWinds([volume], { method: 'analysis' })).onSweep(0, 0).u;

it('gives analyses that run at once the winds that each has alone, though they reuse memory', async () => {
  const volumes = ['uniform', 'warm-front'].map((flow) =>
    simulateVolume({ flow, radar: { site: ALDERGROVE.site, sweeps } }),
  );
  const alone = [await analyse(volumes[0]), await analyse(volumes[1])];
  expect(alone[0]).not.toEqual(alone[1]);
  expect(await Promise.all(volumes.map(analyse))).toEqual(alone);
});
