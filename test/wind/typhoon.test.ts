import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readVolume } from '../../src/formats/read.js';
import { radians } from '../../src/radar/angles.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { describeReal, realBytes, realPath } from '../support/real-data.js';
import { mean } from './scenes.js';

/** The middle of the echo-free eye, in km east and north of the radar. */
const EYE = [-67, -57];

/** Each wind within 100 km of the eye, with its anticlockwise part. */
async function aroundEye(options) {
  const names = readdirSync(realPath('cfradial')).filter((name) => name.includes('RS47937'));
  const winds = await retrieveWinds([await readVolume(names.map((name) => realBytes(`cfradial/${name}`)))], options);
  const { grid, u, v, qi, error } = winds.onSweep(0, 0);
  const found = [];
  u.forEach((east, index) => {
    const azimuth = radians(grid.azimuths[Math.floor(index / grid.gates)]);
    const range = (grid.firstGate + (index % grid.gates) * grid.gateSpacing) / 1000;
    const [x, y] = [range * Math.sin(azimuth) - EYE[0], range * Math.cos(azimuth) - EYE[1]];
    const distance = Math.hypot(x, y);
    if (Number.isNaN(east) || distance > 100) return;
    const isBehind = distance < 60 && x * EYE[0] + y * EYE[1] > 0.7 * distance * Math.hypot(...EYE);
    found.push({ isBehind, turning: (x * v[index] - y * east) / distance, qi: qi[index], error: error?.[index] });
  });
  return found;
}

describeReal('the typhoon near Okinawa', () => {
  it('turns QVAP the wrong way behind its eye, where QI is low', async () => {
    const winds = await aroundEye({});
    const behind = winds.filter(({ isBehind }) => isBehind);
    expect(mean(behind.map(({ turning }) => turning))).toBeLessThan(-20);
    expect(mean(behind.map(({ qi }) => qi))).toBeLessThan(0.2);
    expect(mean(behind.map(({ qi }) => qi >= 0.5))).toBeLessThan(0.02);
    expect(winds.filter(({ turning, qi }) => turning < 0 && qi >= 0.5)).toEqual([]);
  });

  it("is not flagged enough by the paper's QI alone", async () => {
    const winds = await aroundEye({ qvap: { spreadLimit: false, check: false } });
    expect(mean(winds.filter(({ turning }) => turning < 0).map(({ qi }) => qi >= 0.5))).toBeGreaterThan(0.4);
  });

  it('turns anticlockwise all round in the analysis, which is unsure behind the eye', async () => {
    const winds = await aroundEye({ method: 'analysis' });
    const behind = winds.filter(({ isBehind }) => isBehind);
    expect(winds.filter(({ turning }) => turning < 0)).toEqual([]);
    expect(mean(behind.map(({ turning }) => turning))).toBeGreaterThan(25);
    expect(mean(behind.map(({ error }) => error))).toBeGreaterThan(6);
  });
});
