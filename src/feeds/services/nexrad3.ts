import { timeOf, type Feed } from '../feed.js';
import { nexrad } from './nexrad.js';

const KEY = /^\w{3}_(\w{3})_(\d{4}(_\d\d){5})$/;
/** Velocity and then reflectivity. A product's digit counts the tilts, which lie about a degree apart. */
const PRODUCTS = ['N0G', 'N1G', 'N2U', 'N3U', 'N0B', 'N1B', 'N2B', 'N3B'];
const AIRPORT_PRODUCTS = ['TV0', 'TV1', 'TV2', 'TZ0', 'TZ1', 'TZ2'];
/** Airport radars (TDWR) begin with T, and so does the NEXRAD at San Juan. */
const AIRPORT = /^T(?!JUA)/;

/** NEXRAD Level III, one product a file, with keys such as TLX_N0G_2026_06_12_14_55_12. */
export const nexrad3: Feed = {
  ...nexrad,
  bucket: 'https://unidata-nexrad-level3.s3.amazonaws.com',
  queries: (radar, { year, month, day, hour, minute }) =>
    (AIRPORT.test(radar) ? AIRPORT_PRODUCTS : PRODUCTS).map((product) => {
      const prefix = [radar.slice(1), product, year, month, day].join('_');
      return { prefix, after: [prefix, hour, minute].join('_') };
    }),
  describe(key) {
    const [, product, time] = KEY.exec(key) ?? [];
    if (!product) return undefined;
    const velocity = /[GUV]/.test(product);
    const elevations = [0.5 + Number(product.replace(/\D/g, ''))];
    return { time: timeOf(time), holds: { velocity, reflectivity: !velocity }, elevations };
  },
};
