import type { EchoMap } from '../echo-map.js';
import type { Place } from './terms.js';

/** The standard deviation of the smoothing, in tiles. */
const SMOOTHING = 4;
const REACH = 3 * SMOOTHING;

/**
 * Gives places with the gradient of the smoothed rain, scaled to a mean square of 1 in each direction over the echo.
 * Rain marks rising air, which draws wind in at some heights and sheds it at others. Without reflectivity it is 0.
 */
export function rainGradient(echo: EchoMap): (x: number, y: number) => Place {
  const { columns, rows, step } = echo;
  const rate = echo.rain.map((sum, tile) => sum / echo.looks[tile] || 0);
  const bell = (offset: number): number => Math.exp(-0.5 * (offset / SMOOTHING) ** 2);
  const slope = (offset: number): number => offset * bell(offset);
  const east = blurAndTranspose(blurAndTranspose(rate, columns, slope), rows, bell);
  const north = blurAndTranspose(blurAndTranspose(rate, columns, bell), rows, slope);

  let squares = 0;
  let count = 0;
  for (let tile = 0; tile < rate.length; tile++) {
    if (echo.bottom[tile] > echo.top[tile]) continue;
    squares += east[tile] ** 2 + north[tile] ** 2;
    count += 2;
  }
  const scale = squares > 0 ? Math.sqrt(count / squares) : 0;

  return (x, y) => {
    const across = Math.max(0, Math.min(columns - 1.001, (x - echo.west) / step - 0.5));
    const up = Math.max(0, Math.min(rows - 1.001, (y - echo.south) / step - 0.5));
    const tile = Math.floor(up) * columns + Math.floor(across);
    const inRow = (field: Float32Array, at: number): number => field[at] + (across % 1) * (field[at + 1] - field[at]);
    const between = (field: Float32Array): number =>
      (1 - (up % 1)) * inRow(field, tile) + (up % 1) * inRow(field, tile + columns);
    return { x, y, rainEast: scale * between(east), rainNorth: scale * between(north) };
  };
}

/** Weighs each row's values by their offset. The result has rows and columns swapped, ready for the second pass. */
function blurAndTranspose(field: Float32Array, width: number, weightAt: (offset: number) => number): Float32Array {
  const weights = new Float64Array(2 * REACH + 1).map((_, index) => weightAt(index - REACH));
  const height = field.length / width;
  const result = new Float32Array(field.length);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const value = field[row * width + column];
      if (value === 0) continue;
      for (let to = Math.max(0, column - REACH); to <= Math.min(width - 1, column + REACH); to++) {
        result[to * height + row] += value * weights[column - to + REACH];
      }
    }
  }
  return result;
}
