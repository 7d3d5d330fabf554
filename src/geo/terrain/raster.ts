// Bilinear heights from a raster that is read a block at a time, so that memory does not follow its size.
import { checkpoint } from '../../radar/checkpoint.js';
import { memo, type Memo } from './memo.js';
import type { Places } from './terrain.js';

export interface Raster {
  width: number;
  height: number;
  blockWidth: number;
  blockHeight: number;
  /** `[column, row]`, whole at the centre of a pixel. */
  toPixel(longitude: number, latitude: number): [number, number];
}

/** A block of a raster, and the places that need a pixel of it. */
export interface Block {
  left: number;
  top: number;
  width: number;
  height: number;
  places: number[];
}

export interface Sampler {
  blocks: Block[];
  /** `read` gives a block's heights by rows, or none. It runs for `atOnce` blocks at a time. */
  sample(read: (block: Block) => Promise<Float32Array>, atOnce: number, signal?: AbortSignal): Promise<Float32Array>;
}

const KEPT_BLOCK_BYTES = 32 * 2 ** 20;

export function blockMemo(): Memo<Float32Array> {
  // Empty blocks must weigh something too, or their number would have no bound.
  return memo(KEPT_BLOCK_BYTES, (heights) => ({ bytes: heights.byteLength + 1024 }));
}

export function sampler(raster: Raster, { longitudes, latitudes }: Places): Sampler {
  const columns = new Float64Array(longitudes.length);
  const rows = new Float64Array(longitudes.length);
  longitudes.forEach(
    (longitude, place) => ([columns[place], rows[place]] = raster.toPixel(longitude, latitudes[place])),
  );
  const blocks = blocksUnder(raster, columns, rows);

  const sample: Sampler['sample'] = async (read, atOnce, signal) => {
    const sums = new Float64Array(columns.length);
    const weights = new Float64Array(columns.length);
    const add = ({ left, top, width, height, places }: Block, pixels: Float32Array): void => {
      for (const place of places) {
        const column = columns[place] - left;
        const row = rows[place] - top;
        for (let y = Math.max(0, Math.floor(row)); y < Math.min(height, row + 1); y++) {
          for (let x = Math.max(0, Math.floor(column)); x < Math.min(width, column + 1); x++) {
            const value = pixels[y * width + x];
            if (Number.isNaN(value)) continue;
            const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
            sums[place] += weight * value;
            weights[place] += weight;
          }
        }
      }
    };
    const waiting = blocks.values();
    const work = async (): Promise<void> => {
      for (const block of waiting) {
        await checkpoint(signal);
        const pixels = await read(block);
        if (pixels.length > 0) add(block, pixels);
      }
    };
    await Promise.all(Array.from({ length: atOnce }, work));
    // A quarter is the least weight that the pixel under a place can have.
    return new Float32Array(sums.map((sum, place) => (weights[place] >= 0.25 ? sum / weights[place] : NaN)));
  };
  return { blocks, sample };
}

function blocksUnder(raster: Raster, columns: Float64Array, rows: Float64Array): Block[] {
  const { width, height, blockWidth, blockHeight } = raster;
  const blocks = new Map<number, Block>();
  const blockAt = (left: number, top: number): Block => {
    const key = top * width + left;
    if (!blocks.has(key)) {
      const size = { width: Math.min(blockWidth, width - left), height: Math.min(blockHeight, height - top) };
      blocks.set(key, { left, top, ...size, places: [] });
    }
    return blocks.get(key)!;
  };
  columns.forEach((column, place) => {
    const row = rows[place];
    if (!(column > -1 && column < width && row > -1 && row < height)) return;
    const firstLeft = blockWidth * Math.floor(Math.max(0, column) / blockWidth);
    const firstTop = blockHeight * Math.floor(Math.max(0, row) / blockHeight);
    for (let top = firstTop; top < Math.min(height, row + 1); top += blockHeight) {
      for (let left = firstLeft; left < Math.min(width, column + 1); left += blockWidth) {
        blockAt(left, top).places.push(place);
      }
    }
  });
  return [...blocks.values()];
}
