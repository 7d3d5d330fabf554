import { findBrowser } from './chromium.js';

/** The browser from npm unpacks itself on first use. Two workers doing so at once would run a half-written program. */
export async function setup() {
  await findBrowser();
}
