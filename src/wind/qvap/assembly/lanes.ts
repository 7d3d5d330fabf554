// Four floats in the lanes of a vector.

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** The first two lanes of one vector and of another, and their last two. */
export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 1, 4, 5);
}

export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 3, 6, 7);
}

/** The first two lanes of two vectors in turn, and their last two. */
export function zipLows(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

export function zipHighs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** Two neighbouring fields of two gates in a row, from their doubles: the first field of both, then the second. */
export function twoByTwo(sums: usize): v128 {
  return zipLows(f32x4.demote_f64x2_zero(v128.load(sums)), f32x4.demote_f64x2_zero(v128.load(sums, 32)));
}
