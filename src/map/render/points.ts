import { writeSpherePoint } from './mercator.js';

/** A point is three texels, laid out as `project.glsl` reads them. */
export const POINT_FLOATS = 12;
const [X, Y, HEIGHT, SPHERE, VALUES] = [0, 1, 2, 4, 8];

/** Places in the world, each with four values for a shader. They stay 64-bit until an anchor is taken from them. */
export class Points {
  length = 0;
  private readonly floats: Float64Array;

  constructor(capacity: number) {
    this.floats = new Float64Array(capacity * POINT_FLOATS);
  }

  add(x: number, y: number, height: number, first: number, second: number, third = 0, fourth = 0): void {
    const { floats } = this;
    const start = this.length++ * POINT_FLOATS;
    floats[start + X] = x;
    floats[start + Y] = y;
    floats[start + HEIGHT] = height;
    writeSpherePoint(x, y, floats, start + SPHERE);
    floats[start + VALUES] = first;
    floats[start + VALUES + 1] = second;
    floats[start + VALUES + 2] = third;
    floats[start + VALUES + 3] = fourth;
  }

  /** All points of several lists, as offsets from an anchor. */
  static pack(lists: Points[], [anchorX, anchorY]: [number, number]): Float32Array {
    const anchor = new Float64Array(POINT_FLOATS);
    anchor.set([anchorX, anchorY], X);
    writeSpherePoint(anchorX, anchorY, anchor, SPHERE);
    const packed = new Float32Array(lists.reduce((sum, list) => sum + list.length, 0) * POINT_FLOATS);
    let end = 0;
    for (const { floats, length } of lists) {
      for (let start = 0; start < length * POINT_FLOATS; start += POINT_FLOATS) {
        for (let part = 0; part < POINT_FLOATS; part++) packed[end++] = floats[start + part] - anchor[part];
      }
    }
    return packed;
  }
}
