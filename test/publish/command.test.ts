import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { coarseVolume, folderWith, qvap } from '../cli/run.js';
import { mockBucket, volumeKey } from '../support/bucket.js';
import { buildLevel3 } from '../support/level3-file.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { contentsOf, europeKey, fileOf, frameIn, machineIn, MINUTE, radarsIn } from './publishing.js';

const NOON = Date.UTC(2024, 4, 17, 12);
const at = (minutes) => NOON + minutes * MINUTE;

async function scans(names, minutes = [0], options) {
  const files = {};
  for (const name of names) {
    for (const minute of minutes) files[`scans/${name}-${minute}.nc`] = await fileOf(name, at(minute), options);
  }
  return files;
}

it('publishes files once, goes on past a bad one, and mends its own indexes', async () => {
  const folder = folderWith({ ...(await scans(['Ala', 'Bob'], [0, 5])), 'scans/bad.h5': 'not radar data' });
  const out = join(folder, 'scans/winds');
  const publish = () => qvap(folder, 'publish', 'scans', '-o', out, '--credit', '<Us>', '-j', '1');
  const { code, stderr } = await publish();
  expect([code, stderr.match(/bad\.h5|\w+ \(simulated\), 2024-05-17 12:0[05]:00 UTC: 2 sweeps/g).length]).toEqual([
    1, 5,
  ]);
  expect(await contentsOf(out)).toEqual({ Ala: ['12:00/2', '12:05/2'], Bob: ['12:00/2', '12:05/2'] });
  const [radar] = radarsIn(out);
  expect(radar).toMatchObject({ id: 'ala-6000n-1000e', credit: { text: '<Us>' }, simulated: true, live: false });
  const { u, v } = await (await frameIn(out, radar.frames[0])).winds(0, 'detail');
  expect([u, v].map((field) => field.filter(Number.isFinite).sort()[2000])).toEqual([7, 7]);

  const index = readFileSync(join(out, 'index.json'), 'utf8');
  expect(JSON.parse(index).radars[0].newest).toBe('2024-05-17T12:05:00Z');
  const frames = () =>
    readdirSync(out, { recursive: true })
      .filter((path) => path.endsWith('.bin'))
      .map((path) => statSync(join(out, path)).ino);
  const before = frames();
  rmSync(join(folder, 'scans/bad.h5'));
  writeFileSync(join(out, 'index.json'), index.slice(0, 80));
  rmSync(join(out, radar.id, 'radar.json'));
  expect(await publish()).toMatchObject({ code: 0, stderr: 'qvap: nothing new to publish\n' });
  expect([frames(), readFileSync(join(out, 'index.json'), 'utf8')]).toEqual([before, index]);
});

it('shares a folder between two publishers at once', async () => {
  const names = [...'abcdefgh'].map((letter) => `R${letter}`);
  const folder = folderWith(await scans(names));
  const share = (part) => qvap(folder, 'publish', 'scans', '-o', 'out', '--share', part, '-j', '1', '-m', 'profile');
  const logs = (await Promise.all([share('1/2'), share('2/2')])).map(({ stderr }) => stderr.match(/R\w(?= .*sweeps)/g));
  expect(logs.flat().sort()).toEqual(names);
  expect(Object.keys(await contentsOf(join(folder, 'out')))).toEqual(names);
});

it('analyses neighbours together, and chooses radars by distance', async () => {
  const folder = folderWith(await scans(['Ra', 'Rb', 'Rz'], [0], { flow: 'rotating', centre: [11, 60], noise: 1 }));
  const errorWith = async (...words) => {
    const out = join(folder, words[0].slice(2));
    await qvap(folder, 'publish', 'scans', '-o', out, '-m', 'analysis', '-j', '1', ...words);
    const { error } = await (await frameIn(out, radarsIn(out)[0].frames[0])).winds(0, 'detail');
    return [radarsIn(out).length, error.filter(Number.isFinite).reduce((sum, each) => sum + each)];
  };
  const [alone, together] = [await errorWith('--radar', 'RA'), await errorWith('--near', '11,60', '--within', '60km')];
  expect([alone[0], together[0]]).toEqual([1, 2]);
  expect(together[1]).toBeLessThan(alone[1]);
});

it('takes the newest volume from each feed, and fetches only what winds need', async () => {
  const bucket = await mockBucket({ pageSize: 2 });
  onTestFinished(bucket.close);
  const site = { name: 'KTLX', longitude: -97.278, latitude: 35.333, altitude: 389 };
  const tulsa = { name: 'KINX', longitude: -95.564, latitude: 36.175, altitude: 229 };
  const sweep = coarseVolume({ site: tulsa, time: at(-4) }).sweeps[0];
  const wanted = {
    [volumeKey('KTLX', at(-6))]: buildNexrad(coarseVolume({ site, time: at(-6) }), { station: 'KTLX' }),
    INX_N0G_2024_05_17_11_56_00: buildLevel3(tulsa, sweep, { radar: 'INX', packed: false }),
    '2024/05/17/fianj/202405171155_fianj_PVOL.h5': await fileOf('fianj', at(-5)),
    [europeKey('nohur', at(-5))]: await fileOf('nohur', at(-5)),
  };
  const others = [
    volumeKey('KTLX', at(-12)),
    volumeKey('KTLX', at(-6), '_V06_MDM'),
    'INX_N0S_2024_05_17_11_56_00',
    europeKey('nohur', at(-5), [0.5, 1.5], 'ZDR'),
    europeKey('nohur', at(-5), [9, 20]),
    europeKey('seang', at(-5)),
  ];
  bucket.objects = new Map([...Object.entries(wanted), ...others.map((key) => [key, 'unwanted'])]);
  const refused = new Set();
  bucket.intercept = ({ pathname }, response) =>
    pathname.includes('fianj') && !refused.has(pathname) && refused.add(pathname) && response.writeHead(503).end();

  const folder = folderWith();
  const machine = machineIn(folder);
  machine.setClock(NOON);
  const feeds = ['nexrad:ktlx', 'nexrad3:KINX', 'finland', 'europe:no'];
  const flags = feeds.flatMap((feed) => ['--feed', feed, '--bucket', `${feed.split(':')[0]}=${bucket.url}`]);
  expect(await machine.publish(...flags, '-o', 'out', '-m', 'profile').done).toMatchObject({ code: 0 });
  const fetched = bucket.requests.map(({ pathname }) => pathname.slice(1)).filter(Boolean);
  expect(new Set(fetched)).toEqual(new Set(Object.keys(wanted)));
  expect(radarsIn(join(folder, 'out')).map(({ id, live, credit }) => [id, live, credit.text.split(' ')[0]])).toEqual([
    ['fianj', true, 'Finnish'],
    ['kinx', true, 'NOAA'],
    ['ktlx', true, 'NOAA'],
    ['nohur', true, 'EUMETNET'],
  ]);

  const near = ['--feed', 'europe:nohur,SE', '--bucket', bucket.url, '--near', '44,60', '-o', 'near', '-m', 'profile'];
  bucket.objects.set(europeKey('seang', at(-5)), await fileOf('seang', at(-5)));
  await machine.publish(...near).done;
  expect(radarsIn(join(folder, 'near')).map(({ id }) => id)).toEqual(['nohur']);
});

it("leaves another program's index alone", async () => {
  const folder = folderWith({ ...(await scans(['Ra'])), 'site/index.json': '{"pages":[]}' });
  const { code, stderr } = await qvap(folder, 'publish', 'scans', '-o', 'site');
  expect([code, stderr]).toEqual([1, expect.stringMatching(/index.json: another program wrote it/)]);
  expect(readdirSync(join(folder, 'site'))).toEqual(['index.json']);
});

it.each([
  ['', 'give radar files'],
  ['--feed europe:', 'After the colon'],
  ['scans --bucket http://127.0.0.1:1', '--bucket needs its --feed'],
])('refuses "%s"', async (words, message) => {
  const { code, stderr } = await qvap(folderWith(), 'publish', '-o', 'out', ...words.split(' ').filter(Boolean));
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});
