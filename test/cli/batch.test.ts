import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { simultaneous } from '../../src/cli/input/plan.js';
import { withHdf5 } from '../../src/formats/containers/hdf5.js';
import { readVolume } from '../../src/formats/read.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';
import { expectSweeps, NOON } from '../support/small-volume.js';
import { coarseFile, folderWith, qvap } from './run.js';

const LATER = NOON + 600_000;
const FEW = ['--spacing', '50km', '--no-check'];
const SWEEPS = [
  'Aldergrove 12:00:00 0.5',
  'Aldergrove 12:00:30 1.5',
  '../Victoria 12:00:01 0.5',
  '../Victoria 12:00:01 1.5',
  'Aldergrove 12:10:00 0.5',
  'Aldergrove 12:10:00 1.5',
];
let files;

beforeAll(async () => {
  files = {
    'in/a.nc': await coarseFile({ time: LATER, elevations: [0.5, 1.5, 12] }),
    'in/b-high.nc': await coarseFile({ time: NOON + 30_000, elevations: [1.5] }),
    'in/deep/b-low.nc': await coarseFile({ time: NOON, elevations: [0.5] }),
    'in/c.nc': await coarseFile({ time: NOON + 1000, site: { ...VICTORIA.site, name: '../Victoria' } }),
    'in/README.txt': 'not radar data',
  };
});

const sweepsOf = ({ features }) => [
  ...new Set(
    features.map(({ properties: { radar, time, elevation } }) => `${radar} ${time.slice(11, 19)} ${elevation}`),
  ),
];

describe('qvap winds on many files', () => {
  test('sorts them into volumes, in one order whatever the threads, and goes on past a bad one', async () => {
    const folder = folderWith({ ...files, 'in/bad.nc': 'not radar data' });
    const threaded = await qvap(folder, 'winds', 'in', '-j', '2', ...FEW);
    const collection = JSON.parse(threaded.stdout);
    expect(sweepsOf(collection)).toEqual(SWEEPS);
    expect(collection.qvap).toMatchObject({ simulated: true, warnings: [expect.stringContaining('bad.nc')] });
    expect(threaded.code).toBe(1);
    expect(threaded.stderr).toMatch(
      /^qvap: in.bad\.nc: not a radar file.*\n(qvap: \[\d\/3\] .*\(simulated\).* winds\n){3}$/,
    );

    const reversed = [...Object.keys(files).slice(0, 4), 'in/bad.nc'].reverse();
    expect(await qvap(folder, 'winds', ...reversed, 'in/a.nc', '-j', '1', ...FEW)).toEqual(threaded);
  });

  test('writes a file for each volume into a folder', async () => {
    const folder = folderWith(files);
    expect(await qvap(folder, 'winds', 'in', '-o', 'out/', '-f', 'netcdf', '-q', '-j', '1')).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    const names = readdirSync(join(folder, 'out'));
    expect(names).toEqual(
      ['Aldergrove_20240517T120000Z', 'Aldergrove_20240517T121000Z', 'Victoria_20240517T120001Z'].map(
        (stem) => `${stem}_simulated.nc`,
      ),
    );
    const [written, given] = [
      await readVolume(readFileSync(join(folder, 'out', names[1]))),
      await readVolume(files['in/a.nc']),
    ];
    expectSweeps(written.sweeps, given.sweeps, 0);
  });

  test('one CfRadial file takes one volume, and replaces an earlier export but no radar file', async () => {
    const folder = folderWith({ ...files, 'radar.nc': files['in/c.nc'] });
    expect((await qvap(folder, 'winds', 'in', '-o', 'out.nc', '-j', '1')).stderr).toContain(
      'use -o FOLDER/ --format netcdf',
    );
    expect((await qvap(folder, 'winds', 'in/a.nc', '-o', 'radar.nc')).stderr).toContain('radar.nc: it is a radar file');
    expect(readdirSync(folder)).toEqual(['in', 'radar.nc']);
    writeFileSync(
      join(folder, 'out.nc'),
      gunzipSync(readFileSync(join(import.meta.dirname, '../export/format-1.nc.gz'))),
    );
    expect((await qvap(folder, 'winds', 'in/a.nc', '-o', 'out.nc')).code).toBe(0);
    expect((await readVolume(readFileSync(join(folder, 'out.nc')))).site).toEqual(ALDERGROVE.site);
  });

  test('takes the volumes of an archive as it takes those of a folder, and never writes over one', async () => {
    const archive = zipSync({ ...files, 'in/README.txt': new Uint8Array(9) });
    const folder = folderWith({ ...files, 'day.zip': archive, 'other.zip': archive });
    const { code, stdout } = await qvap(folder, 'winds', 'day.zip', '-j', '2', ...FEW);
    expect([code, sweepsOf(JSON.parse(stdout))]).toEqual([0, SWEEPS]);
    expect((await qvap(folder, 'winds', 'in', '-o', 'other.zip', '-f', 'csv')).stderr).toContain('it is a radar file');
    expect(readdirSync(folder)).toEqual(['day.zip', 'in', 'other.zip']);
  });

  test('gives --site only to the radar that lacks a position', async () => {
    const lost = await coarseFile({ time: NOON, site: { name: 'Lost', longitude: 0, latitude: 0, altitude: 0 } });
    const folder = folderWith({ ...files, 'lost.nc': lost });
    const { stdout } = await qvap(folder, 'info', 'lost.nc', 'in/a.nc', '--site', '10,50,5', '--json', '-j', '1');
    expect(JSON.parse(stdout).map(({ site }) => site)).toEqual([
      { name: 'Lost', longitude: 10, latitude: 50, altitude: 5 },
      ALDERGROVE.site,
    ]);
    expect((await qvap(folder, 'info', 'in', '--site', '10,50,5', '-j', '1')).stderr).toContain(
      'these files are from several',
    );
  });

  test('analyses the radars of one time together', async () => {
    const folder = folderWith(files);
    await qvap(folder, 'winds', 'in', '-m', 'analysis', '-o', 'out/', '-f', 'netcdf', '-j', '1');
    const radarsIn = (name) =>
      withHdf5(readFileSync(join(folder, 'out', name)), async ({ root }) =>
        JSON.parse(root.attribute('qvap_radars')[0]),
      );
    const both = ['Aldergrove', '../Victoria'];
    expect(await Promise.all(readdirSync(join(folder, 'out')).map(radarsIn))).toEqual([both, ['Aldergrove'], both]);
  });

  test('takes different radars together when they start within five minutes', () => {
    const volumes = [
      [ALDERGROVE, 0],
      [VICTORIA, 2],
      [ALDERGROVE, 4],
      [VICTORIA, 7],
      [ALDERGROVE, 20],
      [VICTORIA, 26],
    ];
    const runs = simultaneous(volumes.map(([{ site }, minute]) => ({ stated: site, time: minute * 60_000 })));
    expect(runs.map((run) => run.map(({ time }) => time / 60_000))).toEqual([[0, 2], [4, 7], [20], [26]]);
  });
});
