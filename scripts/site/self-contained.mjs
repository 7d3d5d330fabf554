// Puts the libraries that a plain page names into the page itself, so that it needs no other file and no server.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licenceNotices } from '../licences.mjs';

const MODULES = {
  // MapLibre 5 has its worker inside, where 6 needs a file for it.
  'maplibre-gl':
    "import maplibre from 'maplibre-gl-5'; export const { Map, NavigationControl, ScaleControl } = maplibre;",
  'maplibre-qvap': "export * from './dist/index.js';",
};

const dataUrl = (type, bytes) => `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;

export async function selfContained(path) {
  const imports = {};
  for (const [name, contents] of Object.entries(MODULES)) {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: '.' },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    imports[name] = dataUrl('text/javascript', outputFiles[0].contents);
  }
  const css = dataUrl('text/css', readFileSync('node_modules/maplibre-gl-5/dist/maplibre-gl.css'));
  const licences = [
    readFileSync('LICENSE', 'utf8'),
    licenceNotices(['node_modules/maplibre-gl-5']),
    readFileSync('dist/THIRD-PARTY-LICENCES.txt', 'utf8'),
  ];
  return readFileSync(path, 'utf8')
    .replace(
      /<!--[^]*?-->/,
      '<!-- This file holds MapLibre and maplibre-qvap. Copy it anywhere, and edit its last script. -->',
    )
    .replace(/href="[^"]*maplibre-gl\.css"/, `href="${css}"`)
    .replace(/(?<=<script type="importmap">)[^<]*/, JSON.stringify({ imports }))
    .concat(`<!--\n${licences.join('\n\n').replace(/--!?>/g, '')}-->\n`);
}
