// IRIS (Sigmet) RAW. Only what tells the format is in the first download.
import type { Format } from '../format.js';
import { isIris } from './headers.js';

export const iris: Format = {
  recognises: isIris,
  read: async ([{ bytes }], context) => [await (await import('./iris.js')).readIris(bytes, context)],
};
