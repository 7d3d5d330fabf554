import { textAt } from '../bytes.js';

const WMO_HEADING = /^.{0,64}(SDUS|NXUS|NOUS)\d\d [A-Z]{4} \d{6}/s;
/** A product's code, the divider that starts its description, and the code again. */
const BARE_MESSAGE = /^\0([^\0]).{16}\xff\xff.{10}\0\1/s;

export function isLevel3(bytes: Uint8Array): boolean {
  return [WMO_HEADING, BARE_MESSAGE].some((pattern) => pattern.test(textAt(bytes, 0, 100)));
}
