import { linkSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { windsCommand } from '../../src/cli/commands/winds.js';
import { withSite } from '../../src/cli/input/site.js';
import { parseLength, parsePlace, siteOption } from '../../src/cli/options.js';
import { json, plain, table } from '../../src/cli/output/terminal.js';
import { describeReal, realPath } from '../support/real-data.js';
import { coarseFile, folderWith, qvap, start } from './run.js';

let radar;
beforeAll(async () => {
  radar = await coarseFile();
});

describe('qvap', () => {
  test('gives its version', async () => {
    expect(await qvap('.', '--version')).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' });
  });

  test.each([
    [['winds', 'absent.nc'], 'absent.nc: no such file'],
    [['info', 'empty.nc'], 'empty.nc: '],
    [['winds', 'radar.nc', '--minqi', '1'], 'Did you mean --min-qi'],
    [['winds', 'radar.nc', '-o', 'winds.xls'], 'winds.xls: end the name in'],
    [['winds', 'radar.nc', '-o', 'absent/winds.csv'], 'absent/winds.csv: cannot write it'],
    [['winds', 'radar.nc', '-o', 'radar.nc/winds.csv'], 'radar.nc/winds.csv: cannot write it'],
    [['profile', 'radar.nc', '--nyquist', 'Albis=8'], '--nyquist: no radar is named "Albis"'],
  ])('%j fails with one line', async (words, cause) => {
    const { code, stdout, stderr } = await qvap(folderWith({ 'radar.nc': radar, 'empty.nc': '' }), ...words);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/^qvap: .*\n$/);
    expect(stderr).toContain(cause);
  });

  test('names the one file that is over the limit, and says no more', async () => {
    const folder = folderWith({ 'huge.nc': '' });
    truncateSync(join(folder, 'huge.nc'), 600 * 2 ** 20);
    expect((await qvap(folder, 'winds', 'huge.nc')).stderr).toMatch(
      /^qvap: huge\.nc: over the limit on file size.*\n$/,
    );
  });

  test('prints names as text', async () => {
    const hostile = 'a\u001b[2J\u009b\u202e\n';
    expect(plain(hostile)).toBe('a\\u001b[2J\\u009b\\u202e\\u000a');
    expect(json(hostile)).toMatch(/^[ -~]+$/);
    expect(JSON.parse(json([hostile], 2))).toEqual([hostile]);
    expect((await qvap('.', 'info', hostile)).stderr).toMatch(/^[ -~]+\n$/);
  });

  test('lists its options, and says what they take', () => {
    const winds = windsCommand()
      .exitOverride()
      .configureOutput({ writeErr: () => {} });
    expect(winds.helpInformation()).toContain('--min-qi');
    const parsing =
      (...words) =>
      () =>
        winds.parse(words, { from: 'user' });
    expect(parsing('radar.nc', '--min-qi', '50')).toThrow('from 0 to 1');
    expect(parsing('radar.nc', '--nyquist', '8,3')).toThrow('Give m/s, such as 8.3');
    expect(parsing('--reverse-sign', import.meta.filename)).toThrow('Put the flag after the files');
  });

  test('lays out a table of 200,000 rows', () => {
    expect(table([['wide'], ...Array(200_000).fill(['1'])]).slice(-10)).toBe('   1\n   1\n');
  });

  test('reads lengths and places as people type them', () => {
    expect(['500', '500m', '0.5km', '0.5 KM'].map(parseLength)).toEqual([500, 500, 500, 500]);
    for (const text of ['-123.2,49.2', '49.2N, 123.2W', '123.2°W,49.2°N']) {
      expect(parsePlace(text)).toEqual([-123.2, 49.2]);
    }
    for (const text of ['49.2,-123.2', '12,', '12N,13N', '-12W,13N']) expect(() => parsePlace(text)).toThrow();
  });

  test('refuses a site with decimal commas, and takes a name with a number in it', () => {
    const { parseArg } = siteOption();
    for (const text of ['2,0,41,4,100', '2,05,41,4', '2,0,41,4,100m', '2,0,41,4,100,Puig', '2,41,100,5']) {
      expect(() => parseArg(text), text).toThrow('decimal points');
    }
    expect(parseArg('2,41,100,Site 2, west').name).toBe('Site 2, west');
  });
});

describe('qvap info', () => {
  test('shows the site and each sweep', async () => {
    const { stdout } = await qvap(folderWith({ 'radar.nc': radar }), 'info', 'radar.nc');
    expect(stdout).toContain('Aldergrove (simulated), 2001-11-15 00:40:00 UTC\n49.0161°N 122.4878°W, 114 m');
    expect(stdout).toMatch(/1 +1\.50° +00:40:00 +120 +56 +2000 m +112 km +48\.0 m\/s +100%/);
  });

  test('asks for a missing position, and takes --site', async () => {
    const site = { name: 'Lost', longitude: 0, latitude: 0, altitude: 0 };
    const folder = folderWith({ 'lost.nc': await coarseFile({ site }) });
    expect((await qvap(folder, 'info', 'lost.nc')).stderr).toContain('--site LONGITUDE,LATITUDE,ALTITUDE');
    const { stdout } = await qvap(folder, 'info', 'lost.nc', '--json', '--site', '-75.5,45,90,Found');
    expect(JSON.parse(stdout)[0].site).toEqual({ name: 'Found', longitude: -75.5, latitude: 45, altitude: 90 });
  });

  test("warns of a site that is far from the file's own", () => {
    const volume = { name: 'A', stated: { longitude: 2, latitude: 41.4, altitude: 100 } };
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    withSite([volume], { longitude: 2.01, latitude: 41.4, altitude: 130 });
    withSite([volume], { longitude: 41.4, latitude: 2, altitude: 100 });
    expect(write.mock.calls).toEqual([[expect.stringMatching(/moves A by \d{4} km.*give the longitude first/)]]);
  });
});

describe('qvap winds', () => {
  test('prints GeoJSON', async () => {
    const folder = folderWith({ 'radar.nc': radar });
    const { code, stdout, stderr } = await qvap(folder, 'winds', 'radar.nc', '--min-qi', '0.7', '--spacing', '4km');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    const { type, features } = JSON.parse(stdout);
    expect(type).toBe('FeatureCollection');
    expect(features.length).toBeGreaterThan(2000);
    expect(features.filter(({ properties: { qi, direction } }) => qi < 0.7 || Math.abs(direction - 225) > 3)).toEqual(
      [],
    );
  });

  test('replaces an output only once the new one is whole', async () => {
    const folder = folderWith({ 'radar.nc': radar, 'cut.nc': radar.subarray(0, 100), 'winds.csv': 'old' });
    const written = () => readFileSync(join(folder, 'winds.csv'), 'utf8');
    expect((await qvap(folder, 'winds', 'cut.nc', '-o', 'winds.csv')).code).toBe(1);
    expect(written()).toBe('old');
    expect(await qvap(folder, 'winds', 'radar.nc', '-o', 'winds.csv')).toMatchObject({ code: 0, stdout: '' });
    expect(written()).toMatch(/^longitude,latitude,height,time,u,v,.*\n-12\d\./);
    expect(readdirSync(folder)).toEqual(['cut.nc', 'radar.nc', 'winds.csv']);
  });

  test('never writes over an input, under any name', async () => {
    const folder = folderWith({ 'radar.nc': radar });
    linkSync(join(folder, 'radar.nc'), join(folder, 'link.csv'));
    const { code, stderr } = await qvap(folder, 'winds', 'radar.nc', '-o', 'link.csv');
    expect([code, stderr]).toEqual([1, expect.stringContaining('link.csv: it is one of the inputs')]);
    expect(readFileSync(join(folder, 'link.csv')).equals(radar)).toBe(true);
  });

  test('ends quietly when its reader does', async () => {
    const { child, done } = start(folderWith({ 'radar.nc': radar }), 'winds', 'radar.nc', '--no-check');
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await done).toMatchObject({ code: 0, stderr: '' });
  });
});

describeReal('qvap winds on a real file', () => {
  test('finds winds near Victoria', async () => {
    const file = realPath('odim/caxah_dopvol_20151209T1650Z.vol.ref.h5');
    const { features } = JSON.parse((await qvap('.', 'winds', file, '--sweep', '0', '--no-check')).stdout);
    expect(features.length).toBeGreaterThan(200);
    for (const { geometry, properties } of features) {
      expect(Math.hypot(geometry.coordinates[0] + 123.5, geometry.coordinates[1] - 48.4)).toBeLessThan(2);
      expect([properties.u, properties.v, properties.qi].every(Number.isFinite)).toBe(true);
    }
  });
});
