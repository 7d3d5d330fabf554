import { describe, expect, it } from 'vitest';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { largest, observe, onBeam, radarAt, rms, survey, withEcho } from './scenes.js';

const analyse = (...volumes) => retrieveWinds(volumes, { method: 'analysis' });
const [west, east] = [radarAt(0, 0), radarAt(0.8, 0)];
const eddies = ({ longitude, latitude }) => ({
  u: 8 + 3 * Math.sin(7 * latitude + 3 * longitude) + 2 * Math.cos(11 * longitude),
  v: 3 + 3 * Math.cos(8 * longitude - 2 * latitude) + 2 * Math.sin(10 * latitude),
});

describe('one radar', () => {
  it('follows a wind that turns with height, and is sure of it', async () => {
    const radar = radarAt(8, 49, [0.5, 1.5, 3]);
    const veering = ({ height }) => ({ u: 10 * Math.sin(height / 1500), v: 5 + height / 200 });
    const points = survey(await analyse(observe(radar, veering)), radar, veering);
    expect(rms(points, 'miss')).toBeLessThan(0.5);
    expect(rms(points, 'error')).toBeLessThan(1);
  });

  it('states an error of the size of its misses', async () => {
    const points = survey(await analyse(observe(west, eddies)), west, eddies);
    expect(rms(points, 'error') / rms(points, 'miss')).toBeGreaterThan(0.7);
    expect(rms(points, 'error') / rms(points, 'miss')).toBeLessThan(2);
  });

  it.each([1, -1])('turns with a cyclone of sense %i behind its eye', async (sense) => {
    // Holland's profile, which is not the one that the analysis fits.
    const cyclone = ({ longitude, latitude }) => {
      const [x, y] = [111 * longitude - 60, 111 * latitude];
      const shape = (20 / Math.hypot(x, y)) ** 1.4;
      const rate = (sense * 45 * Math.sqrt(shape * Math.exp(1 - shape))) / Math.hypot(x, y);
      return { u: 4 - rate * y, v: rate * x };
    };
    const { position, wind } = onBeam(await analyse(observe(west, cyclone)), west, 90, 90_000);
    expect(sense * wind.v).toBeGreaterThan(25);
    expect(Math.abs(wind.v - cyclone(position).v)).toBeLessThan(2 * wind.error);
  });

  it('learns from reflectivity that the wind blows toward the rain', async () => {
    const rainAt = ({ longitude, latitude }) => Math.exp(-((longitude - 0.4) ** 2 + (latitude - 0.3) ** 2) / 0.01);
    const inflow = ({ longitude, latitude }) => {
      const pull = 50 * Math.exp(-((longitude - 0.4) ** 2 + (latitude - 0.3) ** 2) / 0.075);
      return { u: 8 + pull * (0.4 - longitude), v: pull * (0.3 - latitude) };
    };
    const dry = observe(west, inflow);
    const reflectivity = dry.sweeps[0].velocity.map((_, index) => {
      const [azimuth, range] = [(Math.PI * (Math.floor(index / 110) + 0.5)) / 90, ((index % 110) + 0.5) / 111];
      return (
        16 * Math.log10(1 + 900 * rainAt({ longitude: range * Math.sin(azimuth), latitude: range * Math.cos(azimuth) }))
      );
    });
    const wet = { ...dry, sweeps: [{ ...dry.sweeps[0], reflectivity }] };
    const [withRain, without] = [survey(await analyse(wet), west, inflow), survey(await analyse(dry), west, inflow)];
    expect(rms(withRain, 'miss')).toBeLessThan(0.6 * rms(without, 'miss'));
  });

  it('is unsure of the wind across a narrow echo', async () => {
    const across = observe(west, () => ({ u: 15, v: 0 }), 2);
    const { wind } = onBeam(
      await analyse(withEcho(across, (azimuth) => azimuth < 4 || azimuth > 356)),
      west,
      0,
      60_000,
    );
    expect(Math.abs(wind.u - 15)).toBeLessThan(2 * wind.error);
  });

  it('says when there is too little echo', async () => {
    const { warnings } = await analyse(withEcho(observe(west, eddies), (_, range) => range < 8000));
    expect(warnings).toEqual(['radar at 0: too little echo for an analysis']);
  });
});

describe('several radars', () => {
  const volumes = [observe(west, eddies), observe(east, eddies)];

  it('are better and surer where their beams cross', async () => {
    const inLobe = (winds) => survey(winds, west, eddies).filter(({ azimuth }) => azimuth > 20 && azimuth < 50);
    const [one, two] = [inLobe(await analyse(volumes[0])), inLobe(await analyse(...volumes))];
    expect(rms(two, 'miss')).toBeLessThan(0.4 * rms(one, 'miss'));
    expect(rms(two, 'error')).toBeLessThan(0.6 * rms(one, 'error'));
  });

  it('leave no seam, at the edge of the overlap or between patches', async () => {
    // Without noise, which the finest pass would follow from step to step.
    const winds = await analyse(observe(west, eddies, 0), observe(east, eddies, 0));
    const line = Array.from({ length: 400 }, (_, step) => winds.at(-0.6 + step * 0.005, 0.5, 1200));
    const jumps = (name) => line.slice(1).map((wind, step) => Math.abs(wind[name] - line[step][name]));
    // The flow itself changes by up to 0.16 m/s a step.
    expect(largest([...jumps('u'), ...jumps('v'), ...jumps('error')])).toBeLessThan(0.3);
  });

  it('give the same winds in any order, whatever lies far away', async () => {
    const [given, mixed] = [
      await analyse(...volumes),
      await analyse(volumes[1], observe(radarAt(140, -30), eddies), volumes[0]),
    ];
    expect(mixed.onSweep(2, 0).u).toEqual(given.onSweep(0, 0).u);
    expect(mixed.at(140.5, -30, 700)).toBeDefined();
  });

  it('warn when their scans are far apart in time', async () => {
    const late = {
      ...volumes[1],
      sweeps: volumes[1].sweeps.map((sweep) => ({ ...sweep, time: sweep.time + 3_600_000 })),
    };
    expect((await analyse(volumes[0], late)).warnings).toEqual([expect.stringContaining('60 minutes apart')]);
  });
});
