import { wrap } from 'comlink';
import { addProtocol, type StyleSpecification } from 'maplibre-gl';
import dark from 'maplibre-qvap/styles/dark.json';
import light from 'maplibre-qvap/styles/light.json';
import type { Atlas } from './atlas.worker.js';
import { isDark } from './theme.js';

export const atlas = wrap<Atlas>(new Worker(new URL('./atlas.worker.ts', import.meta.url), { type: 'module' }));

addProtocol('atlas', async ({ url }) => {
  const [z, x, y] = url.split('/').slice(-3).map(Number);
  return { data: await atlas.tile(z, x, y) };
});

/** The package's style for the page's theme, with the offline atlas in place of its empty sources. */
export function basemap(): StyleSpecification {
  const style = (isDark() ? dark : light) as unknown as StyleSpecification;
  return {
    ...style,
    sources: { atlas: { type: 'vector', tiles: ['atlas://{z}/{x}/{y}'], maxzoom: 10 } },
    layers: style.layers.map((layer) =>
      'source' in layer ? { ...layer, source: 'atlas', 'source-layer': layer.source } : layer,
    ),
  };
}
