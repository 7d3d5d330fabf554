/** Scrambles a 32-bit integer into a number from 0 up to 1. */
function hash(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** A repeatable source of Gaussian numbers with mean 0 and standard deviation 1. Each list of keys gives its own. */
export function gaussianSource(...keys: number[]): () => number {
  let state = keys.reduce((mixed, key) => (hash(mixed ^ Math.round(key * 1000)) * 2 ** 32) | 0, 1);
  const uniform = (): number => hash((state = (state + 0x9e3779b9) | 0));
  return () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A smooth random field from −1 to 1, with features about one unit wide. */
export function smoothNoise(seed: number, x: number, y: number, z: number): number {
  const [i, j, k] = [Math.floor(x), Math.floor(y), Math.floor(z)];
  const [east, north, up] = [ease(x - i), ease(y - j), ease(z - k)];
  let sum = 0;
  for (let corner = 0; corner < 8; corner++) {
    const [a, b, c] = [corner & 1, (corner >> 1) & 1, corner >> 2];
    const key = Math.imul(i + a, 73856093) ^ Math.imul(j + b, 19349663) ^ Math.imul(k + c, 83492791);
    sum += hash(key + seed) * (a ? east : 1 - east) * (b ? north : 1 - north) * (c ? up : 1 - up);
  }
  return 2 * sum - 1;
}

function ease(fraction: number): number {
  return fraction * fraction * (3 - 2 * fraction);
}
