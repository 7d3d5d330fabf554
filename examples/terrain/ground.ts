// Where the heights come from, and the style that shows them.
import { wrap } from 'comlink';
import { addProtocol, type LayerSpecification, type StyleSpecification } from 'maplibre-gl';
import type { TerrainInput } from 'maplibre-qvap';
import { atlas, basemap } from '../common/basemap.js';
import { isDark } from '../common/theme.js';
import type { Dem } from './dem.worker.js';

export interface Ground {
  name: string;
  isSimulated?: boolean;
  /** For the radars' blockage. */
  terrain: TerrainInput;
  /** For the map. */
  dem: { tiles: string[]; maxzoom: number; attribution?: string };
}

const SIMULATED_BOUNDS = [-126.4, 47.1, -119.9, 50.7];
const dem = wrap<Dem>(new Worker(new URL('./dem.worker.ts', import.meta.url), { type: 'module' }));
let opened = 0;

addProtocol('geotiff', async ({ url }) => {
  const [z, x, y] = url.split('/').slice(-3).map(Number);
  return { data: await dem.tile(z, x, y) };
});

export async function groundFromFile(geotiff: File): Promise<Ground> {
  await dem.open(geotiff);
  // A new URL makes MapLibre forget the tiles of the file before.
  return {
    name: geotiff.name,
    terrain: { geotiff },
    dem: { tiles: [`geotiff://${++opened}/{z}/{x}/{y}`], maxzoom: 10 },
  };
}

export async function simulatedGround(): Promise<Ground> {
  const file = await dem.simulatedGround(await atlas.shores(SIMULATED_BOUNDS), SIMULATED_BOUNDS);
  return { ...(await groundFromFile(file)), isSimulated: true };
}

/** `?dem=` in the page's address names another server. */
export function publicGround(): Ground {
  const query = new URLSearchParams(location.search);
  const tiles = [query.get('dem') ?? 'https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png'];
  return {
    name: 'Mapzen Terrain Tiles',
    terrain: { tiles, encoding: 'terrarium', maxzoom: 12 },
    dem: { tiles, maxzoom: 12, attribution: 'Terrain: Mapzen and its sources' },
  };
}

export function styleWith(ground: Ground | undefined, exaggeration: number): StyleSpecification {
  const style = basemap();
  if (!ground) return style;
  const heights = { type: 'raster-dem', encoding: 'terrarium', tileSize: 256, ...ground.dem } as const;
  // MapLibre draws terrain and shading best from a source each.
  const sources: StyleSpecification['sources'] = { ...style.sources, heights, shading: heights };
  const layers: LayerSpecification[] = [...style.layers];
  const [shadow, light] = isDark() ? ['#05080d', '#6b7d96'] : ['#6f7468', '#ffffff'];
  const paint = {
    'hillshade-shadow-color': shadow,
    'hillshade-highlight-color': light,
    'hillshade-exaggeration': 0.5,
  };
  // Under the names of towns.
  layers.splice(-1, 0, ...(sources.streets ? [] : [tint()]), {
    id: 'shading',
    type: 'hillshade',
    source: 'shading',
    paint,
  });
  return { ...style, sources, layers, terrain: { source: 'heights', exaggeration } };
}

/** Quiet colours by height, which leave the strong ones to the winds. */
function tint(): LayerSpecification {
  const [low, middle, high] = isDark() ? ['#26323c', '#3a4654', '#7d8a9c'] : ['#e3e8d8', '#d6cdb8', '#ffffff'];
  const stops = [0, `${low}00`, 150, low, 900, middle, 2000, high];
  const paint = { 'color-relief-color': ['interpolate', ['linear'], ['elevation'], ...stops] };
  return { id: 'tint', type: 'color-relief', source: 'shading', paint } as LayerSpecification;
}
