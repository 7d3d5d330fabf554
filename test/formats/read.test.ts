import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readVolume } from '../../src/core.js';
import { buildOdim } from '../support/odim-file.js';
import { expectSweeps, SITE, smallVolume } from '../support/small-volume.js';

const volume = smallVolume();
const bytes = await buildOdim(volume);

describe('readVolume', () => {
  it.each([
    ['bytes', bytes],
    ['an ArrayBuffer', bytes.slice().buffer],
    ['a gzipped file with a misleading name', { name: 'radar.txt', bytes: gzipSync(bytes) }],
  ])('reads %s', async (_, file) => {
    const found = await readVolume(file);
    expect(found.site).toEqual(SITE);
    expect(found.warnings).toBeUndefined();
    expectSweeps(found.sweeps, volume.sweeps);
  });

  it.each([
    ['empty-file', /^bad\.h5: .*empty/, new Uint8Array(0)],
    ['unknown-format', /^bad\.h5: not a radar file/, new TextEncoder().encode('Dear radar, how are you?')],
    ['damaged-file', /^bad\.h5: .*cut off/, bytes.subarray(0, 3000)],
  ])('names the file and the cause: %s', async (code, message, bytes) => {
    await expect(readVolume({ name: 'bad.h5', bytes })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  it('names the quantities of a file without velocity', async () => {
    const file = await buildOdim(smallVolume([0.5, 9], { velocity: undefined }));
    await expect(readVolume(file, { maxElevation: 5 })).rejects.toThrow(/no radial velocity.*DBZH, WRADH/);
  });
});
