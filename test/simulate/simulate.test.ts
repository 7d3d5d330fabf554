import { describe, expect, it } from 'vitest';
import { gateToPosition } from '../../src/geo/position.js';
import { gateFinder } from '../../src/geo/gate-finder.js';
import { locator } from '../../src/geo/locate.js';
import { directionFrom, radians } from '../../src/radar/angles.js';
import { evenAzimuths, gateRange } from '../../src/radar/grid.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';
import { simulateAircraft } from '../../src/simulate/aircraft.js';
import { simulatedWind, simulateVolume } from '../../src/simulate/simulate.js';

const lowest = (radar) => ({ site: radar.site, sweeps: radar.sweeps.slice(0, 1) });
const FIJI = {
  site: { name: 'Fiji', longitude: 179.9, latitude: -17, altitude: 50 },
  sweeps: [0.5, 25].map((elevation) => ({
    elevation,
    azimuths: evenAzimuths(360),
    gates: 200,
    firstGate: 125,
    gateSpacing: 250,
  })),
};
const share = (values, test) => values.filter(test).length / values.length;

describe('simulated velocity', () => {
  it.each([
    ['uniform', 'Victoria', VICTORIA, 0.01],
    ['rotating', 'Victoria', VICTORIA, 0.3],
    ['warm-front', 'Aldergrove', ALDERGROVE, 0.05],
    ['warm-front', 'a radar on the antimeridian', FIJI, 0.3],
  ])('is the %s flow along the beams of %s', (flow, _, radar, tolerance) => {
    const { site, sweeps, simulated } = simulateVolume({ flow, radar, noise: 0, gaps: false });
    expect(simulated).toBe(true);
    for (const sweep of sweeps) {
      for (let at = 0; at < sweep.velocity.length; at += 997) {
        const azimuth = sweep.azimuths[Math.floor(at / sweep.gates)];
        const { elevation } = sweep;
        const gate = gateToPosition(site, { azimuth, elevation, range: gateRange(sweep, at % sweep.gates) });
        const { u, v } = simulatedWind({ flow }, gate);
        const along = u * Math.sin(radians(gate.bearing)) + v * Math.cos(radians(gate.bearing));
        expect(Math.abs(sweep.velocity[at] - along * Math.cos(radians(elevation)))).toBeLessThan(tolerance);
      }
    }
  });

  it('has the noise asked for, the same for the same seed', () => {
    const observe = (options) => simulateVolume({ flow: 'uniform', radar: FIJI, ...options }).sweeps[0].velocity;
    const [exact, noisy] = [observe({ noise: 0 }), observe({ noise: 2 })];
    const variance = noisy.reduce((sum, value, at) => sum + (value - exact[at]) ** 2, 0) / noisy.length;
    expect(Math.sqrt(variance)).toBeCloseTo(2, 1);
    expect(observe({ noise: 2 }).subarray(0, 99)).toEqual(noisy.subarray(0, 99));
    expect(observe({ noise: 2, seed: 2 })[0]).not.toBe(noisy[0]);
  });

  it('takes a function as the flow, and folds at a Nyquist velocity', () => {
    const [sweep] = simulateVolume({ flow: () => ({ u: 13, v: 0 }), radar: FIJI, noise: 0, nyquist: 8 }).sweeps;
    expect(sweep.nyquist).toBe(8);
    expect(sweep.velocity[90 * sweep.gates]).toBeCloseTo(13 - 16, 1);
  });

  it.each([
    [{ flow: 'tornado' }, /no simulated flow "tornado"/],
    [{ flow: 'uniform', noise: -1 }, /noise/],
    [{ flow: 'uniform', nyquist: 0 }, /Nyquist/],
  ])('refuses %o', (simulation, message) => {
    expect(() => simulateVolume(simulation)).toThrow(message);
  });
});

describe('the rotating flow', () => {
  it('turns anticlockwise about its centre', () => {
    const windAt = (longitude) =>
      simulatedWind({ flow: 'rotating', centre: [10, 0] }, { longitude, latitude: 0, height: 0 });
    expect(windAt(10.27).v).toBeGreaterThan(25);
    expect(windAt(9.73).v).toBeLessThan(-10);
  });
});

describe('the warm front', () => {
  const front = (radar, options) => simulateVolume({ flow: 'warm-front', radar: lowest(radar), ...options }).sweeps[0];

  it('veers from east to south-west and strengthens from 10 to 30 m/s along the ascent', () => {
    const reports = simulateAircraft({ flow: 'warm-front', noise: 0 });
    const directions = reports.map(({ u, v }) => directionFrom(u, v));
    expect(directions).toEqual(directions.toSorted((a, b) => a - b));
    expect(directions[0]).toBeLessThan(120);
    expect(Math.abs(directions.at(-1) - 225)).toBeLessThan(10);
    expect(Math.abs(Math.hypot(reports[0].u, reports[0].v) - 10)).toBeLessThan(1);
    expect(Math.abs(Math.hypot(reports.at(-1).u, reports.at(-1).v) - 30)).toBeLessThan(3);
  });

  it('rains on most of both radars, with the same gaps', () => {
    const [aldergrove, victoria] = [front(ALDERGROVE), front(VICTORIA)];
    for (const { velocity } of [aldergrove, victoria]) {
      expect(share(velocity, Number.isNaN)).toBeGreaterThan(0.02);
      expect(share(velocity, Number.isNaN)).toBeLessThan(0.3);
    }
    const [locate, find] = [locator(VICTORIA.site), gateFinder(VICTORIA.site, victoria)];
    const gappy = [front(ALDERGROVE, { seed: 4 }), front(VICTORIA, { seed: 4 })];
    const seenInGaps = [];
    for (let at = 0; at < aldergrove.velocity.length; at += 53) {
      const point = { azimuth: aldergrove.azimuths[Math.floor(at / 224)], elevation: 0.5 };
      const { longitude, latitude } = gateToPosition(ALDERGROVE.site, {
        ...point,
        range: gateRange(aldergrove, at % 224),
      });
      const hit = find(locate(longitude, latitude));
      if (hit && Number.isNaN(gappy[0].velocity[at])) seenInGaps.push(gappy[1].velocity[hit.index]);
    }
    expect(share(seenInGaps, Number.isNaN)).toBeGreaterThan(0.8);
  });

  it('moves its rain toward the north-east', () => {
    const [before, after] = [front(ALDERGROVE), front(ALDERGROVE, { time: Date.UTC(2001, 10, 15, 1, 10) })];
    const [northEast, moved] = [90 * 224, 43]; // 21.6 km in half an hour
    const change = (shift) => {
      const steps = before.reflectivity.slice(northEast, northEast + 60);
      return (
        steps.reduce((sum, value, gate) => sum + Math.abs(after.reflectivity[northEast + gate + shift] - value), 0) / 60
      );
    };
    expect(change(moved)).toBeLessThan(1.2);
    expect(change(moved)).toBeLessThan(change(0));
  });
});
