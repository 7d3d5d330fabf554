import { expect, it } from 'vitest';
import { FEEDS } from '../../src/feeds/catalogue.js';
import { stampOf } from '../../src/feeds/feed.js';
import { volumesOf } from '../../src/feeds/volumes.js';

/** The volumes among European files written as "minute@elevations@quantities", in the same notation. */
function volumesAmong(kind, names) {
  const keys = names.map((name) => `2026/06/12/NO/nohur/${kind}/nohur@20260612T14${name}.h5`);
  const files = keys.map((key, index) => ({ key: names[index], ...FEEDS.europe.describe(key) }));
  return volumesOf(files, 5).map((volume) => volume.files.map(({ key }) => key).join(' '));
}

it.each([
  ['nexrad', 'KTLX', '2026/06/12/KTLX/KTLX20260612_145512_V06', 12],
  ['nexrad3', 'KTLX', 'TLX_N0G_2026_06_12_14_55_12', 12],
  ['nexrad3', 'TSTL', 'STL_TV0_2026_06_12_14_55_12', 12],
  ['finland', 'fianj', '2026/06/12/fianj/202606121455_fianj_PVOL.h5', 0],
  ['europe', 'nohur', '2026/06/12/NO/nohur/PVOL/nohur@20260612T1455@-0.2_1.0@VRADH.h5', 0],
  ['europe', 'deess', '2026/06/12/DE/deess/SCAN/deess@20260612T1455@1.5@VRADH.h5', 0],
])('%s lists and dates the keys of %s', (name, radar, key, second) => {
  const isListed = (minute) =>
    FEEDS[name]
      .queries(radar, stampOf(Date.UTC(2026, 5, 12, 14, minute)))
      .some(({ prefix, after }) => key.startsWith(prefix) && key > after);
  expect([isListed(55), isListed(56)]).toEqual([true, false]);
  expect(FEEDS[name].describe(key).time).toBe(Date.UTC(2026, 5, 12, 14, 55, second));
});

it('pairs velocity with reflectivity of an earlier minute, and takes no other quantity', () => {
  const names = ['50@0.5_1.0@DBZH', '50@0.5_1.0@ZDR', '51@0.5_1.0@VRADH', '51@0.5_1.0@WRADH', '55@0.5_1.0@DBZH'];
  expect(volumesAmong('PVOL', names)).toEqual(['51@0.5_1.0@VRADH 50@0.5_1.0@DBZH']);
});

it('takes no second copy of a quantity, and no file of steep sweeps only', () => {
  const names = [
    '50@0.5_8.0@DBZH_TH_VRADH',
    '50@0.5_8.0@DBZH',
    '50@0.5_8.0@VRADH',
    '50@9.0_25.0@DBZH_VRADH',
    '50@0.8@VRADH',
  ];
  expect(volumesAmong('PVOL', names)).toEqual(['50@0.5_8.0@DBZH_TH_VRADH 50@0.8@VRADH']);
});

it('cuts single sweeps into the same volumes wherever the listing starts, and whichever is late', () => {
  const names = ['30@2.5', '31@1.5', '32@0.5', '33@8.0', '35@2.5', '36@1.5', '37@0.5', '40@2.5'].map(
    (name) => `${name}@VRADH`,
  );
  for (const missing of [-1, 0, 4]) {
    const last = volumesAmong(
      'SCAN',
      names.filter((_, index) => index !== missing),
    ).slice(1);
    expect(last).toEqual([names.slice(missing === 4 ? 5 : 4, 7).join(' '), names[7]]);
  }
});

it('keeps a cycle of ten minutes in one volume', () => {
  const names = ['30@0.5', '36@1.5', '40@0.5', '46@1.5'].map((name) => `${name}@VRADH`);
  expect(volumesAmong('SCAN', names)).toEqual([names.slice(0, 2).join(' '), names.slice(2).join(' ')]);
});
