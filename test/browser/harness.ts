import { resolve } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../support/chromium.js';
import { serve } from '../support/server.js';

export const MAJORS = [6, 5];

/** One browser and server for a test file. A page that logs an error or a WebGL warning fails its test. */
export function useBrowser() {
  const state = { browser: undefined, server: undefined, pages: [], kept: new Map(), problems: [] };
  beforeAll(async () => {
    [state.browser, state.server] = await Promise.all([launchBrowser(), serve(resolve(import.meta.dirname, '../..'))]);
  });
  afterEach(async () => {
    await Promise.all(state.pages.splice(0).map((page) => page.close()));
    await Promise.all([...state.kept.values()].map((page) => page.evaluate('removeMaps()')));
    expect(state.problems.splice(0)).toEqual([]);
  });
  afterAll(() => Promise.all([state.browser?.close(), state.server?.close()]));

  /** Opens page.html, whose script puts its helpers on `window`. */
  async function open(major = 6, options = {}) {
    const page = await state.browser.newPage({ viewport: { width: 640, height: 480 }, ...options });
    state.pages.push(page);
    page.on('pageerror', (error) => state.problems.push(error.message));
    page.on('console', (message) => {
      const text = message.text();
      const isProblem =
        message.type() === 'error' ? !text.includes('Failed to load resource') : /GL_INVALID|INVALID_/.test(text);
      if (isProblem) state.problems.push(text);
    });
    await page.goto(`${state.server.url}/test/browser/page.html?major=${major}`);
    await page.waitForFunction(() => window.addMap);
    return page;
  }

  /** The same page each time, with its maps removed. It is far cheaper than `open`, for tests that change nothing else. */
  async function reopen(major = 6) {
    if (!state.kept.has(major)) state.kept.set(major, await open(major).then(() => state.pages.pop()));
    await state.kept.get(major).evaluate('removeMaps()');
    return state.kept.get(major);
  }
  return {
    open,
    reopen,
    host: (path, body) => state.server.files.set(path, body),
    requests: () => state.server.requests,
  };
}

/** The pixels of the map in a global variable of the page. */
export async function pixelsOf(page, name = 'map') {
  const url = await page.evaluate((map) => window[map].getCanvas().toDataURL(), name);
  return PNG.sync.read(Buffer.from(url.split(',')[1], 'base64'));
}
