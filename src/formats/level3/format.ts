// NEXRAD and TDWR Level III. Only what tells the format is in the first download.
import { textAt } from '../bytes.js';
import type { Format } from '../format.js';

const WMO_HEADING = /^.{0,64}(SDUS|NXUS|NOUS)\d\d [A-Z]{4} \d{6}/s;
/** A product's code, the divider that starts its description, and the code again. */
const BARE_MESSAGE = /^\0([^\0]).{16}\xff\xff.{10}\0\1/s;

export const level3: Format = {
  recognises: (bytes) => [WMO_HEADING, BARE_MESSAGE].some((pattern) => pattern.test(textAt(bytes, 0, 100))),
  vet: async (bytes) => void (await import('./level3.js')).openProduct(bytes),
  read: async ([{ bytes }], context) => [(await import('./level3.js')).readLevel3(bytes, context)],
};
