// Terrain from raster-dem tiles, wherever they come from.
import { radians, wrap180 } from '../../radar/angles.js';
import { messageOf } from '../../radar/errors.js';
import { EQUATOR, webMercator } from './projections.js';
import { blockMemo, sampler, type Block, type Sampler } from './raster.js';
import { heightOrNaN, type Places, type Terrain } from './terrain.js';

export type DemEncoding = 'terrarium' | 'mapbox';

/** A square picture, four bytes a pixel. */
export interface TileImage {
  size: number;
  rgba: Uint8Array | Uint8ClampedArray;
}

export interface TileSource {
  name: string;
  /** Told from each pixel when absent. */
  encoding?: DemEncoding;
  minzoom: number;
  maxzoom: number;
  tileSize: number;
  /** Gives nothing where the source has no tile, and throws when it fails. */
  load(z: number, x: number, y: number, signal?: AbortSignal): Promise<TileImage | undefined>;
}

/** For one ring of ground around a radar. */
const MOST_TILES = 36;
const REQUESTS_AT_ONCE = 6;
/** After so many in one ring the source is taken to be down. Other failures are quick, and may be one tile's alone. */
const MOST_TIMEOUTS = 6;
const NO_TILE = new Float32Array(0);

export function terrainFromTiles(source: TileSource): Terrain {
  const recall = blockMemo();
  return {
    name: source.name,
    async heightsAt(places, { signal }) {
      const { zoom, blocks, sample } = chooseZoom(source, places);
      if (blocks.length > MOST_TILES) {
        const problem = `its least zoom, ${zoom}, needs more than ${MOST_TILES} tiles at once`;
        return { heights: new Float32Array(places.longitudes.length).fill(NaN), problem };
      }
      const failures: string[] = [];
      let timeouts = 0;
      // As in MapLibre, an absent tile takes its quarter of its parent.
      const tile = (z: number, x: number, y: number): Promise<Float32Array> =>
        recall(`${z} ${x} ${y}`, async () => {
          signal?.throwIfAborted();
          if (timeouts >= MOST_TIMEOUTS) throw new Error(failures[0]);
          const image = await source.load(z, x, y, signal);
          if (image) return resized(decode(image, source.encoding), image.size, source.tileSize);
          return z > source.minzoom ? quarterOf(await tile(z - 1, x >> 1, y >> 1), x & 1, y & 1) : NO_TILE;
        });
      const read = async ({ left, top, width }: Block): Promise<Float32Array> => {
        try {
          return await tile(zoom, left / width, top / width);
        } catch (error) {
          signal?.throwIfAborted();
          if (error instanceof DOMException && error.name === 'TimeoutError') timeouts++;
          failures.push(messageOf(error));
          return NO_TILE;
        }
      };
      const heights = await sample(read, REQUESTS_AT_ONCE, signal);
      return { heights, problem: failures.length > 0 ? `tiles failed: ${failures[0]}` : undefined };
    },
  };
}

/** The first zoom whose pixels are as close as the places, or the last that keeps to `MOST_TILES`. */
function chooseZoom({ tileSize, minzoom, maxzoom }: TileSource, places: Places): Sampler & { zoom: number } {
  const parallel = EQUATOR * Math.cos(radians(places.latitudes[0]));
  const wanted = Math.ceil(Math.log2(parallel / (tileSize * places.spacing)));
  for (let zoom = Math.max(minzoom, Math.min(maxzoom, wanted)); ; zoom--) {
    const world = tileSize * 2 ** zoom;
    const toPixel = (longitude: number, latitude: number): [number, number] => {
      const [x, y] = webMercator(wrap180(longitude), latitude);
      return [world * (0.5 + x / EQUATOR) - 0.5, world * (0.5 - y / EQUATOR) - 0.5];
    };
    const plan = sampler({ width: world, height: world, blockWidth: tileSize, blockHeight: tileSize, toPixel }, places);
    if (plan.blocks.length <= MOST_TILES || zoom <= minzoom) return { zoom, ...plan };
  }
}

function decode({ size, rgba }: TileImage, encoding?: DemEncoding): Float32Array {
  let impossible = 0;
  const heights = new Float32Array(size * size).map((_, pixel) => {
    const red = rgba[4 * pixel];
    const code = (red << 16) | (rgba[4 * pixel + 1] << 8) | rgba[4 * pixel + 2];
    if (code === 0 || rgba[4 * pixel + 3] === 0) return NaN;
    // For heights on Earth, red is below 3 in Mapbox's encoding and above 84 in Terrarium.
    const isMapbox = encoding ? encoding === 'mapbox' : red < 3;
    const height = heightOrNaN(isMapbox ? code / 10 - 10_000 : code / 256 - 32_768);
    if (Number.isNaN(height)) impossible++;
    return height;
  });
  if (2 * impossible > heights.length) throw new Error(`their colours are not ${encoding ?? 'encoded'} heights`);
  return heights;
}

/** Brings a tile to the stated size, bilinearly. Sizes such as 514 have a border of their neighbours' pixels. */
function resized(heights: Float32Array, size: number, wanted: number): Float32Array {
  if (size === wanted) return heights;
  const excess = size - 2 ** Math.floor(Math.log2(size));
  const border = excess <= 4 ? excess / 2 : 0;
  const source = (index: number): number => border + ((index + 0.5) * (size - 2 * border)) / wanted - 0.5;
  return resampled(heights, wanted, source, source);
}

/** One of a tile's four children, at the tile's own size. `east` and `south` are 0 or 1. */
function quarterOf(heights: Float32Array, east: number, south: number): Float32Array {
  const size = Math.sqrt(heights.length);
  const inHalf = (half: number) => (index: number) => (half * size + index + 0.5) / 2 - 0.5;
  return resampled(heights, size, inHalf(east), inHalf(south));
}

/** A square of `wanted` pixels a side, read bilinearly at the columns and rows that two functions give. */
function resampled(
  heights: Float32Array,
  wanted: number,
  columnOf: (column: number) => number,
  rowOf: (row: number) => number,
): Float32Array {
  const size = Math.sqrt(heights.length);
  const inside = (place: number): number => Math.max(0, Math.min(size - 1.000001, place));
  return new Float32Array(wanted * wanted).map((_, pixel) => {
    const [column, row] = [inside(columnOf(pixel % wanted)), inside(rowOf(Math.floor(pixel / wanted)))];
    const corner = Math.floor(row) * size + Math.floor(column);
    const along = (start: number): number => heights[start] + (column % 1) * (heights[start + 1] - heights[start]);
    return along(corner) + (row % 1) * (along(corner + size) - along(corner));
  });
}
