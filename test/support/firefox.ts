import { spawn } from 'node:child_process';
import { once } from 'node:events';
import puppeteer from 'puppeteer-core';
import { findProgram } from './chromium.js';

const USUAL_PLACES = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
];
const executablePath = process.env.FIREFOX_PATH ?? findProgram(['firefox-esr', 'firefox'], USUAL_PLACES);
const xvfb = findProgram(['Xvfb']);
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

/** Why Firefox cannot be tested on this machine, if it cannot. */
export function firefoxObstacle() {
  if (!executablePath) return 'Firefox is not installed. Install it, or set FIREFOX_PATH.';
  if (!xvfb && !hasDisplay) return 'Firefox needs a display for WebGL. Install Xvfb.';
}

async function startDisplay() {
  const server = spawn(xvfb, ['-displayfd', '1', '-screen', '0', '1024x768x24', '-nolisten', 'tcp']);
  const failed = once(server, 'exit').then(() => Promise.reject(new Error('Xvfb did not start')));
  const [number] = await Promise.race([once(server.stdout, 'data'), failed]);
  return { env: { DISPLAY: `:${Number(number)}` }, stop: () => server.kill() };
}

/** In a window, since headless Firefox has no WebGL, and unable to look up any host. */
export async function launchFirefox() {
  const display = xvfb && (await startDisplay());
  try {
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath,
      headless: false,
      timeout: 120_000,
      env: { ...process.env, ...display?.env },
      extraPrefsFirefox: { 'webgl.force-enabled': true, 'network.dns.disabled': true },
    });
    return { browser, close: () => browser.close().finally(() => display?.stop()) };
  } catch (error) {
    display?.stop();
    throw error;
  }
}
