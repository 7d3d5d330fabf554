import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readVolume, readVolumes } from '../../src/core.js';
import { labelFile, sortIntoVolumes } from '../../src/formats/label.js';
import { buildIris } from '../support/iris-file.js';
import { buildOdim } from '../support/odim-file.js';
import { expectSweeps, NOON, smallVolume, SITE } from '../support/small-volume.js';

const OTHER = { ...SITE, name: 'Elsewhere', longitude: 13.5 };
const at = (minute, elevations, changes) => ({
  name: `${changes?.site?.name ?? SITE.name} ${minute}`,
  bytes: buildIris(smallVolume(elevations, { time: NOON + minute * 60_000, ...changes })),
});
const outline = ({ site, sweeps }) =>
  `${site.name} ${new Date(sweeps[0].time).getUTCMinutes()}: ${sweeps.map(({ elevation }) => Math.round(elevation))}`;

describe('sorting files into volumes', () => {
  const files = [
    at(0, [1, 2]),
    at(2, [4, 8]),
    at(6, [1, 2]),
    at(8, [4, 8]),
    at(0, [1, 2], { site: OTHER }),
    at(0, [1, 2]),
  ];

  it('goes by site and time, in any order, and counts a repeated file once', async () => {
    const property = fc.asyncProperty(fc.shuffledSubarray(files, { minLength: files.length }), async (shuffled) => {
      const outlines = (await readVolumes(shuffled)).map(outline).sort();
      expect(outlines).toEqual(['Elsewhere 0: 1,2', 'Testville 0: 1,2,4,8', 'Testville 6: 1,2,4,8']);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('sorts labels the same way', async () => {
    const labels = structuredClone(await Promise.all(files.map((file) => labelFile(file))));
    expect(sortIntoVolumes(labels).map((group) => group.map(({ file }) => file))).toEqual([
      ['Testville 0', 'Testville 0', 'Testville 2'],
      ['Testville 6', 'Testville 8'],
      ['Elsewhere 0'],
    ]);
  });

  it('sorts the same when steep sweeps are left out', async () => {
    expect((await readVolumes(files.slice(0, 4), { maxElevation: 2 })).map(outline)).toEqual([
      'Testville 0: 1,2',
      'Testville 6: 1,2',
    ]);
  });

  it('does not join scans across a long pause', async () => {
    expect(await readVolumes([at(0, [1]), at(9, [2])])).toHaveLength(2);
  });

  it('joins one file a quantity', async () => {
    const none = { velocity: undefined, reflectivity: undefined, spectrumWidth: undefined };
    const volumes = [NOON, NOON + 300_000].map((time) => smallVolume([0.5, 2], { time }));
    const parts = volumes.flatMap(({ site, sweeps }) =>
      Object.keys(none).map((field) => ({
        site,
        sweeps: sweeps.map((sweep) => ({ ...sweep, ...none, [field]: sweep[field] })),
      })),
    );
    const found = await readVolumes(await Promise.all(parts.toReversed().map((part) => buildOdim(part))));
    expect(found).toHaveLength(2);
    found.forEach(({ sweeps }, index) => expectSweeps(sweeps, volumes[index].sweeps));
  });

  it('reports bad files and reads the rest', async () => {
    const errors = [];
    const mixed = [{ name: 'empty', bytes: new Uint8Array() }, files[0], at(30, [1], { velocity: undefined })];
    expect(await readVolumes(mixed, { onError: ({ code, file }) => errors.push(`${file}: ${code}`) })).toHaveLength(1);
    expect(errors).toEqual(['empty: empty-file', 'Testville 30: no-velocity']);
    await expect(readVolumes(mixed)).rejects.toMatchObject({ file: 'empty' });
  });
});

describe('files given as one volume', () => {
  it('may come back to a low elevation', async () => {
    expect(outline(await readVolume([at(0, [1, 2, 3, 4]), at(2, [1]), at(3, [6])]))).toBe('Testville 0: 1,1,2,3,4,6');
  });

  it.each([
    ['times', at(6, [1, 2])],
    ['radars', at(0, [4], { site: OTHER })],
  ])('are refused when from different %s', async (what, second) => {
    const refusal = { code: 'mixed-volumes', message: expect.stringContaining(`different ${what}`) };
    await expect(readVolume([at(0, [1, 2]), second])).rejects.toMatchObject(refusal);
  });
});
