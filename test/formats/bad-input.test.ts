import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import h5wasm from 'h5wasm';
import { describe, expect, it, vi } from 'vitest';
import { QvapError, readVolume } from '../../src/core.js';
import { normaliseVolume } from '../../src/radar/validate.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { buildHdf5 } from '../support/hdf5-file.js';
import { buildIris } from '../support/iris-file.js';
import { buildOdim } from '../support/odim-file.js';
import { expectField, smallVolume } from '../support/small-volume.js';

const volume = smallVolume([0.5, 1.5, 3.5], { gates: 60, nyquist: 20 });
const FILES = {
  ODIM: await buildOdim(volume),
  IRIS: buildIris(volume),
  'gzipped IRIS': new Uint8Array(gzipSync(buildIris(volume))),
  'CfRadial in netCDF-3': await buildCfRadial(volume, { kind: 'classic' }),
  'CfRadial in records': await buildCfRadial(volume, { kind: 'unlimited' }),
  'CfRadial 2': await buildCfRadial(volume, { kind: 'version 2' }),
};
const MEBIBYTE = 2 ** 20;

/** The volume, or nothing for one of our own errors. Any other outcome fails. */
async function outcome(bytes) {
  const result = await readVolume({ name: 'bad', bytes }).catch((error) => error);
  if (!(result instanceof Error)) return normaliseVolume(result);
  expect(result).toBeInstanceOf(QvapError);
  expect(result.message).toMatch(/^bad: [^\n]+$/);
  return undefined;
}

describe.each(Object.entries(FILES))('%s', (format, bytes) => {
  it('gives the whole sweeps of a cut-off file, with a warning', async () => {
    // The built CfRadial 2 file ends with its groups' indexes, so a deep cut leaves nothing.
    const end = format === 'CfRadial 2' ? -300 : bytes.length * 0.75;
    const { sweeps, warnings } = await readVolume({ name: 'cut', bytes: bytes.subarray(0, end) });
    expect(sweeps.length).toBeGreaterThan(0);
    expect(warnings).toEqual([expect.stringMatching(/^cut: cut off/)]);
  });

  it('is never misread, wherever it is cut', async () => {
    const property = fc.asyncProperty(fc.noBias(fc.nat(bytes.length - 9)), async (length) => {
      const found = await outcome(bytes.subarray(0, length));
      if (found) expect(found.warnings).toHaveLength(1);
      for (const { time, velocity } of found?.sweeps ?? []) {
        expectField(velocity, volume.sweeps.find((sweep) => sweep.time === time).velocity, 0.006);
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 25 });
  });

  it('ends in a valid volume or our own error when corrupted', async () => {
    // Headers are few bytes among many, so half of the changes aim at them.
    const inHeaders = fc
      .tuple(fc.constantFrom(0, 6144, 12_288), fc.noBias(fc.nat(1900)))
      .map(([start, at]) => start + at);
    const place = fc.oneof(fc.noBias(fc.nat(bytes.length - 1)), inHeaders);
    const change = fc.tuple(
      place,
      fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 128, 255)),
      fc.integer({ min: 1, max: 4 }),
    );
    const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 12 }), async (changes) => {
      const corrupt = bytes.slice();
      for (const [at, value, length] of changes) corrupt.fill(value, at, at + length);
      await outcome(corrupt);
    });
    await fc.assert(property, { seed: 3, numRuns: 30 });
  });
});

describe('damage', () => {
  it('is found by the gzip checksum', async () => {
    const stored = gzipSync(FILES.IRIS, { level: 0 });
    stored[13_000] ^= 1;
    await expect(readVolume(stored)).rejects.toThrow(/gzip checksum/);
  });

  it('prints nothing', async () => {
    const spies = ['log', 'warn', 'error'].map((level) => vi.spyOn(console, level));
    await expect(readVolume(FILES.ODIM.slice().fill(7, 100, 2000))).rejects.toMatchObject({ code: 'damaged-file' });
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
    vi.restoreAllMocks();
  });
});

describe('limits', () => {
  const refusal = (limit) => ({ code: 'over-limit', message: expect.stringContaining(limit) });
  const declaring = async (sweeps, shape) => {
    const { FS } = await h5wasm.ready;
    const edit = (tree) => {
      for (let index = 1; index <= sweeps; index++) tree[`dataset${index}`] = structuredClone(tree.dataset1);
      for (const { data1 } of Object.values(tree)) if (data1) data1.data.maxshape = [null, null];
    };
    FS.writeFile(
      '/bomb.h5',
      await buildOdim(smallVolume([1], { reflectivity: undefined, spectrumWidth: undefined }), { edit }),
    );
    const file = new h5wasm.File('/bomb.h5', 'a');
    for (let index = 1; index <= sweeps; index++) file.get(`dataset${index}/data1/data`).resize(shape);
    file.close();
    return FS.readFile('/bomb.h5');
  };

  it('refuses a file that is too large', async () => {
    await expect(readVolume(new Uint8Array(513 * MEBIBYTE))).rejects.toMatchObject(
      refusal('file size, which is 512 MiB'),
    );
  });

  it('refuses a gzip bomb', async () => {
    const member = gzipSync(new Uint8Array(8 * MEBIBYTE));
    const bomb = Buffer.concat(Array(250).fill(member));
    bomb.writeUInt32LE(2000 * MEBIBYTE, bomb.length - 4);
    await expect(readVolume(bomb)).rejects.toMatchObject(refusal('unpacked size'));
  });

  it.each([
    ['rays in a sweep', 1, [1e6, 10]],
    ['gates in a ray', 1, [360, 1e9]],
    ['gates in a sweep', 1, [10_000, 10_000]],
    ['gates in a volume', 10, [4000, 4000]],
    ['sweeps in a volume', 257, [36, 12]],
  ])('refuses a small HDF5 file that declares too many %s, before reading any', async (limit, sweeps, shape) => {
    const onProgress = vi.fn();
    await expect(readVolume(await declaring(sweeps, shape), { onProgress })).rejects.toMatchObject(refusal(limit));
    expect(onProgress).not.toHaveBeenCalled();
  });

  it('refuses an IRIS file that declares too many gates', async () => {
    const bytes = FILES.IRIS.slice().fill(255, 6144 + 1274, 6144 + 1276);
    await expect(readVolume(bytes)).rejects.toMatchObject(refusal('gates in a ray'));
  });

  it('does not grow memory over 30 files, good and bad', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const module = await h5wasm.ready;
    const good = await buildOdim(smallVolume([1], { gates: 2000 }), {
      edit: (tree) => (tree.padding = { data: new Uint8Array(MEBIBYTE) }),
    });
    const damaged = await buildOdim(smallVolume([1], { gates: 2000 }));
    damaged.fill(7, damaged.length * 0.4, damaged.length * 0.5);
    const files = [good, damaged, good.subarray(0, -1000), gzipSync(good), FILES.IRIS];
    const usedAfter = async (count) => {
      for (let index = 0; index < count; index++) await outcome(files[index % files.length]);
      for (let pass = 0; pass < 2; pass++) await new Promise((resolve) => setTimeout(resolve, 20, collect()));
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return { bytes: heapUsed + arrayBuffers + module.HEAPU8.length, open: module.FS.streams.filter(Boolean).length };
    };
    const before = await usedAfter(5);
    const after = await usedAfter(30);
    expect(after.bytes - before.bytes).toBeLessThan(3 * MEBIBYTE);
    expect(after.open).toBe(before.open);
  });
});

describe('formats that are not read', () => {
  const starting = (text) => Buffer.from(text.padEnd(400, '\0'), 'latin1');

  it.each([
    ['Rainbow', () => starting('<volume version="5.34.16" datetime="2024-05-17T12:00:00" type="vol">')],
    ['Universal Format', () => starting('\0\0\x10\xa4UF\x08\x52\0\x2e')],
    ['Universal Format', () => starting('UF\x08\x62\0\x2e')],
    ['7-Zip archive', () => starting('7z\xbc\xaf')],
    ['GAMIC', () => buildHdf5({ what: { attrs: { object: 'PVOL' } }, scan0: {} })],
    ['ODIM composite', () => buildOdim(volume, { edit: ({ what }) => (what.attrs.object = 'COMP') })],
  ])('refuses %s by name, gzipped or not', async (name, build) => {
    const bytes = await build();
    for (const file of [bytes, gzipSync(bytes)]) {
      await expect(readVolume(file)).rejects.toMatchObject({
        code: 'unsupported-format',
        message: expect.stringContaining(name),
      });
    }
  });

  it('tells a web page served in place of a file', async () => {
    await expect(readVolume(starting('<!DOCTYPE html>'))).rejects.toThrow(/web page/);
  });
});
