import type { Cell } from '../cells.js';
import type { EchoMap } from '../echo-map.js';
import type { Place } from './terms.js';

/** The standard deviations of the smoothing, in tiles. */
const RAIN_SMOOTHING = 4;
const ACTIVITY_SMOOTHING = 3;
/** A cell with this many gates has half the say of a full one in how active the air is. */
const HALF_WEIGHT_GATES = 30;
/** Far from any cell, the activity falls back to 1 with the weight of this many cells a tile. */
const USUAL_ACTIVITY_WEIGHT = 0.1;

/** What the prior needs to know of the weather at each place. */
export class Places {
  private readonly rainEast: Float32Array;
  private readonly rainNorth: Float32Array;
  private readonly activity: Float32Array;

  constructor(
    private readonly echo: EchoMap,
    cells: Cell[],
  ) {
    [this.rainEast, this.rainNorth] = rainGradient(echo);
    this.activity = activityOf(echo, cells);
  }

  at(x: number, y: number): Place {
    const { columns, rows, step, west, south } = this.echo;
    const across = Math.max(0, Math.min(columns - 1.001, (x - west) / step - 0.5));
    const up = Math.max(0, Math.min(rows - 1.001, (y - south) / step - 0.5));
    const rainEast = bilinear(this.rainEast, columns, across, up);
    const rainNorth = bilinear(this.rainNorth, columns, across, up);
    return { x, y, rainEast, rainNorth, activity: bilinear(this.activity, columns, across, up) };
  }
}

function bilinear(field: Float32Array, columns: number, across: number, up: number): number {
  const column = Math.floor(across);
  const row = Math.floor(up);
  const at = row * columns + column;
  const below = field[at] + (across - column) * (field[at + 1] - field[at]);
  const above = field[at + columns] + (across - column) * (field[at + columns + 1] - field[at + columns]);
  return (1 - (up - row)) * below + (up - row) * above;
}

/**
 * The gradient of the smoothed rain, scaled to a mean square of 1 in each direction over the echo. Rain marks rising
 * air, which draws wind in at some heights and sheds it at others. Without reflectivity it is 0.
 */
function rainGradient(echo: EchoMap): Float32Array[] {
  const rate = echo.rain.map((sum, tile) => sum / echo.looks[tile] || 0);
  const smooth = bell(RAIN_SMOOTHING);
  const slope = smooth.map((weight, index) => weight * (index - (smooth.length - 1) / 2));
  const [east, north] = [blur(echo, rate, slope, smooth), blur(echo, rate, smooth, slope)];
  let squares = 0;
  let count = 0;
  for (let tile = 0; tile < rate.length; tile++) {
    if (echo.bottom[tile] > echo.top[tile]) continue;
    squares += east[tile] ** 2 + north[tile] ** 2;
    count += 2;
  }
  const scale = squares > 0 ? Math.sqrt(count / squares) : 0;
  return [east, north].map((part) => part.map((value) => scale * value));
}

/** The eddies' variance is taken to follow the RMS scatter of the gates within the cells nearby. It is 1 on average. */
function activityOf(echo: EchoMap, cells: Cell[]): Float32Array {
  const [variances, weights] = [new Float32Array(echo.top.length), new Float32Array(echo.top.length)];
  for (const { x, y, variance, gates } of cells) {
    const weight = gates / (gates + HALF_WEIGHT_GATES);
    variances[echo.tileAt(x, y)] += weight * variance;
    weights[echo.tileAt(x, y)] += weight;
  }
  const total = (field: Float32Array): number => field.reduce((sum, value) => sum + value, 0);
  const usual = total(variances) / total(weights);
  const smooth = bell(ACTIVITY_SMOOTHING);
  const nearbyWeights = blur(echo, weights, smooth, smooth);
  return blur(echo, variances, smooth, smooth).map(
    (sum, tile) =>
      (((sum / usual || 0) + USUAL_ACTIVITY_WEIGHT) / (nearbyWeights[tile] + USUAL_ACTIVITY_WEIGHT)) ** 0.25,
  );
}

/** The normal distribution at whole offsets, out to three standard deviations. */
function bell(deviation: number): Float64Array {
  return new Float64Array(6 * deviation + 1).map(
    (_, index) => Math.exp(-0.5 * (index / deviation - 3) ** 2) / (deviation * Math.sqrt(2 * Math.PI)),
  );
}

function blur(echo: EchoMap, field: Float32Array, eastward: Float64Array, northward: Float64Array): Float32Array {
  return blurAndTranspose(blurAndTranspose(field, echo.columns, eastward), echo.rows, northward);
}

/** Weighs each row's values by their offset. The result has rows and columns swapped, ready for the second pass. */
function blurAndTranspose(field: Float32Array, width: number, weights: Float64Array): Float32Array {
  const reach = (weights.length - 1) / 2;
  const height = field.length / width;
  const result = new Float32Array(field.length);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const value = field[row * width + column];
      if (value === 0) continue;
      for (let to = Math.max(0, column - reach); to <= Math.min(width - 1, column + reach); to++) {
        result[to * height + row] += value * weights[column - to + reach];
      }
    }
  }
  return result;
}
