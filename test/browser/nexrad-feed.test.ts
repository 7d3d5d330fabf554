import { afterEach, beforeEach, expect, test } from 'vitest';
import { ALDERGROVE, simulateVolume } from '../../src/core.js';
import { mockBucket, volumeKey } from '../support/bucket.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { useBrowser } from './harness.js';

const { open } = useBrowser();
const NOW = Math.floor(Date.now() / 1000) * 1000;
const timeAt = (minutesAgo) => NOW - minutesAgo * 60_000;
const keyAt = (minutesAgo) => volumeKey('KTLX', timeAt(minutesAgo));

let bucket;
beforeEach(async () => void (bucket = await mockBucket()));
afterEach(() => bucket.close());

function put(minutesAgo) {
  const azimuths = Float32Array.from({ length: 360 }, (_, ray) => ray + 0.5);
  const sweeps = [{ elevation: 0.5, azimuths, gates: 60, firstGate: 500, gateSpacing: 1000 }];
  const radar = { site: ALDERGROVE.site, sweeps };
  const volume = simulateVolume({ flow: 'uniform', radar, nyquist: 30, time: timeAt(minutesAgo) });
  bucket.objects.set(keyAt(minutesAgo), buildNexrad(volume, { station: 'KTLX' }));
}

async function follow(interval) {
  const page = await open();
  await page.evaluate(
    (options) => {
      window.source = new qvap.QvapSource();
      window.feed = new qvap.NexradFeed({ source, station: 'KTLX', ...options });
      window.errors = [];
      source.on('load', ({ radars }) => (window.loadedTime = radars[0]?.time));
      feed.on('status', ({ error }) => error && errors.push(error.message)).start();
    },
    { bucket: bucket.url, interval },
  );
  const until = (state, minutesAgo) =>
    expect
      .poll(() => page.evaluate(() => [feed.getStatus().state, window.loadedTime]), { timeout: 60_000 })
      .toEqual([state, timeAt(minutesAgo)]);
  return { page, until };
}

const downloadsOf = (minutesAgo) => bucket.requests.filter(({ pathname }) => pathname === `/${keyAt(minutesAgo)}`);

test('new volumes are shown, and earlier ones are not fetched again', async () => {
  [15, 10].forEach(put);
  const { page, until } = await follow(100);
  await until('live', 10);
  put(5);
  await until('live', 5);
  await page.evaluate(() => source.setFrame(1));
  await until('live', 10);
  expect([15, 10, 5].map((minutesAgo) => downloadsOf(minutesAgo).length)).toEqual([0, 1, 1]);
});

test('a failed download is tried again, and a damaged volume is dropped', async () => {
  put(15);
  bucket.intercept = ({ pathname }, response) =>
    pathname !== '/' && downloadsOf(15).length < 3 && response.writeHead(404).end();
  const { page, until } = await follow(100);
  await until('live', 15);
  bucket.objects.set(keyAt(10), 'AR2V0006. and nothing else');
  put(12);
  await until('live', 12);
  const { errors, frames } = await page.evaluate(() => ({ errors, frames: source.getFrames().length }));
  expect(errors.map((message) => /404|damaged/.exec(message)?.[0])).toEqual(['404', '404', 'damaged']);
  expect([frames, downloadsOf(10).length]).toEqual([2, 1]);
});

test('going offline and coming back are noticed at once', async () => {
  put(10);
  const { page, until } = await follow(86_400_000);
  await until('live', 10);
  await page.context().setOffline(true);
  await until('offline', 10);
  put(5);
  await page.context().setOffline(false);
  await until('live', 5);
});
