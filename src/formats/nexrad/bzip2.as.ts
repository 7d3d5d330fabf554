// A bzip2 decoder in AssemblyScript. bzip2.ts is its interface, and says why the project has its own.
import { isPastEnd, openBits, readBits, skipBits } from './assembly/bits';
import { FREE, MARGIN } from './assembly/memory';
import { checksum, expandRuns, prepareCrcTables } from './assembly/output';
import { prepareFrontMoves, readSymbols } from './assembly/symbols';
import { invertTransform } from './assembly/transform';

export { bitPosition } from './assembly/bits';

/** "BZh", the first digits of π, and those of √π. */
const STREAM_MARK: u32 = 0x425a68;
const BLOCK_MARK: u64 = 0x314159265359;
const END_MARK: u64 = 0x177245385090;
const DAMAGED = -1;
const END_OF_STREAM = -2;

let room: usize = 0;
/** The checksum that the last block, or the end of the stream, stated. */
let statedCrc: u32 = 0;

/** Makes room for that many packed bytes and as many unpacked, and gives the address of the packed ones. */
export function prepare(bytes: u32): usize {
  room = bytes;
  memory.grow(i32((FREE + 2 * (room + MARGIN)) >> 16) + 1 - memory.size());
  prepareCrcTables();
  prepareFrontMoves();
  return FREE;
}

export function outputAddress(): usize {
  return FREE + room + MARGIN;
}

/** Unpacks a stream that lies reversed in memory. Gives its size, which exceeds the room if it does not fit, or −1. */
export function unpack(packedBytes: u32): i32 {
  openBits(FREE, packedBytes);
  if (readBits(32) >> 8 != STREAM_MARK) return DAMAGED;
  let size = 0;
  let streamCrc: u32 = 0;
  while (usize(size) <= room) {
    const blockSize = readBlock(outputAddress() + size);
    if (blockSize == END_OF_STREAM) return statedCrc == streamCrc && !isPastEnd() ? size : DAMAGED;
    if (blockSize == DAMAGED) return DAMAGED;
    size += blockSize;
    streamCrc = rotl(streamCrc, 1) ^ statedCrc;
  }
  return size;
}

/** Unpacks only the block that starts at `bit`. Gives its size, −1, or −2 at the end of a stream. */
export function unpackBlock(packedBytes: u32, bit: u32): i32 {
  openBits(FREE, packedBytes);
  skipBits(bit);
  return readBlock(outputAddress());
}

function readBlock(start: usize): i32 {
  const mark = (u64(readBits(24)) << 24) | readBits(24);
  statedCrc = readBits(32);
  if (mark == END_MARK) return END_OF_STREAM;
  // With the flag before it, which no bzip2 has set since 1999 and which would put the origin out of range.
  const origin = readBits(25);
  const size = mark == BLOCK_MARK ? readSymbols() : 0;
  if (origin >= size) return DAMAGED;
  invertTransform(size, origin);
  const limit = outputAddress() + room;
  const end = expandRuns(size, start, limit);
  return end > limit || checksum(start, end) == statedCrc ? i32(end - start) : DAMAGED;
}
