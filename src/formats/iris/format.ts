// IRIS (Sigmet) RAW. Only what tells the format is in the first download.
import type { Format } from '../format.js';

/** A file begins with a `product_hdr`, and that with a `product_configuration`. These are their places and numbers. */
const MARKS = [
  [0, 27],
  [1, 0],
  [12, 26],
];

export const iris: Format = {
  recognises: (bytes) => MARKS.every(([at, byte]) => bytes[at] === byte),
  read: async ([{ bytes }], context) => [await (await import('./iris.js')).readIris(bytes, context)],
};
