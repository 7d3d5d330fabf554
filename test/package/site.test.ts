// The static site of `npm run site`, served from a subfolder.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, emptyProject, run } from './consumer.js';
import { expectPlainViewer, host, usePages } from './pages.js';

const server = emptyProject();
const site = join(server, 'winds');
const { visit } = usePages();
let log;

beforeAll(() => void (log = run(process.execPath, ['scripts/site.mjs', site], ROOT)));
afterAll(() => rmSync(server, { recursive: true }));

const pagesIn = (folder, options) => readdirSync(folder, options).filter((name) => name.endsWith('.html'));

/** Those of `links` that lead to no file of the site, or to no heading in it. */
function broken(links, from) {
  return links.filter((link) => {
    const { protocol, pathname, hash } = new URL(link, `site:/winds/${from}`);
    if (protocol !== 'site:') return false;
    const path = join(server, decodeURIComponent(pathname));
    if (!path.startsWith(site) || !existsSync(path)) return true;
    return hash !== '' && !readFileSync(path, 'utf8').includes(`id="${decodeURIComponent(hash.slice(1))}"`);
  });
}

/** A tab that notes each request that fails or leaves the site. */
async function openSite() {
  const base = `${(await host(server)).url}/winds/`;
  const tab = await visit('about:blank');
  const strays = [];
  tab.on(
    'request',
    (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(base) || strays.push(request.url()),
  );
  tab.on('response', (response) => response.status() >= 400 && strays.push(response.url()));
  return { tab, base, strays };
}

test('it builds without a warning, and no page has a broken link', () => {
  expect(log).toMatch(/^The site is in [^\n]*\n$/);
  expect(broken(['absent.html', '/index.html', '#absent', 'index.html'], 'index.html')).toHaveLength(3);
  const pages = pagesIn(site, { recursive: true });
  expect(pages.length).toBeGreaterThan(100);
  const faults = pages.flatMap((page) => {
    const tags = readFileSync(join(site, page), 'utf8').matchAll(/<\w+(?: [^<>]*?)? (?:href|src)="([^"]*)"/g);
    const links = new Set([...tags].map(([, link]) => link));
    return broken([...links], page).map((link) => `${page}: ${link}`);
  });
  expect(faults).toEqual([]);
});

test('a visitor finds the manual, the reference and the examples, with no other server', async () => {
  const { tab, base, strays } = await openSite();
  await tab.setViewportSize({ width: 1280, height: 700 });
  await tab.goto(`${base}index.html`);
  await tab.locator('.site-menu').getByRole('link', { name: 'Shipping' }).click();
  await tab.getByRole('heading', { name: 'Content Security Policy' }).waitFor();

  await tab.getByRole('button', { name: 'Search' }).click();
  await tab.getByRole('combobox', { name: /Search/ }).fill('QvapLayer');
  await tab.locator('#tsd-search-results a[href$="QvapLayer.html"]').first().click();
  await tab.getByRole('heading', { name: 'Example' }).first().waitFor();

  await tab.getByRole('link', { name: 'Open the examples' }).click();
  await tab.waitForFunction(() => document.images.length && [...document.images].every((image) => image.naturalWidth));
  // Scripts make these links.
  const links = await tab.locator('a').evaluateAll((all) => all.map((link) => link.getAttribute('href')));
  expect(broken(links, 'examples/gallery.html')).toEqual([]);
  expect(links).toEqual(expect.arrayContaining([...pagesIn(join(site, 'examples')), '../index.html']));

  await tab.setViewportSize({ width: 800, height: 500 });
  const drawn = { index: '.qvap-badge', embed: '.qvap-badge', paper: '#figure-5 svg', terrain: '.qvap-mask' };
  for (const [name, selector] of Object.entries(drawn)) {
    await tab.goto(`${base}examples/${name}.html`);
    await tab.locator(selector).first().waitFor();
  }
  expect(strays).toEqual([]);
});

test('the standalone page works when it alone is copied, and opened from the disk', async () => {
  const copy = join(server, 'copy.html');
  cpSync(join(site, 'examples/standalone.html'), copy);
  await expectPlainViewer(await visit(pathToFileURL(copy).href));
});
