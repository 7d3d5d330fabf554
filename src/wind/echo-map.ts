import type { Box } from './plane.js';

/** Where the radars have echo, and how hard it rains, on square tiles of a plane. */
export class EchoMap {
  readonly west: number;
  readonly south: number;
  readonly columns: number;
  readonly rows: number;
  /** The lowest and highest air that a beam with echo speaks for. `bottom` exceeds `top` where there is no echo. */
  readonly bottom: Float32Array;
  readonly top: Float32Array;
  /** The sum of rain rates, and the number of gates that looked for rain. */
  readonly rain: Float32Array;
  readonly looks: Float32Array;

  constructor(
    [west, south, east, north]: Box,
    /** A tile's side, in metres. */
    readonly step: number,
  ) {
    this.west = step * (Math.floor(west / step) - 1);
    this.south = step * (Math.floor(south / step) - 1);
    this.columns = Math.ceil((east - this.west) / step) + 1;
    this.rows = Math.ceil((north - this.south) / step) + 1;
    const tiles = this.columns * this.rows;
    this.bottom = new Float32Array(tiles).fill(Infinity);
    this.top = new Float32Array(tiles).fill(-Infinity);
    this.rain = new Float32Array(tiles);
    this.looks = new Float32Array(tiles);
  }

  /** The tile under a point that lies within the box. */
  tileAt(x: number, y: number): number {
    return Math.floor((y - this.south) / this.step) * this.columns + Math.floor((x - this.west) / this.step);
  }

  /** Whether a point is in the echo of a tile, or within half a tile of it. */
  covers(x: number, y: number, height: number): boolean {
    const column = Math.round((x - this.west) / this.step);
    const row = Math.round((y - this.south) / this.step);
    if (!(column > 0 && column < this.columns && row > 0 && row < this.rows)) return false;
    for (let corner = 0; corner < 4; corner++) {
      const tile = (row - (corner >> 1)) * this.columns + column - (corner & 1);
      if (height >= this.bottom[tile] && height <= this.top[tile]) return true;
    }
    return false;
  }
}
