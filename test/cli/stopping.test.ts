import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { VICTORIA } from '../../src/radar/presets.js';
import { coarseFile, folderWith, start } from './run.js';

// The warning of a far site comes just before the computation, so the signal falls in that.
const MOVED = '-122.6,49,114';

test.each([
  ['winds', 'a.nc', '--spacing', '0'],
  ['winds', 'a.nc', '-o', 'winds.csv'],
  ['profile', 'a.nc', '--step', '100'],
  ['verify', 'a.nc', '--against', 'b.nc'],
])('Ctrl-C ends %s %s %s %s with 130, and leaves no output', async (...words) => {
  const elevations = [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5];
  const folder = folderWith({
    'a.nc': await coarseFile({ elevations }),
    'b.nc': await coarseFile({ elevations, site: VICTORIA.site }),
  });
  const { child, done } = start(folder, ...words, '--method', 'analysis', '--site', MOVED);
  await once(child.stderr, 'data');
  await setTimeout(50);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ code: 130, stdout: '' });
  expect(readdirSync(folder)).toEqual(['a.nc', 'b.nc']);
});
