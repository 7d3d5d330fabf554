import { writeSpherePoint, type Box } from './mercator.js';

/** A point is three texels, laid out as `project.glsl` reads them. */
export const POINT_FLOATS = 12;
const [X, Y, HEIGHT, SPHERE, VALUES] = [0, 1, 2, 4, 8];
/** The most points on a page: 0.8 MB, which goes to the GPU well within a frame. */
const PAGE_POINTS = 2 ** 14;

const onSphere = new Float64Array(3);

/**
 * A tile's places in the world, each with four values for a shader. A square of tiles makes a page, and places are
 * offsets from the page's corner, which keeps 32 bits far finer than a pixel at any zoom.
 */
export class Points {
  /** The same for all tiles of a page. */
  readonly page: string;
  readonly anchor: [x: number, y: number];
  length = 0;
  private readonly floats: Float32Array;
  private readonly rowEnds: number[] = [];
  private readonly anchorOnSphere = [0, 0, 0];

  constructor({ left, top, right }: Box, capacity: number) {
    const side = (right - left) * 2 ** Math.floor(Math.log2(PAGE_POINTS / capacity) / 2);
    this.anchor = [Math.floor(left / side) * side, Math.floor(top / side) * side];
    this.page = [...this.anchor, side].join();
    this.floats = new Float32Array(capacity * POINT_FLOATS);
    writeSpherePoint(...this.anchor, this.anchorOnSphere, 0);
  }

  add(x: number, y: number, height: number, first: number, second: number, third = 0, fourth = 0): void {
    const { floats } = this;
    const start = this.length++ * POINT_FLOATS;
    floats[start + X] = x - this.anchor[0];
    floats[start + Y] = y - this.anchor[1];
    floats[start + HEIGHT] = height;
    writeSpherePoint(x, y, onSphere, 0);
    for (let axis = 0; axis < 3; axis++) floats[start + SPHERE + axis] = onSphere[axis] - this.anchorOnSphere[axis];
    floats[start + VALUES] = first;
    floats[start + VALUES + 1] = second;
    floats[start + VALUES + 2] = third;
    floats[start + VALUES + 3] = fourth;
  }

  /** Ends a row of points that may be drawn apart from the rest. Without rows, the list stays in one piece. */
  endRow(): void {
    this.rowEnds.push(this.length);
  }

  /**
   * Copies a page's lists to `target` in rows from north to south. Symbols then overlap alike on both sides of a tile's
   * edge, and the screen is filled in the order of its memory.
   */
  static pack(lists: Points[], target: Float32Array): void {
    const rows = lists.flatMap(({ floats, rowEnds, length }) =>
      [0, ...rowEnds].map((start, row) =>
        floats.subarray(start * POINT_FLOATS, (rowEnds[row] ?? length) * POINT_FLOATS),
      ),
    );
    let end = 0;
    for (const row of rows.filter((each) => each.length > 0).sort((a, b) => a[Y] - b[Y] || a[X] - b[X])) {
      target.set(row, end);
      end += row.length;
    }
  }
}
