/** The root of an item's set in a union-find forest. Shortens the path on the way. */
export function rootOf(parents: Int32Array, item: number): number {
  while (parents[item] !== item) item = parents[item] = parents[parents[item]];
  return item;
}

/** Joins two sets under the earlier root. */
export function unite(parents: Int32Array, a: number, b: number): void {
  const first = rootOf(parents, a);
  const second = rootOf(parents, b);
  parents[Math.max(first, second)] = Math.min(first, second);
}
