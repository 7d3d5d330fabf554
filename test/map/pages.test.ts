import { expect, test } from 'vitest';
import { Pages } from '../../src/map/render/pages.js';
import { POINT_FLOATS, Points } from '../../src/map/render/points.js';

const SIDE = 2 ** -20;
const CELLS = 32;

function tile(column, row) {
  const [left, top] = [0.25 + column * SIDE, 0.25 + row * SIDE];
  const points = new Points({ left, top, right: left + SIDE, bottom: top + SIDE }, CELLS ** 2);
  for (let y = 0; y < CELLS; y++) {
    for (let x = 0; x < CELLS; x++) points.add(left + (x * SIDE) / CELLS, top + (y * SIDE) / CELLS, 0, 1, 1);
    points.endRow();
  }
  return points;
}

const tiles = (across) => Array.from({ length: across ** 2 }, (_, at) => tile(at % across, Math.floor(at / across)));

/** Pages on a WebGL that only counts. `upload` gives whether all is up, and how many points it sent. */
function countedPages() {
  let texels = 0;
  const calls = { texSubImage2D: (...parts) => (texels += parts[4] * parts[5]) };
  const pages = new Pages(new Proxy(calls, { get: (known, name) => known[name] ?? (() => ({})) }));
  return (lists, deadline) => {
    texels = 0;
    return [pages.upload(lists, deadline), (4 * texels) / POINT_FLOATS];
  };
}

test('a changed tile sends only its own page again', () => {
  const [upload, lists] = [countedPages(), tiles(12)];
  expect(upload(lists, Infinity)).toEqual([true, 144 * CELLS ** 2]);
  expect(upload(lists, Infinity)).toEqual([true, 0]);
  expect(upload(lists.with(0, tile(0, 0)), Infinity)).toEqual([true, 16 * CELLS ** 2]);
});

test('past the deadline each frame still sends a page, until all are up', () => {
  const [upload, lists] = [countedPages(), tiles(8)];
  const frames = Array.from({ length: 4 }, () => upload(lists, -1));
  expect(frames).toEqual([false, false, false, true].map((isAll) => [isAll, 16 * CELLS ** 2]));
});

test('a page holds its points row by row across its tiles, and exactly even at zoom 20', () => {
  const lists = tiles(2).toReversed();
  const packed = new Float32Array(4 * CELLS ** 2 * POINT_FLOATS);
  Points.pack(lists, packed);
  const cellOf = (point, axis) => ((packed[point * POINT_FLOATS + axis] + lists[0].anchor[axis] - 0.25) * CELLS) / SIDE;
  const order = Array.from({ length: 4 * CELLS ** 2 }, (_, point) => cellOf(point, 1) * 2 * CELLS + cellOf(point, 0));
  expect(order).toEqual([...order.keys()]);
});
