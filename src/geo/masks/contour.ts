// Outlines of any region around a radar: marching squares on a polar mesh, each crossing refined by bisection.
import { offsetAt, type Offset, type Shape } from './shapes.js';

export type Inside = (azimuth: number, distance: number) => boolean;

const SPOKES = 720;
const STEPS = 160;
const BISECTIONS = 5;
/** Islands and holes of about one cell are an artefact of the mesh. */
const FEWEST_CROSSINGS = 7;

/** The shapes where `inside` holds, which must be nowhere beyond `reach`. */
export function trace(reach: number, inside: Inside): Shape[] {
  const toPolar = (spoke: number, step: number): [number, number] => [
    (((spoke % SPOKES) + 0.5) * 360) / SPOKES,
    (step * reach) / (STEPS - 1.5),
  ];
  const isIn = (spoke: number, step: number): boolean => inside(...toPolar(spoke, step));
  const nodes = new Uint8Array(SPOKES * STEPS);
  // The site is one point, so it takes one value: that of most of its neighbours.
  let around = 0;
  for (let spoke = 0; spoke < SPOKES; spoke++) {
    for (let step = 1; step < STEPS - 1; step++) nodes[spoke * STEPS + step] = Number(isIn(spoke, step));
    around += nodes[spoke * STEPS + 1];
  }
  for (let spoke = 0; spoke < SPOKES; spoke++) nodes[spoke * STEPS] = Number(around > SPOKES / 2);

  const crossing = (edge: number): Offset => {
    const node = edge >> 1;
    const at = (share: number): [number, number] => [
      Math.floor(node / STEPS) + (edge & 1 ? share : 0),
      (node % STEPS) + (edge & 1 ? 0 : share),
    ];
    let share = 0.5;
    for (let round = 0; round < BISECTIONS; round++) {
      share += (Number(isIn(...at(share))) === nodes[node] ? 0.25 : -0.25) / 2 ** round;
    }
    return offsetAt(...toPolar(...at(share)));
  };
  const loops = loopsOf(nodes).filter((loop) => loop.length >= FEWEST_CROSSINGS);
  return nest(loops.map((loop) => withoutStraightPoints(loop.map(crossing))));
}

/** Loops of crossed edges, with the inside on their left. Edge `2n` runs outward from node `n`, and `2n + 1` clockwise. */
function loopsOf(nodes: Uint8Array): number[][] {
  const next = new Map<number, number>();
  for (let node = 0; node < nodes.length; node++) {
    if (node % STEPS === STEPS - 1) continue;
    const right = (node + STEPS) % nodes.length;
    if ((nodes[node] + nodes[right] + nodes[right + 1] + nodes[node + 1]) % 4 === 0) continue;
    // Anticlockwise round the cell; edge i follows corner i.
    const corners = [node, right, right + 1, node + 1];
    const edges = [2 * node + 1, 2 * right, 2 * node + 3, 2 * node];
    const isIn = (corner: number): boolean => nodes[corners[corner % 4]] === 1;
    for (let leaving = 0; leaving < 4; leaving++) {
      if (!isIn(leaving) || isIn(leaving + 1)) continue;
      let entering = leaving + 1;
      while (!isIn(entering + 1)) entering++;
      next.set(edges[leaving], edges[entering % 4]);
    }
  }
  const loops: number[][] = [];
  for (const first of next.keys()) {
    const loop = [first];
    for (let edge = next.get(first)!; edge !== first; edge = next.get(edge)!) loop.push(edge);
    for (const edge of loop) next.delete(edge);
    loops.push(loop);
  }
  return loops;
}

function cross([x, y]: Offset, [fromX, fromY]: Offset, [toX, toY]: Offset): number {
  return (fromX - x) * (toY - y) - (fromY - y) * (toX - x);
}

/** The sides of shadows and sectors are straight, and need only their ends. */
function withoutStraightPoints(ring: Offset[]): Offset[] {
  return ring.filter(
    (point, index) => Math.abs(cross(point, ring.at(index - 1)!, ring[(index + 1) % ring.length])) > 0.01,
  );
}

/** By the even-odd rule. Turf's own would add 2 kB to the worker. */
function encloses(ring: Offset[], point: Offset): boolean {
  const crossed = ring.filter((to, index) => {
    const from = ring.at(index - 1)!;
    const isUpward = to[1] > point[1];
    return isUpward !== from[1] > point[1] && isUpward === cross(point, from, to) > 0;
  });
  return crossed.length % 2 === 1;
}

/** Gives each clockwise ring to the smallest anticlockwise one around it. */
function nest(rings: Offset[][]): Shape[] {
  const measured = rings.map((ring) => ({
    ring,
    size: ring.reduce((sum, point, index) => sum + cross([0, 0], ring.at(index - 1)!, point), 0),
  }));
  const shapes = measured
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.size - b.size)
    .map(({ ring }) => [ring]);
  for (const { ring } of measured.filter(({ size }) => size < 0)) {
    shapes.find(([outer]) => encloses(outer, ring[0]))?.push(ring);
  }
  return shapes;
}
