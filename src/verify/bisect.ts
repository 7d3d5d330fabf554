/** In a list that ascends by `keyOf`, the index of the first item whose key is `least` or more; else the list's length. */
export function firstFrom<Item>(items: Item[], keyOf: (item: Item) => number, least: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
