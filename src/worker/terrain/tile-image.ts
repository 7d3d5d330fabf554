// A tile's colours are numbers: one step of red is 256 m or more, so nothing may adjust them.
import type { TileImage } from '../../geo/terrain/tiles.js';

const MOST_PIXELS_ACROSS = 2052;

/** Decodes any picture that the browser can, PNG and WebP among them. */
export async function decodeTile(picture: Blob | ImageBitmap): Promise<TileImage> {
  const bitmap = await createImageBitmap(picture, { colorSpaceConversion: 'none', premultiplyAlpha: 'none' });
  try {
    const { width, height } = bitmap;
    if (width !== height || width < 2 || width > MOST_PIXELS_ACROSS)
      throw new Error(`one is ${width} × ${height} pixels`);
    return { size: width, rgba: (await throughVideoFrame(bitmap)) ?? throughCanvas(bitmap) };
  } finally {
    bitmap.close();
  }
}

/** Browsers that resist fingerprinting add noise to what is read from a canvas, but not to this. */
async function throughVideoFrame(bitmap: ImageBitmap): Promise<Uint8Array | undefined> {
  if (typeof VideoFrame === 'undefined') return undefined;
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  try {
    const format = frame.format ?? '';
    if (!/^(RGB|BGR)/.test(format)) return undefined;
    const bytes = new Uint8Array(4 * bitmap.width * bitmap.height);
    await frame.copyTo(bytes);
    const [isReversed, isOpaque] = [format.startsWith('B'), format.endsWith('X')];
    for (let red = 0; red < bytes.length; red += 4) {
      if (isReversed) [bytes[red], bytes[red + 2]] = [bytes[red + 2], bytes[red]];
      if (isOpaque) bytes[red + 3] = 255;
    }
    return bytes;
  } finally {
    frame.close();
  }
}

function throughCanvas(bitmap: ImageBitmap): Uint8ClampedArray {
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d', { willReadFrequently: true })!;
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height).data;
}
