// Cuts a GeoTIFF into Terrarium tiles for MapLibre.
import { expose, transfer } from 'comlink';
import { terrainFromGeoTiff, type Terrain } from 'maplibre-qvap/core';
import { simulatedGround } from './simulated-ground.js';

const SIZE = 256;
const EQUATOR = 40_075_017;
let terrain: Terrain | undefined;

const dem = {
  simulatedGround,

  async open(file: File): Promise<void> {
    terrain = await terrainFromGeoTiff(await file.arrayBuffer(), file.name);
  },

  async tile(z: number, x: number, y: number): Promise<ImageBitmap> {
    const longitudes = new Float64Array(SIZE * SIZE);
    const latitudes = new Float64Array(SIZE * SIZE);
    for (let row = 0; row < SIZE; row++) {
      const north = Math.PI * (1 - (2 * (y + (row + 0.5) / SIZE)) / 2 ** z);
      latitudes.fill((Math.atan(Math.sinh(north)) * 180) / Math.PI, row * SIZE, (row + 1) * SIZE);
      for (let column = 0; column < SIZE; column++) {
        longitudes[row * SIZE + column] = (360 * (x + (column + 0.5) / SIZE)) / 2 ** z - 180;
      }
    }
    const found = await terrain?.heightsAt({ longitudes, latitudes, spacing: EQUATOR / 2 ** z / SIZE }, {});
    const image = new ImageData(SIZE, SIZE);
    const pixels = new DataView(image.data.buffer);
    for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
      // The picture is flat at sea, and where the file has no heights. Blockage warns of the latter.
      const height = Math.max(0, found?.heights[pixel] || 0);
      pixels.setUint32(4 * pixel, Math.round((height + 32768) * 256) * 256 + 255);
    }
    const bitmap = await createImageBitmap(image);
    return transfer(bitmap, [bitmap]);
  },
};

export type Dem = typeof dem;
expose(dem);
