// The size of the sweep in hand, and the address of each array. window.ts and bearings.ts describe the tables.

export let rays = 0;
export let gates = 0;
export let bands = 0;
export let halfGates = 0;
/** The gates that a row has room for: a multiple of 4, so that loops can take four at a time. */
export let stride = 0;

/** Four floats for each gate of the sweep: the fields of the first filter, and of the second. */
export let gateFields: usize = 0;
export let vapFields: usize = 0;
/** One float for each gate of the sweep: the gradient of eq. 8, in m/s per degree. */
export let gradients: usize = 0;
/** One integer for each ray: the gate from which its row of those fields is void, and holds nothing valid. */
export let gateLengths: usize = 0;
export let vapLengths: usize = 0;
/** Four doubles for each gate of a ray: the filter's sums across the beam, and three rows of window sums. */
export let sumsAcross: usize = 0;
let windowSums: usize = 0;
/** The tables of window.ts. */
export let bandEnds: usize = 0;
export let reaches: usize = 0;
export let around: usize = 0;
export let sectorFirsts: usize = 0;
export let sectorLasts: usize = 0;
/** For each ray of the three turns, two integers: the address of its row of the fields being filtered, and its length. */
export let rows: usize = 0;
/** Two integers for each band: the first ray that `sumsAcross` now holds, and the ray after its last. */
export let heldSpans: usize = 0;
/** One float for each gate of a ray: tables, */
export let scale: usize = 0;
export let shift: usize = 0;
export let fullWeights: usize = 0;
export let fading: usize = 0;
/** what the radar measured, */
export let velocity: usize = 0;
export let spectrumWidth: usize = 0;
/** and results. */
export let radial: usize = 0;
export let u: usize = 0;
export let v: usize = 0;
export let qi: usize = 0;
export let f1: usize = 0;
export let f2: usize = 0;
export let f3: usize = 0;
export let variances: usize = 0;

let free: usize = 0;

/** Places the arrays for a sweep, and says whether there was memory for them. */
export function layOut(rayCount: i32, gateCount: i32, bandCount: i32, halfGateCount: i32): bool {
  rays = rayCount;
  gates = gateCount;
  bands = bandCount;
  halfGates = halfGateCount;
  stride = inFours(gates);
  free = __heap_base;
  gateFields = take(16 * rays * stride);
  vapFields = take(16 * rays * stride);
  gradients = take(4 * rays * stride);
  gateLengths = take(4 * rays);
  vapLengths = take(4 * rays);
  sumsAcross = take(32 * (stride + 2 * halfGates + 1));
  windowSums = take(3 * 32 * stride);
  bandEnds = take(4 * bands);
  reaches = take(8 * bands);
  around = take(8 * 3 * rays);
  sectorFirsts = take(4 * 3 * rays);
  sectorLasts = take(4 * 3 * rays);
  rows = take(8 * 3 * rays);
  heldSpans = take(8 * bands);
  scale = take(4 * stride);
  shift = take(4 * stride);
  fullWeights = take(4 * stride);
  fading = take(4 * stride);
  velocity = take(4 * stride);
  spectrumWidth = take(4 * stride);
  radial = take(4 * stride);
  u = take(4 * stride);
  v = take(4 * stride);
  qi = take(4 * stride);
  f1 = take(4 * stride);
  f2 = take(4 * stride);
  f3 = take(4 * stride);
  variances = take(4 * stride);
  const morePages = i32(take(0) >> 16) + 1 - memory.size();
  return morePages <= 0 || memory.grow(morePages) >= 0;
}

/** Rounds a number of gates up to a multiple of 4. */
export function inFours(count: i32): i32 {
  return (count + 3) & ~3;
}

/** The window sums of a ray, which last until those of the third ray after it are made. */
export function sumsOf(ray: i32): usize {
  return windowSums + 32 * stride * ((ray + 3) % 3);
}

function take(bytes: usize): usize {
  const start = (free + 63) & ~63;
  free = start + bytes;
  return start;
}
