// bzip2 packs bits from the top down. The input lies reversed, so that a little-endian load gives them in that order.

let top: usize = 0;
let position: u32 = 0;
let length: u32 = 0;

export function openBits(start: usize, bytes: u32): void {
  top = start + bytes - 8;
  position = 0;
  length = bytes * 8;
}

/** At least the next 57 bits, from the highest down. Past the end they are meaningless, but safe to read. */
export function peekBits(): u64 {
  return load<u64>(top - (min(position, length) >> 3)) << (position & 7);
}

export function skipBits(count: u32): void {
  position += count;
}

/** From 1 to 32 bits. */
export function readBits(count: u32): u32 {
  const bits = u32(peekBits() >> (64 - count));
  position += count;
  return bits;
}

export function bitPosition(): u32 {
  return position;
}

export function isPastEnd(): bool {
  return position > length;
}
