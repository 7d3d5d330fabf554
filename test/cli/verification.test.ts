import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readVolume } from '../../src/formats/read.js';
import { VICTORIA } from '../../src/radar/presets.js';
import { compareRadars } from '../../src/verify/second-radar.js';
import { wallEastOf } from '../support/geotiff-file.js';
import { coarseFile, folderWith, qvap } from './run.js';

let files;
beforeAll(async () => {
  files = {
    'a.nc': await coarseFile({ noise: 1 }),
    'b.nc': await coarseFile({ noise: 1, site: VICTORIA.site }),
    'flight.csv': 'lon,lat,altitude,direction,speed (kt)\n-123,49,3000,225,40\n-123,49,4000,225,40\n',
  };
});

describe('qvap verify', () => {
  test("gives the library's Table 1, as JSON and as text", async () => {
    const folder = folderWith(files);
    const { rows } = await compareRadars(await readVolume(files['a.nc']), await readVolume(files['b.nc']));
    const printed = JSON.parse((await qvap(folder, 'verify', 'a.nc', '--against', 'b.nc', '--json')).stdout);
    expect(printed).toMatchObject({ rows, simulated: true });
    expect(Object.keys(printed.rows[0])).toEqual(['radar', 'against', 'minQi', 'ratio', 'mae', 'count']);

    const { stdout } = await qvap(folder, 'verify', 'a.nc', '--against', 'b.nc');
    const { ratio, mae, count } = rows[9];
    expect(stdout).toMatch(/^Aldergrove \(simulated\).*\nMethod: qvap\nQI: checked against the analysis/);
    expect(stdout.replace(/ +/g, ' ')).toContain(
      `Victoria Aldergrove 0.5 ${ratio.toFixed(2)} ${mae.toFixed(2)} ${count}\n`,
    );
  });

  test("takes terrain, and says when its QI is the paper's", async () => {
    const folder = folderWith({ ...files, 'wall.tif': await wallEastOf(VICTORIA.site) });
    const words = ['a.nc', '--against', 'b.nc', '--terrain', 'wall.tif', '--no-check', '--json'];
    const { rows, qiKind } = JSON.parse((await qvap(folder, 'verify', ...words)).stdout);
    const open = await compareRadars(await readVolume(files['a.nc']), await readVolume(files['b.nc']), {
      qvap: { check: false },
    });
    expect(qiKind).toBe('paper');
    expect(rows[0].count).toBeLessThan(open.rows[0].count);
  });

  test('takes one volume on each side', async () => {
    const { code, stderr } = await qvap(folderWith(files), 'verify', 'a.nc', 'b.nc', '--against', 'b.nc');
    expect([code, stderr]).toEqual([1, expect.stringContaining('a.nc and 1 more: 2 volumes')]);
  });
});

describe('qvap profile', () => {
  test('asks for a unit by its flag, and then scores the reports', async () => {
    const words = [folderWith(files), 'profile', 'a.nc', '--aircraft', 'flight.csv'];
    expect((await qvap(...words)).stderr).toMatch(/^qvap: flight\.csv: "altitude" states no unit.*--height-unit\n$/);
    const { scores, reports, levels } = JSON.parse((await qvap(...words, '--height-unit', 'ft', '--json')).stdout);
    expect(scores.count).toBe(2);
    expect(scores.speed.bias).toBeCloseTo(levels[3].speed - reports[0].speed, 0);
    expect(Math.abs(scores.direction.bias)).toBeLessThan(5);
    expect((await qvap(...words, '--height-unit', 'ft')).stdout).toMatch(
      /\(simulated\)[^]* 914 +20\.6 +225 [^]*Bias +RMSE/,
    );
  });

  test('writes the levels as CSV, up to the heights of the steep sweeps', async () => {
    const folder = folderWith({ 'a.nc': await coarseFile({ elevations: [0.5, 10], fallSpeed: 5 }) });
    expect(await qvap(folder, 'profile', 'a.nc', '--step', '1km', '-o', 'out.csv')).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    const csv = readFileSync(join(folder, 'out.csv'), 'utf8');
    expect(csv).toMatch(/^height,u,v,speed,direction,qi,error,fallSpeed,count,time,method,simulated,warnings\n/);
    expect(csv).toMatch(/\n8000,7\.0\d,7\.0\d,10,225,.*,2001-11-15T00:40:00.000Z,qvap,true,\n/);
  });
});

describe('qvap overlap', () => {
  test("takes the paper's sites by default", async () => {
    const [, area] = /Aldergrove, Victoria +Overlap +(\d+) +94\.5\n/.exec((await qvap('.', 'overlap')).stdout);
    expect(Math.abs(area / 18_892 - 1)).toBeLessThan(0.005);
  });

  test('takes a file beside a site by name, and prints GeoJSON', async () => {
    const { type, features } = JSON.parse(
      (await qvap(folderWith(files), 'overlap', 'Aldergrove', 'b.nc', '--json')).stdout,
    );
    const { properties } = features.find((feature) => feature.properties.kind === 'overlap');
    expect([type, properties.radars]).toEqual(['FeatureCollection', ['Aldergrove', 'Victoria (simulated)']]);
  });
});
