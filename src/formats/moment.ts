export type NumberArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** One quantity of a scan, as stored: value = code × gain + offset. */
export interface Moment {
  /**
   * Indexed `[row * gates + gate]`; or one array a row, which may be short or absent, so that views of the file will
   * do. A flat `Float32Array` with no gain, offset or missing codes goes into the sweep itself if its rays are in order.
   */
  codes: NumberArray | (NumberArray | undefined)[];
  gates: number;
  /** Slant range to the first gate's centre, in metres. */
  firstGate: number;
  gateSpacing: number;
  gain?: number;
  offset?: number;
  /** Applied to that, where values do not rise evenly with their codes. */
  curve?: (value: number) => number;
  /** The least and the greatest code that stands for a value. */
  valid?: [number, number];
  /** Codes that stand for no value. */
  missing?: number[];
  /** Where files hold several versions of one scan's moment, the lowest rank is used. */
  rank?: number;
}

/** Stands for a moment that is in the file but was not wanted. */
export const UNREAD: Moment = { codes: [], gates: 0, firstGate: 0, gateSpacing: 0 };

/** Beyond any velocity, width or reflectivity: a fill value that the file did not declare. */
const IMPOSSIBLE = 999;

function rowOf({ codes, gates }: Moment, row: number): NumberArray | undefined {
  return Array.isArray(codes) ? codes[row] : codes.subarray(row * gates, (row + 1) * gates);
}

/** Gives a function that writes a row's values into `target`, cut or padded with `NaN` to its length. */
export function rowDecoder(moment: Moment): (row: number, target: Float32Array) => void {
  const { gain = 1, offset = 0, missing = [], curve, valid: [least, most] = [-Infinity, Infinity] } = moment;
  const decode = (code: number): number => {
    const value = curve ? curve(code * gain + offset) : code * gain + offset;
    return Math.abs(value) < IMPOSSIBLE && code >= least && code <= most && !missing.includes(code) ? value : NaN;
  };
  let byteValues: Float32Array | undefined;
  return (row, target) => {
    const codes = rowOf(moment, row) ?? [];
    const count = Math.min(codes.length, moment.gates, target.length);
    if (codes instanceof Uint8Array) {
      lookUp(codes, (byteValues ??= new Float32Array(256).map((_, code) => decode(code))), target, count);
    } else {
      for (let gate = 0; gate < count; gate++) target[gate] = decode(codes[gate]);
    }
    target.fill(NaN, count);
  };
}

function lookUp(codes: Uint8Array, values: Float32Array, target: Float32Array, count: number): void {
  for (let gate = 0; gate < count; gate++) target[gate] = values[codes[gate]];
}

/** The least and the greatest value; ∞ and −∞ if there is none. */
export function extremes(moment: Moment, rows: number): [number, number] {
  const decodeRow = rowDecoder(moment);
  const values = new Float32Array(moment.gates);
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < rows; row++) {
    decodeRow(row, values);
    for (let gate = 0; gate < values.length; gate++) {
      if (values[gate] < least) least = values[gate];
      if (values[gate] > most) most = values[gate];
    }
  }
  return [least, most];
}
