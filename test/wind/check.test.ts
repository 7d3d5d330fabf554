import { beforeAll, describe, expect, it } from 'vitest';
import { qualityOfError } from '../../src/wind/field.js';
import { retrieveQvap } from '../../src/wind/qvap/qvap.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';
import { mean, observe, onBeam, radarAt, survey, withEcho } from './scenes.js';

const radar = radarAt(0, 0);
const breeze = () => ({ u: 10, v: 5 });
const codesOf = ({ warningDetails }) => warningDetails.map(({ code }) => code);
const indexesOfWinds = ({ u }) => [...u.keys()].filter((index) => !Number.isNaN(u[index]));

describe('in a cyclone', () => {
  const cyclone = ({ longitude, latitude }) => {
    const [x, y] = [111 * longitude - 40, 111 * latitude];
    const rate = 40 / Math.max(15, Math.sqrt(Math.hypot(x, y) ** 3 / 15));
    return { u: -rate * y, v: rate * x };
  };
  const drafts = [];
  let checked;
  let unchecked;
  beforeAll(async () => {
    const volume = observe(radar, cyclone);
    checked = await retrieveWinds([volume], { onDraft: async (draft) => drafts.push(draft) });
    unchecked = await retrieveWinds([volume], { qvap: { check: false } });
  });

  it('calls no vector good that is far off, where the unchecked QI does', () => {
    const wrong = (winds) => survey(winds, radar, cyclone).filter(({ qi, miss }) => qi >= 0.5 && miss > 15);
    expect(wrong(unchecked).length).toBeGreaterThan(10);
    expect(wrong(checked)).toEqual([]);
  });

  it('states errors of the size of the misses', () => {
    const points = survey(checked, radar, cyclone).filter(({ miss }) => miss > 5);
    expect(mean(points.map(({ error, miss }) => error / miss))).toBeCloseTo(1, 0.3);
  });

  it("keeps the paper's vectors and factors, and only lowers QI", () => {
    const [ours, papers] = [checked.onSweep(0, 0), unchecked.onSweep(0, 0)];
    for (const name of ['u', 'v', 'f1', 'f2']) expect(ours[name].join()).toBe(papers[name].join());
    const indexes = indexesOfWinds(ours);
    expect(indexes.filter((index) => !(ours.qi[index] <= papers.qi[index] && ours.error[index] > 0))).toEqual([]);
    expect(ours.error.filter(Number.isFinite)).toHaveLength(indexes.length);
  });

  it('warns, and names the analysis', () => {
    expect(checked.warningDetails).toMatchObject([
      { code: 'qvap-unreliable', radar: 0, message: expect.stringContaining('analysis') },
    ]);
  });

  it('gives the winds of retrieveQvap without the check, and as the draft before it', () => {
    const { site, sweeps } = unchecked.volumes[0];
    expect(drafts).toHaveLength(1);
    for (const winds of [unchecked, drafts[0]]) {
      expect(winds.onSweep(0, 0).qi.join()).toBe(retrieveQvap(sweeps[0], { site }).qi.join());
      expect(winds.onSweep(0, 0).error).toBeUndefined();
      expect(winds.warnings).toEqual([]);
    }
  });
});

it('finds nothing to doubt in a uniform wind', async () => {
  const winds = await retrieveWinds([observe(radar, breeze)]);
  expect(winds.warnings).toEqual([]);
  expect(mean(survey(winds, radar, breeze).map(({ error }) => error))).toBeLessThan(1.5);
});

it.each([
  ['too little echo', radar, 8000, 'little-echo'],
  ['a radar at a pole', radarAt(0, -89), Infinity, 'qvap-unreliable'],
])('calls no vector good that it cannot check: %s', async (_, geometry, reach, code) => {
  const winds = await retrieveWinds([withEcho(observe(geometry, breeze), (_, range) => range < reach)]);
  const { wind } = onBeam(winds, geometry, 60, 6000);
  expect(Math.hypot(wind.u, wind.v)).toBeCloseTo(Math.hypot(10, 5), -0.5);
  expect(wind.qi).toBeLessThan(0.3);
  expect(wind.error).toBeGreaterThan(10);
  expect(codesOf(winds)).toEqual([code]);
});

it('weighs an error against the speed', () => {
  expect(qualityOfError(8, 30, 40)).toBeGreaterThan(0.75);
  expect(qualityOfError(8, 3, 4)).toBeLessThan(0.4);
});
