import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { bundleWithParts } from '../../scripts/on-demand.mjs';
import { useBrowser } from './harness.js';

const { open, host } = useBrowser();

test("under a script tag, the page's own code loads a part, whose errors are the page's QvapError", async () => {
  const scripts = new Map();
  const bundle = async (options) => {
    const { outputFiles } = await build({ ...options, bundle: true, write: false });
    scripts.set(`/by-tag/${options.outfile.replace('dist/', '')}`, outputFiles[0].text);
  };
  const contents = `
    export { bundledDecoder } from '../worker/on-demand/decoder-source.script.js';
    export { QvapError } from './errors.js';
    export const limits = () => import('./limits.js');`;
  await bundleWithParts(bundle, 'src/worker/on-demand/decoder-source.script.ts', {
    stdin: { contents, resolveDir: 'src/radar', sourcefile: 'page.js' },
    outfile: 'dist/page.js',
    globalName: 'byTag',
  });
  host('/by-tag/page.js', scripts.get('/by-tag/page.js'));
  const page = await open();
  await page.addScriptTag({ url: '/by-tag/page.js' });
  const overLimit = `byTag.limits().then((part) => part.checkLimit('rays', 1e9))
    .catch((error) => [error instanceof byTag.QvapError, error.code])`;

  expect(await page.evaluate(overLimit)).toEqual([true, 'worker']);
  host('/by-tag/decoders/radar-limits.js', scripts.get('/by-tag/decoders/radar-limits.js'));
  expect(await page.evaluate(overLimit)).toEqual([true, 'over-limit']);
});
