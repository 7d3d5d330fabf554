import { dayFolder, timeOf, type Feed } from '../feed.js';

/** Beside the volumes lie model data (`_MDM`) and hourly archives (`.tar`). */
const KEY = /^[\d/]+\w{4}\/\w{4}(\d{8}_\d{6})(_V\d\d)?(\.gz)?$/;

/** NEXRAD Level II, with keys such as 2026/06/12/KTLX/KTLX20260612_145512_V06. */
export const nexrad: Feed = {
  bucket: 'https://unidata-nexrad-level2.s3.amazonaws.com',
  credit: { text: 'NOAA NEXRAD', url: 'https://registry.opendata.aws/noaa-nexrad/' },
  names: { pattern: /^[A-Z\d]{4}$/, example: 'KTLX' },
  queries(radar, from) {
    const prefix = `${dayFolder(from)}${radar}/`;
    return [{ prefix, after: `${prefix}${radar}${from.year}${from.month}${from.day}_${from.hour}${from.minute}` }];
  },
  describe(key) {
    const match = KEY.exec(key);
    return match ? { time: timeOf(match[1]) } : undefined;
  },
};
