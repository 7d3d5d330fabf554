import { dayFolder, timeOf, type Feed } from '../feed.js';

const KEY = /^[\d/]+\w+\/\w+\/(PVOL|SCAN)\/\w+@(\d{8}T\d{4})@([-\d._]+)@(\w+)\.(?:h5|hdf5?)$/;

/** EUMETNET Open Radar Data, with keys such as 2026/06/12/NO/nohur/PVOL/nohur@20260612T1456@0.5_1.0_1.5@VRADH.h5. */
export const europe: Feed = {
  bucket: 'https://s3.waw3-1.cloudferro.com/openradar-24h',
  credit: { text: 'EUMETNET Open Radar Data and its national weather services', url: 'https://www.eumetnet.eu/' },
  names: { pattern: /^[a-z]{2}[a-z\d]{3}$/, example: 'nohur' },
  queries: (radar, from) =>
    ['PVOL', 'SCAN'].map((kind) => {
      const prefix = `${dayFolder(from)}${radar.slice(0, 2).toUpperCase()}/${radar}/${kind}/`;
      return { prefix, after: `${prefix}${radar}@${from.year}${from.month}${from.day}T${from.hour}${from.minute}` };
    }),
  describe(key) {
    const [, kind, time, elevations, quantities] = KEY.exec(key) ?? [];
    if (!kind) return undefined;
    const has = (pattern: RegExp): boolean => quantities.split('_').some((quantity) => pattern.test(quantity));
    return {
      time: timeOf(time),
      holds: { velocity: has(/^VRADD?[HV]?$/), reflectivity: has(/^DBZH?$/) },
      elevations: elevations.split('_').map(Number),
      hasOwnTime: kind === 'SCAN',
    };
  },
};
