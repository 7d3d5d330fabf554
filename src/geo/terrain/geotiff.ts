import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { loadGeoTiff } from '../../radar/decoders.js';
import { QvapError, messageOf } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { georeference, heightDecoder } from './georeference.js';
import { blockMemo, sampler, type Block, type Raster } from './raster.js';
import type { Terrain } from './terrain.js';

/** Strips are read together up to about this many pixels. */
const BLOCK_PIXELS = 2 ** 18;
const MOST_BLOCK_PIXELS = 2 ** 26;
/** Unpacked for one ring of ground around a radar. */
const MOST_PIXELS_READ = 2 ** 29;
const MOST_IMAGES = 32;
/** The `NewSubfileType` of a smaller copy of the first image. */
const OVERVIEW = 1;

/**
 * Terrain from a GeoTIFF of heights in longitude and latitude, Web Mercator or UTM. `name` names it in messages.
 *
 * @example
 * const terrain = await terrainFromGeoTiff(await readFile('dem.tif'), 'dem.tif');
 * const masks = await radarMasks([ALDERGROVE, VICTORIA], { terrain });
 */
export async function terrainFromGeoTiff(file: Uint8Array | ArrayBuffer, name = 'terrain'): Promise<Terrain> {
  const bytes = file instanceof Uint8Array ? file : new Uint8Array(file);
  checkSignature(bytes, name);
  const { fromArrayBuffer } = await loadGeoTiff();
  // A copy, since blocks are read later and the caller may reuse the bytes.
  return asDamage(name, async () => terrainOf(await fromArrayBuffer(new Uint8Array(bytes).buffer), bytes.length, name));
}

function checkSignature(bytes: Uint8Array, name: string): void {
  if (bytes.length === 0) throw new QvapError('empty-file', 'the file is empty', name);
  checkLimit('fileBytes', bytes.length, name);
  if (!['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].includes(String.fromCharCode(...bytes.subarray(0, 4)))) {
    throw new QvapError('unknown-format', 'is not a GeoTIFF', name);
  }
}

/** The library throws strings and bare errors. */
async function asDamage<Result>(name: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof QvapError) throw error;
    throw new QvapError('damaged-file', `the GeoTIFF cannot be read (${messageOf(error)})`, name);
  }
}

async function terrainOf(tiff: GeoTIFF, fileLength: number, name: string): Promise<Terrain> {
  const images = await imagesOf(tiff);
  const [full] = images;
  const { toImage, pixelSize } = georeference(full, name);
  for (const image of images) await checkImage(image, fileLength, name);
  const toHeight = await heightDecoder(full);
  const recall = blockMemo();
  const read = async (image: GeoTIFFImage, { left, top, width, height }: Block): Promise<Float32Array> => {
    if (full.getGDALNoData() !== null && (await isLeftOut(image, left, top))) return new Float32Array(0);
    const values = await image.readRasters({
      window: [left, top, left + width, top + height],
      samples: [0],
      interleave: true,
    });
    return new Float32Array(values.length).map((_, pixel) => toHeight(values[pixel]));
  };
  return {
    name,
    async heightsAt(places, { signal }) {
      const shrink = (image: GeoTIFFImage): number => full.getHeight() / image.getHeight();
      const image = images.findLast((each) => pixelSize * shrink(each) <= places.spacing / 2) ?? full;
      const [across, down] = [image.getWidth() / full.getWidth(), 1 / shrink(image)];
      const toPixel: Raster['toPixel'] = (longitude, latitude) => {
        const [column, row] = toImage(longitude, latitude);
        return [column * across - 0.5, row * down - 0.5];
      };
      const { blocks, sample } = sampler({ ...layoutOf(image), toPixel }, places);
      if (blocks.reduce((sum, { width, height }) => sum + width * height, 0) > MOST_PIXELS_READ) {
        throw overLimit(MOST_PIXELS_READ, 'read at once; resample it or add overviews', name);
      }
      const readOnce = (block: Block): Promise<Float32Array> =>
        recall(`${images.indexOf(image)} ${block.left} ${block.top}`, () => asDamage(name, () => read(image, block)));
      return { heights: await sample(readOnce, 1, signal) };
    },
  };
}

/** The full image, then its overviews. They are not counted first, since a damaged list can be a loop. */
async function imagesOf(tiff: GeoTIFF): Promise<GeoTIFFImage[]> {
  const images = [await tiff.getImage(0)];
  for (let index = 1; index < MOST_IMAGES; index++) {
    const image = await tiff.getImage(index).catch(() => undefined);
    if (!image) break;
    if (image.fileDirectory.getValue('NewSubfileType') === OVERVIEW) images.push(image);
  }
  return images.sort((a, b) => b.getHeight() - a.getHeight());
}

/** Sparse files leave out tiles of nodata, which the library would fill with 0 where nodata is `NaN`. */
async function isLeftOut(image: GeoTIFFImage, left: number, top: number): Promise<boolean> {
  if (!image.isTiled) return false;
  const across = Math.ceil(image.getWidth() / image.getTileWidth());
  const index = (top / image.getTileHeight()) * across + left / image.getTileWidth();
  return Number(await image.fileDirectory.loadValueIndexed('TileByteCounts', index)) === 0;
}

function layoutOf(image: GeoTIFFImage): Omit<Raster, 'toPixel'> {
  const [blockWidth, rows] = [image.getTileWidth(), image.getTileHeight()];
  const together = image.isTiled ? 1 : Math.ceil(BLOCK_PIXELS / (blockWidth * rows));
  return { width: image.getWidth(), height: image.getHeight(), blockWidth, blockHeight: rows * together };
}

async function checkImage(image: GeoTIFFImage, fileLength: number, name: string): Promise<void> {
  if (image.getSamplesPerPixel() > 2 && image.getBitsPerSample() <= 8) {
    throw new QvapError('unsupported-format', 'is a colour picture, not a band of heights', name);
  }
  const layout = layoutOf(image);
  if (!Object.values(layout).every((size) => Number.isInteger(size) && size > 0)) throw new Error('it has no size');
  if (layout.blockWidth * layout.blockHeight * image.getSamplesPerPixel() > MOST_BLOCK_PIXELS) {
    throw overLimit(MOST_BLOCK_PIXELS, 'in one strip or tile; save it tiled', name);
  }
  const part = image.isTiled ? 'Tile' : 'Strip';
  const offsets = await image.fileDirectory.loadValue(`${part}Offsets`);
  const lengths = await image.fileDirectory.loadValue(`${part}ByteCounts`);
  const count = Math.ceil(layout.width / layout.blockWidth) * Math.ceil(layout.height / image.getTileHeight());
  for (let index = 0; index < count; index++) {
    if (!(Number(offsets?.[index]) + Number(lengths?.[index]) <= fileLength)) throw new Error('it is cut off');
  }
}

function overLimit(most: number, what: string, name: string): QvapError {
  return new QvapError('over-limit', `over the limit of ${most.toLocaleString('en')} pixels ${what}`, name);
}
