import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { QvapError, readVolume, readVolumes } from '../../src/core.js';
import { isArchive, unpackFile } from '../../src/formats/archives/unpack.js';
import { buildTar, buildZip, tarHeader } from '../support/archive-file.js';
import { bzip2 } from '../support/bzip2.js';
import { buildIris } from '../support/iris-file.js';
import { buildLevel3 } from '../support/level3-file.js';
import { buildNexradChunks, join } from '../support/nexrad-file.js';
import { buildOdim } from '../support/odim-file.js';
import { expectSweeps, NOON, SITE, smallSweep, smallVolume } from '../support/small-volume.js';

const MEBIBYTE = 2 ** 20;
const text = (words) => new TextEncoder().encode(words);
const volumes = [0, 10, 20].map((minutes) => smallVolume([0.5], { time: NOON + minutes * 60_000, nyquist: 20 }));
const scans = Object.fromEntries(volumes.map((volume, index) => [`day/${index}.RAW`, buildIris(volume)]));
const ARCHIVES = {
  tar: buildTar(scans),
  'tar.gz': new Uint8Array(gzipSync(buildTar(scans))),
  'tar.bz2': bzip2(buildTar(scans), 3000),
  zip: buildZip(scans),
  'stored zip': buildZip(scans, 0),
};

describe.each(Object.entries(ARCHIVES))('%s', (kind, bytes) => {
  it('gives every volume, and is never taken for its first', async () => {
    expect(isArchive(bytes.subarray(0, 8192))).toBe(true);
    const found = await readVolumes([bytes]);
    expect(found.map(({ warnings }) => warnings)).toEqual([undefined, undefined, undefined]);
    volumes.forEach(({ sweeps }, index) => expectSweeps(found[index].sweeps, sweeps));
    await expect(readVolume(bytes)).rejects.toMatchObject({ code: 'mixed-volumes' });
  });

  /** What is lost must be told, and what is kept must be right. */
  async function expectHonest(damaged, isChecked = true) {
    const errors = [];
    const found = await readVolumes([{ name: 'bad', bytes: damaged }], { onError: (error) => errors.push(error) });
    for (const error of errors)
      expect([error instanceof QvapError, error.message]).toEqual([true, expect.stringMatching(/^bad[^\n]+$/)]);
    if (!isChecked) return;
    if (found.length < 3) expect(errors.length > 0 || found[0].warnings.length > 0).toBe(true);
    for (const { sweeps } of found) expectSweeps(sweeps, volumes[(sweeps[0].time - NOON) / 600_000].sweeps);
  }

  it('is never misread, wherever it is cut', async () => {
    const property = fc.asyncProperty(fc.noBias(fc.nat(bytes.length - 1)), (end) => expectHonest(bytes.slice(0, end)));
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('is never misread with a bit changed, where it has checksums', async () => {
    // Headers lie at both ends.
    const place = fc.oneof(
      fc.noBias(fc.nat(bytes.length - 1)),
      fc.nat(160),
      fc.nat(250).map((at) => bytes.length - 1 - at),
    );
    const property = fc.asyncProperty(place, fc.nat(7), (at, bit) =>
      expectHonest(bytes.with(at, bytes[at] ^ (1 << bit)), kind !== 'tar'),
    );
    await fc.assert(property, { seed: 2, numRuns: 25 });
  });
});

describe('archives as they are delivered', () => {
  const [first, second] = Object.values(scans);

  it('reads a tar of HDF5 scans, whose first member looks like a file with a user block', async () => {
    const members = await Promise.all(volumes.map(async (volume, index) => [`${index}.h5`, await buildOdim(volume)]));
    expect(await readVolumes([buildTar(Object.fromEntries(members))])).toHaveLength(3);
  });

  it('opens what lies within, passes over notes, and names each member', async () => {
    const long = `${'folder/'.repeat(20)}Ängelholm.RAW.bz2`;
    const inner = buildTar({ 'a/': text(''), './a/1.RAW.gz': gzipSync(first), [long]: bzip2(second) });
    const outer = buildZip({ README: text('Hello'), '__MACOSX/._x': first, KTLX_V06_MDM: first, 'x.tar': inner });
    const { files, warnings } = await unpackFile({ name: 'all.zip', bytes: outer });
    expect(files.map(({ name }) => name)).toEqual(['all.zip/x.tar/a/1.RAW.gz', `all.zip/x.tar/${long}`]);
    expect(files.every(({ bytes }) => bytes.buffer.byteLength === bytes.length)).toBe(true);
    expect(warnings).toEqual([]);
    expect(await readVolumes([outer])).toHaveLength(2);
  });

  it('reads one file packed with bzip2, in several streams too', async () => {
    const streams = join([bzip2(first.subarray(0, 7000)), bzip2(first.subarray(7000))]);
    expectSweeps((await readVolume(streams)).sweeps, volumes[0].sweeps);
  });

  it('joins the chunks of a volume', async () => {
    const chunks = buildNexradChunks(smallVolume(), { perRecord: 36 });
    expect((await readVolume(buildTar({ ...chunks }))).sweeps).toHaveLength(3);
  });

  it('passes over other Level III products with a warning, and names one where nothing else is there', async () => {
    const [velocity, relative] = [99, 56].map((product) => buildLevel3(SITE, smallSweep(), { product }));
    const { warnings } = await readVolume({ name: 'l3.tar', bytes: buildTar({ N0S: relative, N0U: velocity }) });
    expect(warnings).toEqual([expect.stringMatching(/^passed over l3.tar\/N0S: .*storm-relative/)]);
    await expect(readVolume(buildTar({ N0S: relative }))).rejects.toThrow(/^N0S: .*storm-relative/);
    await expect(readVolume(buildZip({ 'notes.txt': text('Hi') }))).rejects.toThrow(/no radar file/);
  });

  it('keeps the whole members of a cut-off tar', async () => {
    const found = await readVolumes([{ name: 'cut.tar', bytes: ARCHIVES.tar.subarray(0, -2000) }]);
    expect(found.map(({ warnings }) => warnings)).toEqual(Array(2).fill([expect.stringMatching(/^cut.tar: cut off/)]));
  });

  it('names a zip that has a password', async () => {
    const locked = Buffer.from(buildZip({ a: first }));
    locked[locked.indexOf('PK\x01\x02') + 8] |= 1;
    await expect(readVolume(locked)).rejects.toThrow(/password/);
  });
});

it('refuses bombs by name, in a process that stays under 300 MB', () => {
  const zeros = new Uint8Array(8 * MEBIBYTE);
  const zipOf = (size) => {
    const zip = Buffer.from(buildZip({ a: zeros, b: zeros.subarray(0, 1) }));
    zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
    return zip;
  };
  const claiming = Buffer.from(gzipSync(join([scans['day/0.RAW'], zeros])));
  const heading = text('SDUS53 KOUN 171200\r\r\nN0UTLX\r\r\n');
  const bombs = {
    'unpacked size.tar.gz': join([gzipSync(tarHeader('a', 2 ** 32)), ...Array(1000).fill(gzipSync(zeros))]),
    'unpacked size.bz2': join(Array(1000).fill(bzip2(zeros))),
    'unpacked size.zip': zipOf(2 ** 32 - 2),
    'unpacked size.tar': buildTar({ ...Array(500).fill(claiming) }),
    'larger than its zip says.zip': zipOf(1000),
    'files in an archive.tar.gz': gzipSync(join(Array(50_001).fill(tarHeader('a', 0)))),
    'archives within archives.tar': [1, 2, 3, 4].reduce((inner) => buildTar({ inner }), ARCHIVES.tar),
    'one NEXRAD record.nids': join([heading, ...Array(200).fill(deflateSync(zeros))]),
  };
  const folder = mkdtempSync(joinPath(tmpdir(), 'qvap-bombs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, bytes] of Object.entries(bombs)) writeFileSync(joinPath(folder, name), bytes);
  const script = `
    import { readFileSync } from 'node:fs';
    import { readVolume } from '${new URL('../../dist/core.js', import.meta.url)}';
    const errors = [];
    for (const name of process.argv.slice(1)) errors.push(await readVolume({ name, bytes: readFileSync(name) }).catch((error) => error));
    console.log(JSON.stringify({ errors, kilobytes: process.resourceUsage().maxRSS }));`;
  const names = Object.keys(bombs);
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script, ...names], { cwd: folder });
  const { errors, kilobytes } = JSON.parse(output);
  const refusal = (name) => ({
    file: expect.stringContaining(name),
    reason: expect.stringContaining(name.split('.')[0]),
  });
  expect(errors).toMatchObject(names.map(refusal));
  expect(kilobytes).toBeLessThan(300_000);
});
