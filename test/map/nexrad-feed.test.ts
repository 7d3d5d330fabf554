import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Emitter } from '../../src/map/emitter.js';
import { LiveFeed } from '../../src/map/live/live-feed.js';
import { NexradFeed } from '../../src/map/live/nexrad-feed.js';
import { mockBucket, volumeKey } from '../support/bucket.js';

const MINUTE = 60_000;
const MIDNIGHT = Date.UTC(2025, 0, 1);

/** Only keeps frames. The browser test has a real source, with its worker and its failures. */
class Frames extends Emitter {
  frames = [];
  frame = -1;
  changes = 0;
  getFrames = () => [...this.frames];
  getFrame = () => this.frame;
  setFrames = async (frames, frame) => Object.assign(this, { frames, frame, changes: this.changes + 1 });
}

let bucket, source, feed, statuses;
const setClock = (minutes) => vi.setSystemTime(MIDNIGHT + minutes * MINUTE);
const put = (minutes, ending) => bucket.objects.set(volumeKey('KTLX', MIDNIGHT + minutes * MINUTE, ending), 'volume');
const minutesOf = ({ volumes }) => volumes.map(({ time }) => (time - MIDNIGHT) / MINUTE);
const until = (check) => expect.poll(check, { interval: 5, timeout: 20_000 });
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function follow(options) {
  feed = new NexradFeed({ source, station: 'ktlx', volumes: 3, interval: 20, bucket: bucket.url, ...options });
  return feed.on('status', (status) => statuses.push({ ...status, wait: status.nextTry - Date.now() }));
}

beforeEach(async () => {
  [bucket, source, statuses] = [await mockBucket({ pageSize: 4 }), new Frames(), []];
  setClock(60);
});

afterEach(async () => {
  feed?.stop();
  vi.useRealTimers();
  await bucket.close();
});

it('finds the newest volumes through pages, among keys that are no volumes', async () => {
  for (let minutes = 0; minutes < 60; minutes += 5) for (const ending of ['_V06', '_V06_MDM']) put(minutes, ending);
  put(56, '_V06.gz');
  put(57, '.tar');
  bucket.objects.set('2025/01/01/KTLX/NWS_NEXRAD_NXL2DPBL_KTLX_20250101000000_20250101005959.tar', 'archive');
  bucket.objects.set(volumeKey('KINX', MIDNIGHT + 58 * MINUTE), 'another station');
  const status = await follow({ interval: MINUTE }).start().once('status');
  expect(statuses.map(({ state }) => state)).toEqual(['connecting', 'live']);
  expect(minutesOf(status)).toEqual([50, 55, 56]);
  expect(source.frames[1]).toEqual([`${bucket.url}/2025/01/01/KTLX/KTLX20250101_005500_V06`]);
  expect([source.frame, bucket.requests.length]).toEqual([2, 7]);
});

it("keeps each frame's list, and leaves the source alone while nothing is new", async () => {
  [40, 45, 50].forEach((minutes) => put(minutes));
  follow().start();
  await until(() => statuses.length).toBeGreaterThan(3);
  expect(source.changes).toBe(1);
  expect(bucket.requests.at(-1).searchParams.get('start-after')).toMatch(/_0040$/);
  const before = source.getFrames();
  put(55);
  await until(() => minutesOf(feed.getStatus())).toEqual([45, 50, 55]);
  expect(source.frames.map((frame) => before.indexOf(frame))).toEqual([1, 2, -1]);
  expect(source.frame).toBe(2);
});

it('stays on an earlier frame that the user chose', async () => {
  [40, 45, 50].forEach((minutes) => put(minutes));
  await follow().start().once('status');
  source.frame = 1;
  put(55);
  await until(() => source.changes).toBe(2);
  expect(source.frames[source.frame][0]).toMatch(/_004500_/);
});

it("crosses midnight, and takes yesterday's last volume though it arrives late", async () => {
  setClock(-2);
  [-20, -15, -10].forEach((minutes) => put(minutes));
  await follow().start().once('status');
  setClock(7);
  put(1);
  await until(() => minutesOf(feed.getStatus())).toEqual([-15, -10, 1]);
  put(-4);
  await until(() => minutesOf(feed.getStatus())).toEqual([-10, -4, 1]);
});

it('shows neighbours together, and goes on when one of them cannot be listed or falls silent', async () => {
  [40, 45, 50].forEach((minutes) => put(minutes));
  for (const minutes of [42, 47]) bucket.objects.set(volumeKey('KINX', MIDNIGHT + minutes * MINUTE), 'volume');
  const namesOf = (frame) => frame.map((url) => url.replace(/.*(K...)\d{8}_00(\d\d).*/, '$1 $2')).join();
  feed = new LiveFeed({ source, feed: 'nexrad', station: ['KTLX', 'kinx'], interval: 20, bucket: bucket.url });
  await feed.start().once('status');
  expect(source.frames.map(namesOf)).toEqual(['KTLX 40', 'KTLX 45,KINX 42', 'KTLX 50,KINX 47']);
  bucket.intercept = ({ search }, response) => search.includes('KINX') && response.writeHead(503).end();
  put(55);
  await until(() => [namesOf(source.frames.at(-1)), feed.getStatus().state]).toEqual(['KTLX 55,KINX 47', 'retrying']);
  put(78);
  await until(() => source.frames.at(-1)).toEqual([expect.stringMatching(/KTLX20250101_0118/)]);
});

it.each([
  ['nexrad3', 'KTLX', ['N0G', 'N1G', 'N0B'].map((product) => `TLX_${product}_2025_01_01_00_55_12`)],
  ['finland', 'FIANJ', ['2025/01/01/fianj/202501010055_fianj_PVOL.h5']],
])('follows %s', async (name, station, keys) => {
  for (const key of [...keys, 'TLX_N0S_2025_01_01_00_55_12']) bucket.objects.set(key, 'file');
  feed = new LiveFeed({ source, feed: name, station, bucket: bucket.url });
  expect((await feed.start().once('status')).state).toBe('live');
  expect(source.frames.map((frame) => [frame.length, frame.flat()])).toEqual([
    [1, keys.map((key) => `${bucket.url}/${key}`)],
  ]);
});

it('is quiet without volumes, and with old ones', async () => {
  expect(await follow().start().once('status')).toMatchObject({ state: 'quiet', volumes: [] });
  put(-300);
  await until(() => statuses.at(-1)).toMatchObject({ state: 'quiet', volumes: [expect.anything()] });
  put(55);
  await until(() => statuses.at(-1).state).toBe('live');
});

it.each([
  ['answered 503', (response) => response.writeHead(503).end()],
  ['not an S3 listing', (response) => response.end('<html>Please sign in</html>')],
  ['could not be listed', (response) => response.destroy()],
])('backs off when the bucket fails (%s), keeps its frames, and recovers', async (cause, answer) => {
  put(50);
  await follow({ interval: 32 }).start().once('status');
  bucket.intercept = (_, response) => answer(response);
  const failures = () => statuses.filter(({ state }) => state === 'retrying');
  await until(() => failures().length).toBeGreaterThanOrEqual(8);
  expect(
    failures()
      .map(({ wait }) => wait)
      .slice(0, 8),
  ).toEqual([1, 2, 4, 8, 16, 32, 64, 64]);
  expect(failures()[7]).toMatchObject({ error: { code: 'network', message: expect.stringContaining(cause) } });
  expect(minutesOf(failures()[7])).toEqual([50]);
  bucket.intercept = undefined;
  await until(() => statuses.at(-1).state).toBe('live');
  expect(statuses.at(-1)).not.toHaveProperty('error');
});

it('gives up on a listing that gets no answer', async () => {
  vi.useRealTimers().useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const asked = new Promise((resolve) => (bucket.intercept = () => !resolve()));
  const failed = follow({ interval: MINUTE }).start().once('status');
  await asked;
  vi.advanceTimersByTime(30_000);
  expect(await failed).toMatchObject({ state: 'retrying', error: { message: expect.stringContaining('no answer') } });
});

it('reaches out only between start and stop', async () => {
  put(50);
  follow();
  await pause(60);
  expect(bucket.requests).toEqual([]);
  bucket.intercept = () => void feed.stop();
  feed.start().start();
  await until(() => feed.getStatus().state).toBe('stopped');
  await pause(100);
  expect([bucket.requests.length, source.changes]).toEqual([1, 0]);
  bucket.intercept = undefined;
  expect((await feed.start().once('status')).state).toBe('live');
});

it.each([{ station: '../x' }, { station: undefined }, { volumes: 0 }, { interval: NaN }, { source: undefined }])(
  'refuses %o',
  (options) => expect(() => follow(options)).toThrow(`\`${Object.keys(options)[0]}\` must`),
);
