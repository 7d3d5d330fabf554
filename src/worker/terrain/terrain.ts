// Opens the terrain that a source is given. This part loads on demand.
import type { Terrain } from '../../geo/terrain/terrain.js';
import { terrainFromTiles, type TileImage } from '../../geo/terrain/tiles.js';
import { QvapError } from '../../radar/errors.js';
import type { JobOptions } from '../../radar/volume.js';
import type { Download, DownloadOptions } from '../network/download.js';
import { bytesOf } from '../network/files.js';
import { hasCustomProtocol } from '../network/urls.js';
import type { TerrainInput, TerrainTiles } from '../protocol.js';
import { decodeTile } from './tile-image.js';

/** URLs must be absolute. */
export async function openTerrain(input: TerrainInput, download: Download, job: JobOptions = {}): Promise<Terrain> {
  const { signal, onProgress } = job;
  if (!('geotiff' in input)) {
    return openTiles(input.url ? await withTileJson(input, input.url, download, signal) : input, download);
  }
  const { geotiff } = input;
  const name = geotiff instanceof File ? geotiff.name : 'terrain';
  const onChunk: DownloadOptions['onChunk'] = (_, received, expected) => {
    if (expected > 0) onProgress?.({ stage: 'download', fraction: Math.min(1, received / expected) });
  };
  const posted = typeof geotiff === 'string' ? { url: geotiff } : { name, content: geotiff };
  const [file, { terrainFromGeoTiff }] = await Promise.all([
    bytesOf(posted, download, { signal, onChunk, isFixed: true }),
    import('../../geo/terrain/geotiff.js'),
  ]);
  return terrainFromGeoTiff(file.bytes, file.name);
}

/** As in MapLibre, what the user states goes before what the TileJSON does. */
async function withTileJson(
  input: TerrainTiles,
  url: string,
  download: Download,
  signal?: AbortSignal,
): Promise<TerrainTiles> {
  const { name, bytes } = await download(url, { signal, kind: 'json', isFixed: true });
  try {
    const json = JSON.parse(new TextDecoder().decode(bytes)) as TerrainTiles & { tiles: string[] };
    const tiles = json.tiles.map((template) => (hasCustomProtocol(template) ? template : new URL(template, url).href));
    return { ...json, tiles, ...Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)) };
  } catch {
    throw new QvapError('unknown-format', 'is not a TileJSON with a list of tiles', name);
  }
}

function openTiles(
  { tiles, encoding, scheme, minzoom = 0, maxzoom = 22, tileSize = 256 }: TerrainTiles,
  download: Download,
): Terrain {
  // Making a URL absolute escapes its braces.
  const templates = [tiles ?? []].flat().map((template) => String(template).replace(/%7B(\w+)%7D/gi, '{$1}'));
  const isTemplate = (template: string): boolean =>
    (hasCustomProtocol(template) || URL.canParse(template)) &&
    ['{z}', '{x}', '{y}'].every((part) => template.includes(part));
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
      download,
      signal,
    );
  };
  const name = `Terrain from ${hasCustomProtocol(templates[0]) ? templates[0].split(':')[0] : new URL(templates[0]).host}`;
  return terrainFromTiles({ name, encoding, minzoom, maxzoom, tileSize, load });
}

async function fetchTile(url: string, download: Download, signal?: AbortSignal): Promise<TileImage | undefined> {
  try {
    const { bytes, image } = await download(url, { signal, kind: 'tile', isFixed: true });
    if (image) return await decodeTile(image);
    return bytes.length > 0 ? await decodeTile(new Blob([bytes as Uint8Array<ArrayBuffer>])) : undefined;
  } catch (error) {
    if (!(error instanceof QvapError)) throw error;
    if (error.status === 404) return undefined;
    throw error.cause ?? new Error(error.reason); // The cause of a stall is a `TimeoutError`, and those are counted.
  }
}

function refuse(reason: string): never {
  throw new QvapError('invalid-input', reason, 'terrain');
}
