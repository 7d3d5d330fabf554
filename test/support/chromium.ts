import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** `CHROME_PATH`, else the headless Linux build from npm, which opens a page in half the time, else one on PATH. */
export async function findBrowser() {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  if (process.platform === 'linux' && process.arch === 'x64') {
    // This makes the npm build unpack its own copies of NSS and other libraries, which a slim Linux lacks.
    process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
    return (await import('@sparticuz/chromium')).default.executablePath();
  }
  const found = findProgram(NAMES, USUAL_PLACES);
  if (!found) throw new Error('The browser tests need Chrome or Chromium. Install one, or set CHROME_PATH.');
  return found;
}

/** The first of `names` that is on PATH, or else the first of `places` that exists. */
export function findProgram(names, places = []) {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return [...onPath, ...places].find((path) => existsSync(path));
}

/**
 * Headless, and unable to reach anything but loopback. WebGL 2 is in software unless `WEBGL_BACKEND` says otherwise.
 * A simulated GPU composes pages slowly, so only benchmarks, which want a visitor's pipeline, ask for `gpuCompositing`.
 */
export async function launchBrowser({ gpuCompositing = false } = {}) {
  return chromium.launch({
    executablePath: await findBrowser(),
    args: [
      `--use-angle=${process.env.WEBGL_BACKEND ?? 'swiftshader'}`,
      '--ignore-gpu-blocklist',
      '--enable-unsafe-swiftshader',
      '--disable-quic',
      ...(gpuCompositing ? [] : ['--disable-gpu-compositing']),
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}
