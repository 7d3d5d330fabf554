// A block's last steps: its runs of equal bytes, and its checksum.
import { BLOCK, CRC_TABLES } from './memory';

const POLYNOMIAL: u32 = 0x04c11db7;
/** Bytes that the checksum takes in one step. */
const SLICES: u32 = 16;

/**
 * Copies `BLOCK` to `output`, where the byte after four equal ones counts further repeats. Gives the end of what it
 * wrote, and stops soon after passing `limit`.
 */
export function expandRuns(size: u32, output: usize, limit: usize): usize {
  let at: u32 = 0;
  while (at < size && output <= limit) {
    const bytes = v128.load(at, BLOCK);
    v128.store(output, bytes);
    // Bit i is set where byte i equals the next; three in a row make a run.
    const pairs = i8x16.bitmask(i8x16.eq(bytes, v128.load(at, BLOCK + 1)));
    const run = u32(ctz((pairs & (pairs >> 1) & (pairs >> 2)) | 0x4000));
    if (run == 14 || at + run + 4 >= size) {
      const plain = run == 14 ? min<u32>(14, size - at) : 1;
      at += plain;
      output += plain;
      continue;
    }
    const filler = v128.load8_splat(at + run, BLOCK);
    const end = output + run + 4 + load<u8>(at + run, BLOCK + 4);
    for (output += run; output < end; output += 16) v128.store(output, filler);
    output = end;
    at += run + 5;
  }
  return output;
}

/** Table n holds each byte's effect on the checksum when n more bytes follow. Entries are stored with bytes reversed. */
export function prepareCrcTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte << 24;
    for (let slice: u32 = 0; slice < SLICES; slice++) {
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc >> 31 ? POLYNOMIAL : 0);
      store<u32>(slice * 1024 + byte * 4, bswap(crc), CRC_TABLES);
    }
  }
}

export function checksum(start: usize, end: usize): u32 {
  let crc: u32 = 0xffffffff;
  for (; start + SLICES <= end; start += SLICES) {
    const rest =
      inline.always(effect(load<u32>(start, 4), 8)) ^
      inline.always(effect(load<u32>(start, 8), 4)) ^
      inline.always(effect(load<u32>(start, 12), 0));
    crc = rest ^ inline.always(effect(load<u32>(start) ^ crc, 12));
  }
  for (; start < end; start++) crc = (crc >> 8) ^ load<u32>(((crc ^ load<u8>(start)) & 255) * 4, CRC_TABLES);
  return ~bswap(crc);
}

/** Of four bytes that `following` more come after. */
function effect(word: u32, following: u32): u32 {
  const tables = following * 1024;
  return (
    load<u32>(tables + (word & 255) * 4, CRC_TABLES + 3072) ^
    load<u32>(tables + ((word >> 8) & 255) * 4, CRC_TABLES + 2048) ^
    load<u32>(tables + ((word >> 16) & 255) * 4, CRC_TABLES + 1024) ^
    load<u32>(tables + (word >> 24) * 4, CRC_TABLES)
  );
}
