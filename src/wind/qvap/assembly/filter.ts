// The sums of eq. 6, for four fields at once. As the window turns, rays enter at its front and leave at its back, so
// its size does not change the cost. The sums are doubles, so that what has left leaves no trace.
import { across, bandEnds, bands, gates, halfGates, held, rays, spans, sumsOf } from './memory';

let fields: usize = 0;

/** Begins to filter some fields, with an empty window just before a ray's. */
export function startSums(source: usize, ray: i32): void {
  fields = source;
  memory.fill(across, 0, 32 * (gates + 2 * halfGates + 1));
  for (let band = 0; band < bands; band++) {
    store<i32>(held + 8 * band, spanEdge(ray, band, 0));
    store<i32>(held + 8 * band + 4, spanEdge(ray, band, 0));
  }
}

/** Sums over the window of each gate of a ray. Rays must come in order, and may run one past either end. */
export function sumRay(ray: i32): void {
  for (let band = 0, from = 0; band < bands; band++) {
    const to = load<i32>(bandEnds + 4 * band);
    const first = spanEdge(ray, band, 0);
    const end = spanEdge(ray, band, 1);
    for (let entering = load<i32>(held + 8 * band + 4); entering < end; entering++) addRay(entering, 1, from, to);
    for (let leaving = load<i32>(held + 8 * band); leaving < first; leaving++) addRay(leaving, -1, from, to);
    store<i32>(held + 8 * band, first);
    store<i32>(held + 8 * band + 4, end);
    from = to;
  }
  sumAlong(sumsOf(ray));
}

/** A window's first ray (side 0), or the ray after its last (side 1). */
function spanEdge(ray: i32, band: i32, side: i32): i32 {
  const turned = ray < 0 ? -rays : ray < rays ? 0 : rays;
  return load<i32>(spans + 8 * ((ray - turned) * bands + band) + 4 * side) + turned;
}

/** `across` holds each gate's sums across the beam, between empty gates that let the window slide off the ray. */
function addRay(ray: i32, sign: f64, from: i32, to: i32): void {
  const signs = f64x2.splat(sign);
  const row = fields + 16 * gates * ((ray + 2 * rays) % rays);
  let sum = across + 32 * (halfGates + 1 + from);
  for (let gate = row + 16 * from, end = row + 16 * to; gate < end; gate += 16, sum += 32) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(gate));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(gate, 8));
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(signs, low)));
    v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(signs, high)), 16);
  }
}

function sumAlong(sums: usize): void {
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  let front = across;
  for (const end = across + 32 * (2 * halfGates + 1); front < end; front += 32) {
    low = f64x2.add(low, v128.load(front));
    high = f64x2.add(high, v128.load(front, 16));
  }
  for (let back = across, sum = sums, end = sums + 32 * gates; sum < end; back += 32, front += 32, sum += 32) {
    low = f64x2.add(low, f64x2.sub(v128.load(front), v128.load(back)));
    high = f64x2.add(high, f64x2.sub(v128.load(front, 16), v128.load(back, 16)));
    v128.store(sum, low);
    v128.store(sum, high, 16);
  }
}
