// format-1.json.gz is a folder that version 1 wrote from simulated scans, with each file in base64. Never make it again.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { coarseFile, folderWith, qvap } from '../cli/run.js';
import { contentsOf, frameIn, radarsIn } from '../publish/publishing.js';

const stored = JSON.parse(gunzipSync(readFileSync(join(import.meta.dirname, 'format-1.json.gz'))));
const files = Object.fromEntries(Object.entries(stored).map(([path, text]) => [path, Buffer.from(text, 'base64')]));

it('reads a folder of version 1 whole', async () => {
  const folder = folderWith(files);
  const [radar] = radarsIn(folder);
  expect(radar).toMatchObject({ site: { name: 'Aldergrove' }, simulated: true, credit: { text: 'Simulated data' } });
  const frame = await frameIn(folder, radar.frames[1]);
  expect(frame).toMatchObject({
    time: Date.UTC(2001, 10, 15, 0, 40),
    method: 'analysis',
    warnings: [{ code: 'nyquist-unknown' }],
  });
  const { sweeps } = await frame.geometry();
  expect(sweeps.map(({ elevation, azimuths }) => [elevation, azimuths.length])).toEqual([
    [0.5, 360],
    [3, 180],
  ]);
  expect(sweeps[0].firstBlockedGates.reduce((sum, gate) => sum + gate)).toBe(6654);

  // A separate reader, written from the format's page, gave these counts and sums.
  for (const [sweep, name, level, count, sum] of [
    [0, 'u', 'detail', 6654, 46991.25],
    [0, 'qi', 'overview', 668, 640.09375],
    [1, 'v', 'detail', 3066, 36514.5],
    [1, 'error', 'overview', 310, 485],
    [0, 'divergence', 'detail', 117, 0.00375],
    [1, 'vorticity', 'detail', 423, 0.006],
    [1, 'reflectivity', 'detail', 3600, 106_200],
    [0, 'reflectivity', 'overview', 3600, 106_200],
  ]) {
    const values = (await frame.field(sweep, name, level)).values.filter(Number.isFinite);
    expect([values.length, values.reduce((all, value) => all + value)]).toEqual([count, expect.closeTo(sum, 6)]);
  }
});

it('goes on publishing into it', async () => {
  const folder = folderWith({ ...files, 'next.nc': await coarseFile({ time: Date.UTC(2001, 10, 15, 0, 50) }) });
  await qvap(folder, 'publish', 'next.nc', '-o', '.', '-m', 'profile');
  expect(await contentsOf(folder)).toEqual({ Aldergrove: ['00:30/2', '00:40/2', '00:50/2'] });
});
