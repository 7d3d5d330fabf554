import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { windsToCsv } from '../../src/export/csv.js';
import { windsToGeoJson } from '../../src/export/geojson.js';
import { positionToGate } from '../../src/geo/position.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { ALDERGROVE } from '../../src/radar/presets.js';
import { simulatedWind, simulateVolume } from '../../src/simulate/simulate.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';

const scan = (elevation) => ({ elevation, azimuths: evenAzimuths(180), gates: 40, firstGate: 500, gateSpacing: 1000 });
const radar = { site: ALDERGROVE.site, sweeps: [0.5, 3.5].map(scan) };
const simulation = { flow: 'uniform', noise: 0, radar };
const rowsOf = (csv) =>
  Papa.parse(csv, { header: true, dynamicTyping: (name) => name !== 'time', skipEmptyLines: true });
let volume;
let winds;

beforeAll(async () => {
  volume = simulateVolume(simulation);
  winds = await retrieveWinds([volume], { clean: false });
});

describe('windsToGeoJson', () => {
  test('gives the true wind at a point on its beam', () => {
    const { features } = windsToGeoJson(winds, { spacing: 5000 });
    expect(features.length).toBeGreaterThan(300);
    for (const { geometry, properties } of features) {
      const [longitude, latitude] = geometry.coordinates;
      const position = { longitude, latitude, height: properties.height };
      const { u, v } = simulatedWind(simulation, position);
      expect(Math.hypot(properties.u - u, properties.v - v)).toBeLessThan(0.15);
      expect(Math.abs(properties.speed - Math.hypot(u, v))).toBeLessThan(0.15);
      expect(Math.abs(properties.direction - 225)).toBeLessThan(1);
      expect(Math.abs(positionToGate(radar.site, position).elevation - properties.elevation)).toBeLessThan(0.1);
    }
  });

  test('gives one wind for each square of the spacing, and every gate at 0', () => {
    const squares = (Math.PI * 40 ** 2) / 4 ** 2;
    const count = windsToGeoJson(winds, { spacing: 4000, sweep: 0 }).features.length;
    expect(count).toBeGreaterThan(squares);
    expect(count).toBeLessThan(1.2 * squares);
    const gates = winds.onSweep(0, 0).u.filter(Number.isFinite).length;
    expect(windsToGeoJson(winds, { spacing: 0, sweep: 0 }).features).toHaveLength(gates);
  });

  test('minQi only removes points', () => {
    const all = windsToGeoJson(winds).features;
    const good = windsToGeoJson(winds, { minQi: 0.7005 }).features;
    expect(good.length).toBeLessThan(all.length);
    expect(good).toEqual(all.filter(({ properties }) => properties.qi > 0.7005));
  });

  test('a sweep past the last gives the last', () => {
    const { features } = windsToGeoJson(winds, { sweep: 9 });
    expect(new Set(features.map(({ properties }) => properties.elevation))).toEqual(new Set([3.5]));
  });

  test('says how the winds were made, and which are simulated', async () => {
    const measured = { ...volume, site: { ...volume.site, name: 'Other' }, simulated: undefined };
    const { qvap, features } = windsToGeoJson(await retrieveWinds([volume, measured]), { spacing: 20_000 });
    expect(qvap).toMatchObject({ formatVersion: 2, method: 'qvap', simulated: true, options: { spacing: 20_000 } });
    const labels = new Set(features.map(({ properties }) => `${properties.radar} ${properties.simulated}`));
    expect(labels).toEqual(new Set(['Aldergrove true', 'Other false']));
  });

  test.each([{ minQi: 50 }, { minQi: NaN }, { spacing: -1 }, { sweep: 0.5 }])('refuses %o by name', (options) => {
    expect(() => windsToGeoJson(winds, options)).toThrow(Object.keys(options)[0]);
  });
});

describe('windsToCsv', () => {
  test('carries the fields of the GeoJSON', () => {
    const { data, errors } = rowsOf(windsToCsv(winds, { spacing: 10_000 }));
    const expected = windsToGeoJson(winds, { spacing: 10_000 }).features.map(({ geometry, properties }) => {
      const [longitude, latitude] = geometry.coordinates;
      return {
        longitude,
        latitude,
        f3: null,
        error: null,
        divergence: null,
        vorticity: null,
        warnings: null,
        ...properties,
      };
    });
    expect(errors).toEqual([]);
    expect(data).toEqual(expected);
  });

  test("carries the error, the derivatives and the codes of each radar's own warnings", async () => {
    const other = { ...volume, site: { ...volume.site, name: 'Other' }, warnings: ['cut off'] };
    const both = await retrieveWinds([volume, other], { clean: false });
    const everywhere = (value) => new Float32Array(180 * 40).fill(value);
    const extras = { error: everywhere(2.5), divergence: everywhere(-0.0012344), vorticity: everywhere(NaN) };
    const derived = { ...both, onSweep: (...place) => ({ ...both.onSweep(...place), ...extras }) };
    const { data } = rowsOf(windsToCsv(derived, { spacing: 50_000 }));
    expect(data[0]).toMatchObject({
      error: 2.5,
      divergence: -0.001234,
      vorticity: null,
      warnings: null,
    });
    expect(data.at(-1)).toMatchObject({ radar: 'Other', warnings: 'file' });
    expect(windsToGeoJson(both, { spacing: 50_000 }).qvap.warningDetails).toEqual([
      { code: 'file', message: 'Other: cut off', radarName: 'Other' },
    ]);
  });

  test.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['a;-1+1', "a;'-1+1"],
    ['Île "Nord", 2\r\n\u001b[2J', 'Île "Nord", 2   [2J'],
  ])('keeps the name %j as text in one cell', async (name, cell) => {
    const named = await retrieveWinds([{ ...volume, site: { ...volume.site, name } }], { clean: false });
    expect(rowsOf(windsToCsv(named, { spacing: 50_000 })).data[0].radar).toBe(cell);
  });
});
