import { beforeAll, describe, expect, it } from 'vitest';
import { evenAzimuths } from '../../src/radar/grid.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { mean, rms } from './scenes.js';

const [EAST_KM, NORTH_KM] = [111.32, 110.57];
const inKm = (flowAt) => (point) => flowAt(point.longitude * EAST_KM, point.latitude * NORTH_KM);
const windAt = (winds, x, y) => winds.at(x / EAST_KM, y / NORTH_KM, 700);

/** A radar `east` km along the equator that looks north, out to 100 km. */
function scan(east, flowAt, time = 0) {
  const azimuths = evenAzimuths(360).filter((azimuth) => azimuth < 80 || azimuth > 280);
  const sweeps = [0.5, 1.5].map((elevation) => ({ elevation, azimuths, gates: 200, firstGate: 250, gateSpacing: 500 }));
  const site = { name: `at ${east} km`, longitude: east / EAST_KM, latitude: 0, altitude: 0 };
  return simulateVolume({ radar: { site, sweeps }, flow: inKm(flowAt), time });
}

const analyse = (volumes, options = {}) => retrieveWinds(volumes, { method: 'analysis', clean: false, ...options });

/** 20 m/s at 4 km from (`centre`, 25) km, in a westerly of 15 m/s. */
const vortexAt = (centre) => (x, y) => {
  const rate = 5 * Math.exp((1 - ((x - centre) ** 2 + (y - 25) ** 2) / 16) / 2);
  return { u: 15 - rate * (y - 25), v: rate * (x - centre) };
};

function vortexMiss(winds) {
  const offsets = [-7, -5, -3, -1, 1, 3, 5, 7];
  const missAt = (x, y) => {
    const [wind, truth] = [windAt(winds, x, y), vortexAt(0)(x, y)];
    return { miss: Math.hypot(wind.u - truth.u, wind.v - truth.v) };
  };
  return rms(
    offsets.flatMap((x) => offsets.map((y) => missAt(x, 25 + y))),
    'miss',
  );
}

describe('a vortex 8 km across, where two beams cross', () => {
  let winds;
  const drafts = [];
  beforeAll(async () => {
    winds = await analyse([scan(-25, vortexAt(0)), scan(25, vortexAt(0))], {
      onDraft: async (draft) => drafts.push(draft),
    });
  });

  it('is resolved, and called good', () => {
    expect(vortexMiss(winds)).toBeLessThan(2);
    expect(windAt(winds, 3, 25).qi).toBeGreaterThan(0.5);
  });

  it('comes after a coarse draft that has the broad wind', () => {
    expect(drafts).toHaveLength(1);
    expect(vortexMiss(drafts[0])).toBeGreaterThan(5);
    expect(windAt(drafts[0], 0, 70).u).toBeCloseTo(15, -0.5);
  });

  it('has its vorticity, and no divergence', () => {
    const { vorticity, divergence } = windAt(winds, 0, 25);
    expect(vorticity / (2 * 5e-3 * Math.exp(0.5))).toBeCloseTo(1, 0.5);
    expect(divergence).toBeUndefined();
    expect(winds.onSweep(0, 0).vorticity.some((value) => value > 0.01)).toBe(true);
  });

  it('leaves the even wind beside it nearly free of both', () => {
    const beside = Array.from({ length: 200 }, (_, step) => windAt(winds, -40 + 0.4 * step, 60));
    expect(mean(beside.map((wind) => 'vorticity' in wind || 'divergence' in wind))).toBeLessThan(0.1);
  });

  it('is resolved when it drifts with the wind between scans five minutes apart', async () => {
    const moved = 15 * 0.15;
    const apart = [scan(-25, vortexAt(-moved), -150_000), scan(25, vortexAt(moved), 150_000)];
    expect(vortexMiss(await analyse(apart))).toBeLessThan(2.5);
    const asOne = apart.map((volume) => ({ ...volume, sweeps: volume.sweeps.map((sweep) => ({ ...sweep, time: 0 })) }));
    expect(vortexMiss(await analyse(asOne))).toBeGreaterThan(5);
  });
});

describe('a gust front, seen by one radar', () => {
  const front = (_, y) => ({ u: 5, v: 8 - 7 * Math.tanh((y - 40) / 1.5) });
  let winds;
  beforeAll(async () => {
    winds = await analyse([scan(0, front)]);
  });

  it('stays sharp along the beam, and converges', () => {
    expect(windAt(winds, 0, 37).v - windAt(winds, 0, 43).v).toBeGreaterThan(12);
    expect(windAt(winds, 0, 40).divergence).toBeLessThan(-2.5e-3);
  });

  it('has a larger error than the air away from it', () => {
    expect(windAt(winds, 0, 40).error).toBeGreaterThan(1.5 * windAt(winds, 0, 80).error);
  });
});
