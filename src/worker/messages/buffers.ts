/** Every distinct buffer under the typed arrays in a plain value. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value) for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}

export function bytesIn(value: unknown): number {
  return [...buffersIn(value)].reduce((sum, buffer) => sum + buffer.byteLength, 0);
}
