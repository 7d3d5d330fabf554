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

/** One field of four gates in a row, from their floats. */
export function fourFields(gate: usize, which: i32): v128 {
  const at = gate + 4 * which;
  return f32x4(load<f32>(at), load<f32>(at, 16), load<f32>(at, 32), load<f32>(at, 48));
}

/** The same from their doubles. */
export function fourSums(gate: usize, which: i32): v128 {
  const at = gate + 8 * which;
  const first = f32x4.demote_f64x2_zero(f64x2(load<f64>(at), load<f64>(at, 32)));
  const second = f32x4.demote_f64x2_zero(f64x2(load<f64>(at, 64), load<f64>(at, 96)));
  return v128.shuffle<f32>(first, second, 0, 1, 4, 5);
}
