// From a block's bits to its Burrows-Wheeler transform: Huffman codes, runs of zeros, and move-to-front.
import { isPastEnd, peekBits, readBits, skipBits } from './bits';
import { longEntry, quickEntry, readTable, tableAt } from './huffman';
import { BLOCK, BYTE_COUNTS, FRONT_MOVES, LARGEST_BLOCK, MOST_TABLES, RECENT_BYTES, SELECTORS } from './memory';

/** Symbols that share one table. */
const GROUP = 50;

/** For each of the first 16 places, the shuffle that brings its byte to the front. */
export function prepareFrontMoves(): void {
  for (let index = 0; index < 256; index++) {
    const from = index >> 4;
    const to = index & 15;
    store<u8>(index, to == 0 ? from : to <= from ? to - 1 : to, FRONT_MOVES);
  }
}

/** Fills `BLOCK` and `BYTE_COUNTS`, and gives the block's size, or 0 if it is damaged. */
export function readSymbols(): u32 {
  const usedBytes = readUsedBytes();
  const tables = readBits(3);
  const groups = readBits(15);
  if (usedBytes == 0 || tables > MOST_TABLES || !readSelectors(groups, tables)) return 0;
  for (let index: u32 = 0; index < tables; index++) if (!readTable(tableAt(index), usedBytes + 2)) return 0;
  memory.fill(BYTE_COUNTS, 0, 1024);
  return readGroups(groups, usedBytes + 1);
}

function readUsedBytes(): u32 {
  const rows = readBits(16);
  let count: u32 = 0;
  for (let byte: u32 = 0; byte < 256; byte++) {
    if (rows & (0x8000 >> (byte >> 4)) && readBits(1)) store<u8>(count++, byte, RECENT_BYTES);
  }
  return count;
}

/** Each group's table, as its place in a move-to-front list, which is kept here four bits an item. */
function readSelectors(groups: u32, tables: u32): bool {
  let list: u32 = 0x543210;
  for (let group: u32 = 0; group < groups; group++) {
    const place = u32(clz(~peekBits()));
    if (place >= tables) return false;
    skipBits(place + 1);
    const table = (list >> (place * 4)) & 15;
    const moved: u32 = (16 << (place * 4)) - 1;
    list = (list & ~moved) | ((list << 4) & moved) | table;
    store<u8>(group, table, SELECTORS);
  }
  return true;
}

/**
 * Symbols 0 and 1 are the digits of a run of the front byte; any other moves a byte to the front. Radar noise mixes
 * them unpredictably, so both take one path without branches: a move (of nothing, for a digit) and then a fill.
 */
function readGroups(groups: u32, endSymbol: u32): u32 {
  let front = v128.load(RECENT_BYTES);
  let size: u32 = 0;
  let digit: u32 = 0;
  for (let group: u32 = 0; group < groups && !isPastEnd(); group++) {
    const table = tableAt(load<u8>(group, SELECTORS));
    for (let left = GROUP; left > 0; left--) {
      const bits = inline.always(peekBits());
      let entry = inline.always(quickEntry(table, bits));
      if (entry == 0) {
        entry = inline.always(longEntry(table, bits));
        if (entry == 0) return 0;
      }
      inline.always(skipBits(entry & 31));
      const symbol = entry >> 5;
      if (symbol == endSymbol) return size;

      const isDigit = u32(i32(symbol - 2) >> 31);
      const place = (symbol - 1) & ~isDigit;
      const count = ((((symbol + 1) << digit) - 1) & isDigit) + 1;
      digit = (digit + 1) & isDigit;
      if (place < 16) front = i8x16.swizzle(front, v128.load(place * 16, FRONT_MOVES));
      else front = inline.always(moveFromFar(front, place));

      if (size + count > LARGEST_BLOCK) return 0;
      const filler = i8x16.shuffle(front, front, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      v128.store(size, filler, BLOCK);
      for (let done: u32 = 16; done < count; done += 16) v128.store(size + done, filler, BLOCK);
      size += count;
      const tally = u32(i8x16.extract_lane_u(front, 0)) * 4;
      store<u32>(tally, load<u32>(tally, BYTE_COUNTS) + count, BYTE_COUNTS);
    }
  }
  return 0;
}

/** Moves a byte from beyond the first 16, which are in `front`, and gives the new first 16. */
function moveFromFar(front: v128, place: u32): v128 {
  const moved = v128.load8_splat(place, RECENT_BYTES);
  const lastRow = place & ~15;
  let before = front;
  for (let row: u32 = 16; row < lastRow; row += 16) {
    const bytes = v128.load(row, RECENT_BYTES);
    v128.store(row, inline.always(shiftIn(before, bytes)), RECENT_BYTES);
    before = bytes;
  }
  const last = v128.load(lastRow, RECENT_BYTES);
  const stays = i8x16.gt_s(v128.load(FRONT_MOVES), i8x16.splat(i8(place & 15)));
  v128.store(lastRow, v128.bitselect(last, inline.always(shiftIn(before, last)), stays), RECENT_BYTES);
  return inline.always(shiftIn(moved, front));
}

/** `bytes` one place up, behind the last byte of `before`. */
function shiftIn(before: v128, bytes: v128): v128 {
  return i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}
