import { dayFolder, timeOf, type Feed } from '../feed.js';

const KEY = /^[\d/]+\w+\/(\d{12})_\w+_PVOL\.h5$/;

/** Finland's volumes, with keys such as 2026/06/12/fianj/202606121455_fianj_PVOL.h5. */
export const finland: Feed = {
  bucket: 'https://fmi-opendata-radar-volume-hdf5.s3.eu-west-1.amazonaws.com',
  credit: { text: 'Finnish Meteorological Institute (CC BY 4.0)', url: 'https://en.ilmatieteenlaitos.fi/open-data' },
  names: { pattern: /^fi[a-z]{3}$/, example: 'fianj' },
  queries(radar, from) {
    const prefix = `${dayFolder(from)}${radar}/`;
    return [{ prefix, after: `${prefix}${from.year}${from.month}${from.day}${from.hour}${from.minute}` }];
  },
  describe(key) {
    const match = KEY.exec(key);
    return match ? { time: timeOf(match[1]) } : undefined;
  },
};
