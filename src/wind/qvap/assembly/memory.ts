// The size of the sweep in hand, and the address of each array. window.ts and bearings.ts describe the tables.

export let rays = 0;
export let gates = 0;
export let bands = 0;
export let halfGates = 0;

/** Four floats for each gate of the sweep: the fields of the first filter, and of the second. */
export let gateFields: usize = 0;
export let vapFields: usize = 0;
/** Four doubles for each gate of a ray: the filter's running sums, and three rows of window sums. */
export let across: usize = 0;
let sums: usize = 0;
/** Integers. */
export let spans: usize = 0;
export let bandEnds: usize = 0;
export let held: usize = 0;
/** One float for each gate of a ray. */
export let scale: usize = 0;
export let shift: usize = 0;
export let fullWeights: usize = 0;
export let fading: usize = 0;
export let velocity: usize = 0;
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
  free = __heap_base;
  gateFields = take(16 * rays * gates);
  vapFields = take(16 * rays * gates);
  across = take(32 * (gates + 2 * halfGates + 1));
  sums = take(3 * 32 * gates);
  spans = take(8 * rays * bands);
  bandEnds = take(4 * bands);
  held = take(8 * bands);
  scale = take(4 * gates);
  shift = take(4 * gates);
  fullWeights = take(4 * gates);
  fading = take(4 * gates);
  velocity = take(4 * gates);
  u = take(4 * gates);
  v = take(4 * gates);
  qi = take(4 * gates);
  f1 = take(4 * gates);
  f2 = take(4 * gates);
  f3 = take(4 * gates);
  variances = take(4 * gates);
  const morePages = i32(take(0) >> 16) + 1 - memory.size();
  return morePages <= 0 || memory.grow(morePages) >= 0;
}

/** The window sums of a ray, which last until those of the third ray after it are made. */
export function sumsOf(ray: i32): usize {
  return sums + 32 * gates * ((ray + 3) % 3);
}

function take(bytes: usize): usize {
  const start = (free + 63) & ~63;
  free = start + bytes;
  return start;
}
