// Builds the static site: the manual and the API reference, the examples, and a viewer in one file.
// Usage, after a build: node scripts/site.mjs [FOLDER], where FOLDER is site/, which is replaced, or a new folder.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { buildManual } from './site/manual.mjs';
import { selfContained } from './site/self-contained.mjs';

const folder = resolve(process.argv[2] ?? 'site');

if (!process.argv[2]) rmSync(folder, { recursive: true, force: true });
mkdirSync(folder); // Refuses a folder that exists, which TypeDoc would empty.

await buildManual(folder);
// Vite follows this setting, and the examples link to the manual only in production.
process.env.NODE_ENV = 'production';
await build({
  root: 'examples',
  logLevel: 'warn',
  build: {
    outDir: join(folder, 'examples'),
    emptyOutDir: true,
    chunkSizeWarningLimit: Infinity,
    reportCompressedSize: false,
    // Publishing the simulated network takes most of the build, as it should.
    rolldownOptions: { checks: { pluginTimings: false } },
  },
});
writeFileSync(join(folder, 'examples/standalone.html'), await selfContained('examples/plain/winds.html'));
console.log(`The site is in ${folder}. Copy it to any folder of any web server.`);
