import { appendFileSync, existsSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../cli/run.js';
import { mockBucket } from '../support/bucket.js';
import { contentsOf, europeKey, fileOf, machineIn, MINUTE, radarsIn, until } from './publishing.js';

const MIDNIGHT = Date.UTC(2024, 4, 18);
const at = (minutes) => MIDNIGHT + minutes * MINUTE;
const QUICKLY = ['--watch', '--interval', '0.05', '-m', 'profile', '-o', 'out'];

it('follows a troubled bucket through midnight, a full disk and a kill', async () => {
  const bucket = await mockBucket({ pageSize: 3 });
  onTestFinished(bucket.close);
  const folder = folderWith();
  const [out, machine] = [join(folder, 'out'), machineIn(folder)];
  const put = async (...volumes) => {
    const entries = [];
    for (const [name, minutes, elevations] of volumes) {
      entries.push([europeKey(name, at(minutes), elevations), await fileOf(name, at(minutes), { elevations })]);
    }
    for (const entry of entries) bucket.objects.set(...entry);
  };
  const framesOf = (name) => until(async () => (await contentsOf(out))[name]);
  const downloadsOf = (...which) => bucket.requests.filter(({ pathname }) => pathname === `/${europeKey(...which)}`);
  const start = () =>
    machine.publish('--feed', 'europe:NO', '--bucket', bucket.url, '--keep', '3', '--grace', '1200', ...QUICKLY);

  // One radar's download never ends, another's listings are refused, and a third fell silent long ago.
  let refusals = 0;
  bucket.intercept = ({ pathname, search }, response) => {
    if (pathname.includes('nostl')) return response.writeHead(200).write('x') || true;
    if (!search.includes('nobsy') || refusals >= 4) return false;
    return response.writeHead([429, 503][refusals++ >> 1], { 'retry-after': '1' }).end();
  };
  machine.setClock(at(-2));
  await put(
    ...[-25, -20, -15, -10].map((minutes) => ['novol', minutes]),
    ['nostl', -10],
    ['nobsy', -10],
    ['noold', -300],
  );
  await put(['nosca', -10, [0.5]], ['nosca', -9, [1.5]]);
  let run = start();
  await until(() => contentsOf(out)).toEqual({ novol: ['23:50/2'], nosca: ['23:50/2'], nobsy: ['23:50/2'] });
  expect(run.log).toMatch(/nobsy: .*answered 429.*will try again[^]*nobsy: .*answered 503/);
  expect(run.log).toMatch(/noold is silent/);
  const asked = bucket.requests.filter(({ search }) => search.includes('nobsy')).length;
  expect(asked).toBeLessThan(bucket.requests.filter(({ search }) => search.includes('nosca')).length);

  // Sweeps come one at a time, and the first of a volume comes after midnight, when the next has been published.
  await put(['nosca', -4, [1.5]]);
  await framesOf('nosca').toEqual(['23:50/2', '23:56/1']);
  machine.setClock(at(4));
  await put(['nosca', 0, [0.5]], ['nosca', 1, [1.5]]);
  await framesOf('nosca').toEqual(['23:50/2', '23:56/1', '00:00/2']);
  await put(['nosca', -5, [0.5]]);
  await framesOf('nosca').toEqual(['23:50/2', '23:55/2', '00:00/2']);
  expect(downloadsOf('nosca', at(-4), [1.5])).toHaveLength(1);

  // Three volumes come at once, and the newest is damaged.
  machine.setClock(at(9));
  await put(['novol', -5], ['novol', 0], ['novol', 5]);
  bucket.objects.set(europeKey('novol', at(5)), 'not radar data');
  await framesOf('novol').toEqual(['23:50/2', '00:00/2']);
  expect(run.log).toMatch(/novol: fell behind; skipping \d volumes?[^]*T0005@0.5_1.5@VRADH.h5: /);
  expect(downloadsOf('novol', at(-5))).toEqual([]);

  machine.setDisk('full');
  machine.setClock(at(14));
  await put(['novol', 10]);
  await until(() => run.log).toMatch(/novol: cannot write to it: no space left on device; will try again/);
  await framesOf('novol').toEqual(['23:50/2', '00:00/2']);
  machine.setDisk(undefined);
  await framesOf('novol').toEqual(['23:50/2', '00:00/2', '00:10/2']);

  // It is killed in the middle of a write. The next run does that volume, and none of the others again.
  await until(() => run.log).toMatch(/00:10:00 UTC: 2 sweeps, \d+ kB, 4\.\d minutes old/);
  const before = await contentsOf(out);
  const [oldest] = radarsIn(out).find(({ id }) => id === 'novol').frames;
  machine.setDisk('fatal');
  await put(['novol', 13]);
  await run.done;
  expect(await contentsOf(out)).toEqual(before);
  machine.setDisk(undefined);
  bucket.requests.length = 0;
  run = start();
  await until(() => contentsOf(out)).toEqual({ ...before, novol: ['00:00/2', '00:10/2', '00:13/2'] });
  await until(() => run.log.match(/(?<=qvap: )\w+(?=.*sweeps)/g)).toEqual(['novol']);
  expect(bucket.requests.filter(({ pathname }) => /novol|nosca|nobsy/.test(pathname))).toHaveLength(1);

  // The frame that left the index stays for its grace. Then it goes with the killed run's draft, but not a stranger's file.
  expect(existsSync(join(out, oldest.path, 'frame.bin'))).toBe(true);
  writeFileSync(join(out, oldest.path, 'notes.txt'), 'mine');
  const drafts = () => readdirSync(join(out, 'novol')).filter((name) => name.endsWith('.tmp'));
  utimesSync(join(out, 'novol', drafts()[0]), new Date(at(14)), new Date(at(14)));
  machine.setClock(at(36));
  await until(() => [readdirSync(join(out, oldest.path)), drafts()]).toEqual([['notes.txt'], []]);
});

it('follows a folder that a radar writes into', async () => {
  const folder = folderWith({ 'scans/a.nc': await fileOf('Ra', at(0)), 'scans/b.nc': await fileOf('Ra', at(5)) });
  const out = join(folder, 'out');
  const run = machineIn(folder).publish('scans', '--keep', '2', '--grace', '0', ...QUICKLY);
  await until(() => contentsOf(out)).toEqual({ Ra: ['00:00/2', '00:05/2'] });

  const bytes = await fileOf('Ra', at(10));
  writeFileSync(join(folder, 'scans/c.nc'), bytes.subarray(0, 300));
  await until(() => run.log).toContain('c.nc: ');
  appendFileSync(join(folder, 'scans/c.nc'), bytes.subarray(300));
  await until(() => radarsIn(out)[0].frames.map(({ time }) => time)).toEqual([at(5), at(10)]);
  await until(() => readdirSync(join(out, radarsIn(out)[0].id))).toHaveLength(3);
  expect(await contentsOf(out)).toEqual({ Ra: ['00:05/2', '00:10/2'] });
  expect(run.log.match(/c\.nc: |sweeps/g)).toEqual(['sweeps', 'sweeps', 'c.nc: ', 'sweeps']);
  expect(radarsIn(out)[0].live).toBe(false);
});
