import { launchBrowser } from '../support/chromium.js';
import { serve } from '../support/server.js';

export const SIZE = { width: 1280, height: 800 };

export async function inBrowser(work) {
  const [browser, server] = await Promise.all([launchBrowser(), serve('.')]);
  try {
    await work(async () => {
      for (const context of browser.contexts()) await context.close();
      const page = await browser.newPage({ viewport: SIZE });
      // A frame that throws would leave `idle` waiting for good.
      page.on('pageerror', (error) => void page.close({ reason: error.message }));
      await page.goto(`${server.url}/test/browser/page.html?major=6`);
      await page.addStyleTag({
        content: `.map { position: absolute; width: ${SIZE.width}px; height: ${SIZE.height}px }`,
      });
      await page.waitForFunction(() => window.addMap);
      return page;
    }, server);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
