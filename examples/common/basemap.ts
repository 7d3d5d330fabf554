// The map under the winds: an offline atlas, and a street map from the network for those who ask for it.
import { wrap } from 'comlink';
import { addProtocol, type LayerSpecification, type StyleSpecification } from 'maplibre-gl';
import dark from 'maplibre-qvap/styles/dark.json';
import light from 'maplibre-qvap/styles/light.json';
import type { Atlas } from './atlas.worker.js';
import { checkbox } from './fields.js';
import { isDark, onThemeChange } from './theme.js';

export const atlas = wrap<Atlas>(new Worker(new URL('./atlas.worker.ts', import.meta.url), { type: 'module' }));

addProtocol('atlas', async ({ url }) => {
  const [z, x, y] = url.split('/').slice(-3).map(Number);
  return { data: await atlas.tile(z, x, y) };
});

const ATLAS_CREDIT = 'Natural Earth, <a href="https://www.geonames.org/">GeoNames</a> (CC BY)';
const STREETS_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
/** `?basemap=` in the page's address names another server. */
const STREETS = new URLSearchParams(location.search).get('basemap') ?? 'https://tile.openstreetmap.org/{z}/{x}/{y}.png';

const COLORS = {
  light: { water: '#d5e2ec', province: '#bdb7c2', town: '#66717f', halo: '#f7f6f2' },
  dark: { water: '#0c131d', province: '#4d5668', town: '#97a3b5', halo: '#1f2733' },
};

const listeners = new Set<() => void>();
const isOnline = (): boolean => sessionStorage.getItem('basemap') === 'online';

/** The package's style for the page's theme, with the atlas in place of its empty sources. Its top layer has the names. */
export function basemap(): StyleSpecification {
  const style = isDark() ? dark : light;
  const { water, province, town, halo } = COLORS[isDark() ? 'dark' : 'light'];
  const fromAtlas = (name: string): { source: string; 'source-layer': string } => ({
    source: 'atlas',
    'source-layer': name,
  });
  const [sea, land, ...lines] = (style.layers as LayerSpecification[]).map((layer) =>
    'source' in layer ? { ...layer, ...fromAtlas(layer.source) } : layer,
  );
  const layers: LayerSpecification[] = [
    sea,
    land,
    { id: 'lakes', type: 'fill', ...fromAtlas('lakes'), paint: { 'fill-color': water } },
    { id: 'provinces', type: 'line', ...fromAtlas('provinces'), paint: { 'line-color': province } },
    ...lines,
  ];
  const sources: StyleSpecification['sources'] = {
    atlas: { type: 'vector', tiles: ['atlas://{z}/{x}/{y}'], maxzoom: 10, attribution: ATLAS_CREDIT },
  };
  if (isOnline()) {
    sources.streets = { type: 'raster', tiles: [STREETS], tileSize: 256, maxzoom: 19, attribution: STREETS_CREDIT };
    const paint = { 'raster-saturation': -0.6, 'raster-brightness-max': isDark() ? 0.4 : 1 };
    layers.push({ id: 'streets', type: 'raster', source: 'streets', paint });
  }
  layers.push({
    id: 'towns',
    type: 'symbol',
    ...fromAtlas('towns'),
    minzoom: 4,
    layout: {
      visibility: isOnline() ? 'none' : 'visible',
      // The bullet stands on the town, and gives way together with its name.
      'text-field': '• {name}',
      'text-anchor': 'left',
      'text-offset': [-0.25, 0],
      'text-max-width': 20,
      // A style without `glyphs` takes its fonts from the browser.
      'text-font': ['Inter', 'system-ui', 'sans-serif'],
      'text-size': 11,
      'text-padding': 4,
      'symbol-sort-key': ['get', 'rank'],
    },
    paint: { 'text-color': town, 'text-halo-color': halo, 'text-halo-width': 1.2 },
  });
  return { ...style, sources, layers };
}

export function onBasemapChange(listener: () => void): void {
  listeners.add(listener);
  onThemeChange(listener);
}

/** Nothing leaves this device until it is ticked. */
export function basemapSwitch(): HTMLElement {
  return checkbox('Street map (online)', isOnline(), (isOn) => {
    sessionStorage.setItem('basemap', isOn ? 'online' : 'offline');
    for (const listener of listeners) listener();
  });
}
