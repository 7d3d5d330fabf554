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
    ['a gzipped file padded with zeros', Buffer.concat([gzipSync(bytes), Buffer.alloc(3000)])],
    ['a file gzipped in two members', Buffer.concat([gzipSync(bytes.subarray(0, 999)), gzipSync(bytes.subarray(999))])],
    ['a file gzipped twice', gzipSync(gzipSync(bytes))],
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

  it('asks for a site where the position is 0, 0, and takes one in place of any', async () => {
    const nowhere = await buildOdim(smallVolume([1], { site: { ...SITE, longitude: 0, latitude: 0 } }));
    await expect(readVolume(nowhere)).rejects.toMatchObject({
      code: 'site-needed',
      message: expect.stringContaining('--site'),
    });
    const site = { name: 'Given', longitude: 1, latitude: 2, altitude: 3 };
    for (const file of [nowhere, bytes]) expect((await readVolume(file, { site })).site).toEqual(site);
    await expect(readVolume(bytes, { site: { ...site, latitude: 91 } })).rejects.toThrow(/site\.latitude/);
  });

  it('leaves out steep sweeps, and says so when none is left', async () => {
    expectSweeps((await readVolume(bytes, { maxElevation: 1.49 })).sweeps, volume.sweeps.slice(0, 2));
    await expect(readVolume(bytes, { maxElevation: 0 })).rejects.toThrow(/at or below 0°; the lowest is at 0\.5°/);
  });

  it('keeps control characters of a file out of the name', async () => {
    const file = await buildOdim(smallVolume([1], { site: { ...SITE, name: 'Red\x1b[31m\nHill' } }));
    expect((await readVolume(file)).site.name).toBe('Red [31m Hill');
  });

  it('reports progress, and stops when cancelled', async () => {
    const controller = new AbortController();
    const fractions = [];
    const onProgress = ({ fraction }) => fractions.push(fraction) === 2 && controller.abort('enough');
    await expect(readVolume(bytes, { signal: controller.signal, onProgress })).rejects.toBe('enough');
    expect(fractions).toEqual([1 / 3, 2 / 3]);
  });

  it("does not blame the file for a callback's error", async () => {
    const mistake = new TypeError('mine');
    const onProgress = () => {
      throw mistake;
    };
    await expect(readVolume(bytes, { onProgress })).rejects.toBe(mistake);
  });

  it.each([[[]], ['radar.h5'], [null]])('refuses %j in place of bytes', async (files) => {
    await expect(readVolume(files)).rejects.toMatchObject({ code: 'invalid-input' });
  });
});
