// Canonical Huffman codes. An entry is a symbol << 5 | the length of its code.
import { isPastEnd, readBits } from './bits';
import { CODE_LENGTHS, HUFFMAN_TABLES, LONGEST_CODE } from './memory';

/** Codes up to this long are found by one look-up. */
const QUICK_BITS: u32 = 10;
/** In a table, after the quick entries: all entries by code, then for each length where its codes end and lie. */
const SORTED: usize = 2 << QUICK_BITS;
const ENDS: usize = SORTED + 0x300;
const SHIFTS: usize = ENDS + 0x80;
const TABLE_BYTES: usize = SHIFTS + 0x80;

export function tableAt(index: u32): usize {
  return HUFFMAN_TABLES + index * TABLE_BYTES;
}

/** Reads code lengths, each a step from the one before, and builds their table. */
export function readTable(table: usize, symbols: u32): bool {
  let length = readBits(5);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    while (!isPastEnd() && readBits(1)) length += readBits(1) ? -1 : 1;
    if (length < 1 || length > LONGEST_CODE) return false;
    store<u8>(symbol, length, CODE_LENGTHS);
  }
  return buildTable(table, symbols);
}

function buildTable(table: usize, symbols: u32): bool {
  memory.fill(table, 0, SORTED);
  let code: u32 = 0;
  let rank: u32 = 0;
  for (let length: u32 = 1; length <= LONGEST_CODE; length++, code <<= 1) {
    store<u32>(table + length * 4, rank - code, SHIFTS);
    for (let symbol: u32 = 0; symbol < symbols; symbol++) {
      if (u32(load<u8>(symbol, CODE_LENGTHS)) != length) continue;
      if (code >> length) return false;
      const entry = (symbol << 5) | length;
      store<u16>(table + rank++ * 2, entry, SORTED);
      const copies = (1 << QUICK_BITS) >> length;
      for (let slot = code * copies; slot < (code + 1) * copies; slot++) store<u16>(table + slot * 2, entry);
      code++;
    }
    store<u32>(table + length * 4, code, ENDS);
  }
  return true;
}

/** The entry of the code at the top of `bits`, or 0 if it is a long one. */
export function quickEntry(table: usize, bits: u64): u32 {
  return load<u16>(table + usize(bits >> (64 - QUICK_BITS)) * 2);
}

/** The entry of a long code, or 0 if there is none. */
export function longEntry(table: usize, bits: u64): u32 {
  for (let length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
    const code = u32(bits >> (64 - length));
    const row = table + length * 4;
    if (code < load<u32>(row, ENDS)) return load<u16>(table + (code + load<u32>(row, SHIFTS)) * 2, SORTED);
  }
  return 0;
}
