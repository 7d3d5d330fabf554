import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../cli/run.js';
import { europeKey, fileOf, machineIn, MINUTE, radarsIn, until } from '../publish/publishing.js';
import { mockBucket } from '../support/bucket.js';
import { serve } from '../support/server.js';
import { useBrowser } from './harness.js';

const { open } = useBrowser();

test('a page follows `qvap publish --watch` through a busy bucket, a kill and a restart', async () => {
  const folder = folderWith();
  const machine = machineIn(folder);
  const [bucket, site] = [
    await mockBucket({ pageSize: 2 }),
    await serve(folder, { 'access-control-allow-origin': '*' }),
  ];
  onTestFinished(() => Promise.all([bucket.close(), site.close()]));
  bucket.intercept = (_, response) => bucket.requests.length % 11 === 0 && response.writeHead(503).end();
  const now = Math.floor(Date.now() / MINUTE) * MINUTE;
  const put = async (name, age, flow) =>
    bucket.objects.set(europeKey(name, now - age * MINUTE), await fileOf(name, now - age * MINUTE, { flow }));
  const publish = () =>
    machine.publish('--feed', 'europe:noaaa,noaab', '--bucket', bucket.url, '-w', '--interval', '0.1', '-o', 'winds');

  await put('noaaa', 12, () => ({ u: 10, v: 0 }));
  const first = publish();
  await until(() => radarsIn(join(folder, 'winds'))).toHaveLength(1);
  const page = await open();
  await page.evaluate(async (published) => {
    window.map = await addMap({ center: [11, 60], zoom: 6, attributionControl: { compact: false } });
    window.layer = await show(map, new qvap.QvapLayer({ published, pollInterval: 100 }));
  }, `${site.url}/winds/index.json`);
  const shown = () =>
    page.evaluate(
      (clock) => ({
        ages: layer.getRadars().map(({ time }) => (clock - time) / 60_000),
        frames: layer.getSource().getFrames().length,
        speed: Math.round(layer.queryWind([9.3, 60.2])?.speed),
      }),
      now,
    );
  await until(shown).toEqual({ ages: [12], frames: 1, speed: 10 });
  await until(() => page.textContent('.maplibregl-ctrl-attrib')).toContain('EUMETNET');

  await put('noaaa', 7, () => ({ u: 15, v: 0 }));
  await until(shown).toEqual({ ages: [7], frames: 2, speed: 15 });

  machine.setDisk('fatal');
  await put('noaaa', 2, () => ({ u: 20, v: 0 }));
  await first.done;
  await put('noaab', 3, () => ({ u: 20, v: 0 }));
  expect(await shown()).toEqual({ ages: [7], frames: 2, speed: 15 });
  machine.setDisk(undefined);
  publish();
  await until(shown).toEqual({ ages: [2, 3], frames: 3, speed: 20 });
});
