import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** `CHROME_PATH`, else the first on PATH, else the Linux build from npm. */
async function findBrowser() {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
  if (found) return found;
  // This makes the npm build unpack its own copies of NSS and other libraries, which a slim Linux lacks.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  return (await import('@sparticuz/chromium')).default.executablePath();
}

/** Headless, and unable to reach anything but loopback. WebGL 2 is in software unless `WEBGL_BACKEND` says otherwise. */
export async function launchBrowser() {
  return chromium.launch({
    executablePath: await findBrowser(),
    args: [
      `--use-angle=${process.env.WEBGL_BACKEND ?? 'swiftshader'}`,
      '--ignore-gpu-blocklist',
      '--enable-unsafe-swiftshader',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}
