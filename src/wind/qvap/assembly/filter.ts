// The sums of eq. 6, for four fields at once. As the window turns, rays enter at its front and leave at its back, so
// its size does not change the cost. The sums are doubles, so that what has left leaves no trace. A span's rays
// are numbered through three turns, as in `around`.
import { bands, halfGates, heldSpans, rays, rows, stride, sumsAcross, sumsOf } from './memory';
import { around, bandEnds, reaches, sectorFirsts, sectorLasts } from './memory';

/** Begins to filter some fields, with an empty window just before a ray's. */
export function startSums(fields: usize, lengths: usize, ray: i32): void {
  for (let each = 0; each < 3 * rays; each++) {
    store<usize>(rows + 8 * each, fields + 16 * stride * (each % rays));
    store<i32>(rows + 8 * each, load<i32>(lengths + 4 * (each % rays)), 4);
  }
  memory.fill(sumsAcross, 0, 32 * (stride + 2 * halfGates + 1));
  const centre = rays + ray;
  for (let band = 0; band < bands; band++) {
    const from = azimuthOf(centre) - load<f64>(reaches + 8 * band);
    let first = centre;
    while (first > load<i32>(sectorFirsts + 4 * centre) && azimuthOf(first - 1) >= from) first--;
    store<i32>(heldSpans + 8 * band, first);
    store<i32>(heldSpans + 8 * band, first, 4);
  }
}

/** Turns the window to a ray. Rays must come in order, and may run one past either end. */
export function turnWindow(ray: i32): void {
  const azimuth = azimuthOf(rays + ray);
  const sectorFirst = load<i32>(sectorFirsts + 4 * (rays + ray));
  const sectorLast = load<i32>(sectorLasts + 4 * (rays + ray));
  for (let band = 0, from = 0; band < bands; band++) {
    const to = load<i32>(bandEnds + 4 * band);
    const reach = load<f64>(reaches + 8 * band);
    let leaving = load<i32>(heldSpans + 8 * band);
    let entering = load<i32>(heldSpans + 8 * band, 4);
    let first = max(leaving, sectorFirst);
    let end = entering;
    while (azimuthOf(first) < azimuth - reach) first++;
    while (end <= sectorLast && azimuthOf(end) <= azimuth + reach) end++;
    // Mostly one ray enters as one leaves.
    if (entering + 1 == end && leaving + 1 == first) exchangeRays(entering++, leaving++, from, to);
    for (; entering < end; entering++) addRay(entering, 1, from, to);
    for (; leaving < first; leaving++) addRay(leaving, -1, from, to);
    store<i32>(heldSpans + 8 * band, first);
    store<i32>(heldSpans + 8 * band, end, 4);
    from = to;
  }
}

/** A gate's sums across the beam. They lie between empty gates, which let the window slide off the ray's ends. */
export function acrossAt(gate: i32): usize {
  return sumsAcross + 32 * (halfGates + 1 + gate);
}

/** Makes the window sums of the first `count` gates of the ray that the window is turned to. */
export function sumAlong(ray: i32, count: i32): void {
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  let front = acrossAt(0);
  for (const end = acrossAt(halfGates); front < end; front += 32) {
    low = f64x2.add(low, v128.load(front));
    high = f64x2.add(high, v128.load(front, 16));
  }
  for (
    let back = sumsAcross, sum = sumsOf(ray), end = sum + 32 * count;
    sum < end;
    back += 32, front += 32, sum += 32
  ) {
    low = f64x2.add(low, f64x2.sub(v128.load(front), v128.load(back)));
    high = f64x2.add(high, f64x2.sub(v128.load(front, 16), v128.load(back, 16)));
    v128.store(sum, low);
    v128.store(sum, high, 16);
  }
}

function azimuthOf(ray: i32): f64 {
  return load<f64>(around + 8 * ray);
}

function rowOf(ray: i32): usize {
  return load<usize>(rows + 8 * ray);
}

function lengthOf(ray: i32): i32 {
  return load<i32>(rows + 8 * ray, 4);
}

function addRay(ray: i32, sign: f64, from: i32, to: i32): void {
  const signs = f64x2.splat(sign);
  const row = rowOf(ray);
  let sum = acrossAt(from);
  for (let gate = row + 16 * from, end = row + 16 * min(to, lengthOf(ray)); gate < end; gate += 16, sum += 32) {
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(signs, twoDoubles(gate))));
    v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(signs, twoDoubles(gate + 8))), 16);
  }
}

/** Adds one ray and takes off another, in one pass as far as both reach. */
function exchangeRays(entering: i32, leaving: i32, from: i32, to: i32): void {
  const shared = max(from, min(to, min(lengthOf(entering), lengthOf(leaving))));
  let added = rowOf(entering) + 16 * from;
  let taken = rowOf(leaving) + 16 * from;
  for (let sum = acrossAt(from), end = acrossAt(shared); sum < end; sum += 32, added += 16, taken += 16) {
    v128.store(sum, f64x2.sub(f64x2.add(v128.load(sum), twoDoubles(added)), twoDoubles(taken)));
    v128.store(sum, f64x2.sub(f64x2.add(v128.load(sum, 16), twoDoubles(added + 8)), twoDoubles(taken + 8)), 16);
  }
  if (shared == to) return;
  addRay(entering, 1, shared, to);
  addRay(leaving, -1, shared, to);
}

function twoDoubles(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}
