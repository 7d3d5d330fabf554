import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { QvapError, readVolume } from '../../src/core.js';
import { normaliseVolume } from '../../src/radar/validate.js';
import { buildNexrad, buildNexradChunks, join, packRecord } from '../support/nexrad-file.js';
import { expectSweeps, smallVolume } from '../support/small-volume.js';

const MEBIBYTE = 2 ** 20;
const volume = smallVolume();
const options = { station: 'KTLX', perRecord: 12 };
const FILES = {
  'message 31 in records': buildNexrad(volume, options),
  'bare message 31': buildNexrad(volume, { ...options, packed: false, perRecord: 120 }),
  'bare message 1': buildNexrad(volume, { ...options, packed: false, message: 1 }),
};
const [START] = buildNexradChunks(volume);

/** The volume, or nothing for one of our own errors that has no other error behind it. */
async function outcome(bytes) {
  const result = await readVolume({ name: 'bad', bytes }).catch((error) => error);
  if (!(result instanceof Error)) return normaliseVolume(result);
  expect(result).toBeInstanceOf(QvapError);
  expect([result.message, result.cause]).toEqual([expect.stringMatching(/^bad: [^\n]+$/), undefined]);
  return undefined;
}

describe.each(Object.entries(FILES))('%s', (_, bytes) => {
  it('gives only whole sweeps and a warning, wherever it is cut', async () => {
    const counts = new Set();
    const property = fc.asyncProperty(fc.oneof(fc.nat(60), fc.noBias(fc.nat(bytes.length - 1))), async (length) => {
      const found = await outcome(bytes.subarray(0, length));
      counts.add(found?.sweeps.length);
      if (!found) return;
      expect(found.warnings).toEqual([expect.stringMatching(/^bad: cut off/)]);
      expectSweeps(found.sweeps, volume.sweeps.slice(0, found.sweeps.length), 0.251);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
    expect(counts).toEqual(new Set([undefined, 1, 2]));
  });

  it('ends in a valid volume or our own error when corrupted', async () => {
    const filled = [...bytes.keys()].filter((at) => bytes[at] || bytes[at + 1]);
    const place = fc.noBias(fc.nat(filled.length - 1)).map((index) => filled[index]);
    const change = fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 255)), fc.integer({ min: 1, max: 4 }));
    const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 40, size: 'max' }), async (list) => {
      const corrupt = bytes.slice();
      for (const [at, value, length] of list) corrupt.fill(value, at, at + length);
      await outcome(corrupt);
    });
    await fc.assert(property, { seed: 2, numRuns: 80 });
  });
});

describe('limits', () => {
  const times = (count, record) => join([START, ...Array(count).fill(record)]);
  const [, bareRadials] = buildNexradChunks(smallVolume([1], { gates: 1 }), { packed: false });

  it.each([
    ['one NEXRAD record, which is 16 MiB', () => times(1, packRecord(new Uint8Array(17 * MEBIBYTE)))],
    ['unpacked size, which is 1024 MiB', () => times(2000, packRecord(new Uint8Array(4 * MEBIBYTE)))],
    ['records in a NEXRAD file', () => times(5000, packRecord(new Uint8Array(1)))],
    ['gates in a ray', () => buildNexrad(smallVolume([1], { gates: 17_000, azimuths: [0, 1] }), { packed: false })],
    ['gates in a volume', () => times(1000, packRecord(join(Array(10).fill(bareRadials))))],
  ])('refuses a file past the limit on %s', async (limit, build) => {
    const refusal = { code: 'over-limit', message: expect.stringContaining(limit), file: 'bomb' };
    await expect(readVolume({ name: 'bomb', bytes: build() })).rejects.toMatchObject(refusal);
  });

  it('gives up on a file of damaged records', async () => {
    const damaged = packRecord(bareRadials).fill(85, 14, 18);
    await expect(readVolume(times(100, damaged))).rejects.toThrow(/records cannot be unpacked/);
  });

  it('does not grow memory over 100 files', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const file = buildNexrad(smallVolume([1], { gates: 1500 }));
    const usedAfter = async (count) => {
      for (let index = 0; index < count; index++) await readVolume(file);
      for (let pass = 0; pass < 2; pass++) await new Promise((resolve) => setTimeout(resolve, 20, collect()));
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const before = await usedAfter(10);
    expect((await usedAfter(100)) - before).toBeLessThan(3 * MEBIBYTE);
  });
});
