import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vite';
import { towns } from './common/towns-plugin.js';
import { simulatedNetwork } from './network/plugin.js';

const pages = readdirSync(import.meta.dirname).filter((name) => name.endsWith('.html'));

export default defineConfig({
  appType: 'mpa',
  base: './',
  plugins: [simulatedNetwork(), towns()],
  worker: { plugins: () => [towns()] },
  server: { host: '127.0.0.1' },
  optimizeDeps: {
    // Only workers import these, which Vite would find late, and then reload the page.
    include: ['@maplibre/geojson-vt', '@maplibre/vt-pbf', 'comlink', 'geotiff', 'topojson-client'],
    exclude: ['h5wasm'],
  },
  build: { rolldownOptions: { input: pages.map((name) => resolve(import.meta.dirname, name)) } },
});
