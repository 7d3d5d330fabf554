import { launchBrowser } from '../support/chromium.js';
import { serve } from '../support/server.js';

export const SIZE = { width: 1280, height: 800 };

function rendererName() {
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) throw new Error('The browser has no WebGL 2 with this WEBGL_BACKEND.');
  return gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL);
}

export async function inBrowser(work) {
  const [browser, server] = await Promise.all([launchBrowser({ gpuCompositing: true }), serve('.')]);
  try {
    const renderer = await (await browser.newPage()).evaluate(rendererName);
    const isSoftware = /SwiftShader|llvmpipe/.test(renderer);
    console.log(`      Drawn by ${renderer}${isSoftware ? ', which is software rendering' : ''}.`);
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
