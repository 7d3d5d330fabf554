// Takes the README's pictures and the gallery's thumbnails from the examples, which open on simulated data.
// Usage, after `npm run build`: node docs/images/make.mjs [SCENE...]
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createServer } from 'vite';

const root = resolve(import.meta.dirname, '../../examples');
const VIEWPORT = { width: 1360, height: 828 };
const THUMBNAIL_WIDTH = 560;
/** Each becomes its page's thumbnail, unless it names another `page`. A `picture` is for the README. */
const SCENES = {
  index: { picture: 'winds', colorScheme: 'dark', prepare: (page) => page.mouse.move(880, 300) },
  storm: { page: 'index', picture: 'storm', prepare: analyseCyclone },
  network: { picture: 'network', colorScheme: 'dark' },
  compare: { picture: 'compare', ready: '#profile .dot' },
  terrain: { picture: 'terrain', ready: '.qvap-mask' },
  loop: { colorScheme: 'dark' },
  live: { ready: '#follow' },
  paper: { ready: '#figure-2 svg' },
  embed: {},
};

async function analyseCyclone(page) {
  await page.getByRole('button', { name: 'cyclone' }).click();
  await page.getByRole('button', { name: 'Use the analysis' }).first().waitFor();
  await page.getByLabel('Field below').selectOption('vorticity');
  await page.getByLabel('Symbol').selectOption('barbs');
  await page.getByLabel('Units').selectOption('kt');
  await page.getByLabel('Masks').uncheck();
  await page.getByLabel('Wind profile').check();
}

/** Tiles and winds arrive in their own time, so this waits until the page stops changing. */
async function settled(page) {
  for (let before, same = 0; same < 2;) {
    await page.waitForSelector('.toast[role=status]', { state: 'hidden' });
    await page.waitForTimeout(2000);
    const now = await page.screenshot();
    same = before?.equals(now) ? same + 1 : 0;
    before = now;
  }
}

async function thumbnail(page) {
  const png = await page.locator('#stage, #map').first().screenshot();
  const url = await page.evaluate(
    async ([base64, resizeWidth]) => {
      const blob = await (await fetch(`data:image/png;base64,${base64}`)).blob();
      const bitmap = await createImageBitmap(blob, { resizeWidth, resizeQuality: 'high' });
      const canvas = Object.assign(document.createElement('canvas'), { width: bitmap.width, height: bitmap.height });
      canvas.getContext('2d').drawImage(bitmap, 0, 0);
      return canvas.toDataURL('image/jpeg', 0.8);
    },
    [png.toString('base64'), THUMBNAIL_WIDTH],
  );
  return Buffer.from(url.split(',')[1], 'base64');
}

const vite = await (await createServer({ root, server: { port: 0, watch: null } })).listen();
const { launchBrowser } = await vite.ssrLoadModule(resolve(root, '../test/support/chromium.ts'));
const browser = await launchBrowser();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES)) {
    const {
      page: file = name,
      picture,
      ready = '.radars, body > #map .qvap-badge',
      colorScheme,
      prepare,
    } = SCENES[name];
    const page = await browser.newPage({
      viewport: VIEWPORT,
      deviceScaleFactor: picture ? 1.25 : 1,
      colorScheme,
      reducedMotion: 'reduce',
    });
    page.setDefaultTimeout(180_000);
    await page.goto(`${vite.resolvedUrls.local[0]}${file}.html`);
    await page.waitForSelector(ready);
    await prepare?.(page);
    await settled(page);
    if (picture) await page.screenshot({ path: resolve(import.meta.dirname, `${picture}.jpg`), quality: 84 });
    if (file === name) writeFileSync(resolve(root, `thumbnails/${name}.jpg`), await thumbnail(page));
    await page.close();
  }
} finally {
  await Promise.all([browser.close(), vite.close()]);
}
