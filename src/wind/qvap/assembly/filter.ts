// The sums of eq. 6, for four fields at once. As the window turns, rays enter at its front and leave at its back, so
// its size does not change the cost. The sums are doubles, so that what has left leaves no trace.
import { bandEnds, bands, halfGates, heldSpans, rays, spans, stride, sumsAcross, sumsOf } from './memory';

/** The fields being filtered, and the lengths of their rows. */
let fields: usize = 0;
let lengths: usize = 0;

/** Begins to filter some fields, with an empty window just before a ray's. */
export function startSums(source: usize, sourceLengths: usize, ray: i32): void {
  fields = source;
  lengths = sourceLengths;
  memory.fill(sumsAcross, 0, 32 * (stride + 2 * halfGates + 1));
  const span = spansOf(ray);
  for (let band = 0; band < bands; band++) {
    const first = load<i32>(span + 8 * band) + turnOf(ray);
    store<i32>(heldSpans + 8 * band, first);
    store<i32>(heldSpans + 8 * band, first, 4);
  }
}

/** Turns the window to a ray. Rays must come in order, and may run one past either end. */
export function turnWindow(ray: i32): void {
  const turn = turnOf(ray);
  const span = spansOf(ray);
  for (let band = 0, from = 0; band < bands; band++) {
    const to = load<i32>(bandEnds + 4 * band);
    const first = load<i32>(span + 8 * band) + turn;
    const end = load<i32>(span + 8 * band, 4) + turn;
    let leaving = load<i32>(heldSpans + 8 * band);
    let entering = load<i32>(heldSpans + 8 * band, 4);
    // Mostly one ray enters as one leaves.
    if (entering + 1 == end && leaving + 1 == first) exchangeRays(wrap(entering++), wrap(leaving++), from, to);
    for (; entering < end; entering++) addRay(wrap(entering), 1, from, to);
    for (; leaving < first; leaving++) addRay(wrap(leaving), -1, from, to);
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

/** The whole turns, in rays, by which a ray's number lies outside the sweep. */
function turnOf(ray: i32): i32 {
  return ray < 0 ? -rays : ray < rays ? 0 : rays;
}

function wrap(ray: i32): i32 {
  while (ray < 0) ray += rays;
  while (ray >= rays) ray -= rays;
  return ray;
}

function spansOf(ray: i32): usize {
  return spans + 8 * (ray - turnOf(ray)) * bands;
}

function lengthOf(ray: i32): i32 {
  return load<i32>(lengths + 4 * ray);
}

function addRay(ray: i32, sign: f64, from: i32, to: i32): void {
  const signs = f64x2.splat(sign);
  const row = fields + 16 * stride * ray;
  let sum = acrossAt(from);
  for (let gate = row + 16 * from, end = row + 16 * min(to, lengthOf(ray)); gate < end; gate += 16, sum += 32) {
    v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(signs, twoDoubles(gate))));
    v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(signs, twoDoubles(gate + 8))), 16);
  }
}

/** Adds one ray and takes off another, in one pass as far as both reach. */
function exchangeRays(entering: i32, leaving: i32, from: i32, to: i32): void {
  const shared = max(from, min(to, min(lengthOf(entering), lengthOf(leaving))));
  let added = fields + 16 * (stride * entering + from);
  let taken = fields + 16 * (stride * leaving + from);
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
