import type { Terrain } from '../geo/terrain/terrain.js';
import { terrainFromTiles, type DemEncoding, type TileImage } from '../geo/terrain/tiles.js';
import { QvapError } from '../radar/errors.js';
import type { JobOptions } from '../radar/volume.js';
import { loadGeoTiffReader } from './decoders.js';
import { fetchFiles } from './download.js';
import { decodeTile } from './tile-image.js';

/** A raster-dem source, as MapLibre describes one. */
export interface TerrainTiles {
  /** URL templates with `{z}`, `{x}` and `{y}`. */
  tiles?: string[];
  /** A TileJSON, in place of `tiles`. */
  url?: string;
  /** Told from the colours when absent. */
  encoding?: DemEncoding;
  scheme?: 'xyz' | 'tms';
  minzoom?: number;
  maxzoom?: number;
  tileSize?: number;
}

/** Heights of the ground: a GeoTIFF's URL, `File` or bytes, or raster-dem tiles. */
export type TerrainInput = { geotiff: string | Blob | Uint8Array } | TerrainTiles;

const TILE_TIMEOUT_MS = 20_000;

/** URLs must be absolute. */
export async function openTerrain(input: TerrainInput, options: JobOptions = {}): Promise<Terrain> {
  if (!('geotiff' in input)) return openTiles(input.url ? await withTileJson(input, input.url, options) : input);
  const { geotiff } = input;
  const name = geotiff instanceof File ? geotiff.name : 'terrain';
  const [file] = await fetchFiles(
    [typeof geotiff === 'string' ? { url: geotiff } : { name, content: geotiff }],
    options,
  );
  return (await loadGeoTiffReader()).terrainFromGeoTiff(file.bytes, file.name);
}

/** As in MapLibre, what the user states goes before what the TileJSON does. */
async function withTileJson(input: TerrainTiles, url: string, options: JobOptions): Promise<TerrainTiles> {
  const [{ name, bytes }] = await fetchFiles([{ url }], options);
  try {
    const json = JSON.parse(new TextDecoder().decode(bytes)) as TerrainTiles & { tiles: string[] };
    const tiles = json.tiles.map((template) => new URL(template, url).href);
    return { ...json, tiles, ...Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)) };
  } catch {
    throw new QvapError('unknown-format', 'is not a TileJSON with a list of tiles', name);
  }
}

function openTiles({ tiles, encoding, scheme, minzoom = 0, maxzoom = 22, tileSize = 256 }: TerrainTiles): Terrain {
  // Making a URL absolute escapes its braces.
  const templates = [tiles ?? []].flat().map((template) => String(template).replace(/%7B(\w+)%7D/gi, '{$1}'));
  const isTemplate = (template: string): boolean =>
    URL.canParse(template) && ['{z}', '{x}', '{y}'].every((part) => template.includes(part));
  if (templates.length === 0 || !templates.every(isTemplate)) {
    refuse('needs a geotiff, the url of a TileJSON, or tiles with {z}, {x} and {y} in their URLs');
  }
  if (![undefined, 'terrarium', 'mapbox'].includes(encoding))
    refuse(`encoding must be terrarium or mapbox, not ${encoding}`);
  if (!(Number.isInteger(minzoom) && Number.isInteger(maxzoom) && minzoom >= 0 && minzoom <= Math.min(maxzoom, 22))) {
    refuse('minzoom and maxzoom must be whole numbers, in order');
  }
  if (!(tileSize >= 64 && tileSize <= 2048 && Number.isInteger(tileSize))) refuse('tileSize must be from 64 to 2048');
  const load = (z: number, x: number, y: number, signal?: AbortSignal): Promise<TileImage | undefined> => {
    const parts: Record<string, number | string> = { z, x, y: scheme === 'tms' ? 2 ** z - 1 - y : y, ratio: '' };
    const template = templates[(x + y) % templates.length];
    return fetchTile(
      template.replace(/{(z|x|y|ratio)}/g, (_, part: string) => String(parts[part])),
      signal,
    );
  };
  const name = `Terrain from ${new URL(templates[0]).host}`;
  return terrainFromTiles({ name, encoding, minzoom, maxzoom, tileSize, load });
}

async function fetchTile(url: string, signal?: AbortSignal): Promise<TileImage | undefined> {
  const timeout = AbortSignal.timeout(TILE_TIMEOUT_MS);
  const response = await fetch(url, { signal: signal ? AbortSignal.any([signal, timeout]) : timeout });
  if (response.status === 404 || response.status === 204) return undefined;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return decodeTile(await response.blob());
}

function refuse(reason: string): never {
  throw new QvapError('invalid-input', reason, 'terrain');
}
