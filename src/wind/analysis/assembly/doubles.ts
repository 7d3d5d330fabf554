// Arrays of doubles, given by their addresses.

export function at(array: usize, index: i32): usize {
  return array + (index << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + (index << 3));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + (index << 3), value);
}

/** Two neighbours at once. */
export function pair(array: usize, index: i32): v128 {
  return v128.load(array + (index << 3));
}

/** `sum + a * b`, for both of a pair. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
