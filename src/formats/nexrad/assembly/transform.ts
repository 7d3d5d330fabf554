// The inverse Burrows-Wheeler transform. It is one long chain of links, each a cache miss that waits for the one before.
// Here the chain is cut at every 256th row and several segments are followed at once, so that the misses overlap.
import { BLOCK, BLOCK_ROOM, BYTE_COUNTS, LANE_BYTES, LANE_STATES, LANES, LINKS, SEGMENTS } from './memory';

/** Both records have 16 bytes. A lane is at a row, and writes the bytes of a segment. */
const LANE_ROW: usize = LANE_STATES;
const LANE_OUTPUT: usize = LANE_STATES + 4;
const LANE_SEGMENT: usize = LANE_STATES + 8;
const SEGMENT_START: usize = SEGMENTS;
const SEGMENT_END: usize = SEGMENTS + 4;
const SEGMENT_NEXT: usize = SEGMENTS + 8;

/** Turns `BLOCK` back into its text, in place. `origin` is the row that the text starts in. */
export function invertTransform(size: u32, origin: u32): void {
  link(size);
  followSegments(size, origin & 255);
  // A text that repeats itself has a short chain, which this goes round several times.
  for (let done: u32 = 0, segment = (origin >> 8) * 16; done < size; segment = load<u32>(segment, SEGMENT_NEXT)) {
    const start = load<u32>(segment, SEGMENT_START);
    const length = min(load<u32>(segment, SEGMENT_END) - start, size - done);
    for (let at: u32 = 0; at < length; at += 16) v128.store(done + at, v128.load(start + at), BLOCK);
    done += length;
  }
}

/** A row's link is the next row << 8 | its own byte. */
function link(size: u32): void {
  for (let tally: u32 = 0, slot = LINKS; tally < 1024; tally += 4) {
    const count = load<u32>(tally, BYTE_COUNTS);
    store<u32>(tally, slot, BYTE_COUNTS);
    slot += count * 4;
  }
  for (let row: u32 = 0; row < size; row++) {
    const byte = u32(load<u8>(row, BLOCK));
    const slot = load<u32>(byte * 4, BYTE_COUNTS);
    store<u32>(byte * 4, slot + 4, BYTE_COUNTS);
    store<u32>(slot, (row << 8) | byte);
  }
}

/** A segment starts in each row whose low byte is `mark`. */
function followSegments(size: u32, mark: u32): void {
  let unstarted = mark;
  let lanesEnd: u32 = 0;
  for (; lanesEnd < LANES * 16 && unstarted < size; lanesEnd += 16, unstarted += 256) {
    store<u32>(lanesEnd, LANE_BYTES + (lanesEnd >> 4) * BLOCK_ROOM, LANE_OUTPUT);
    startSegment(lanesEnd, unstarted);
  }
  while (lanesEnd > 0) {
    for (let lane: u32 = 0; lane < lanesEnd; lane += 16) {
      const entry = load<u32>(load<u32>(lane, LANE_ROW) * 4, LINKS);
      const output = load<u32>(lane, LANE_OUTPUT);
      const row = entry >> 8;
      store<u8>(output, entry);
      store<u32>(lane, output + 1, LANE_OUTPUT);
      store<u32>(lane, row, LANE_ROW);
      if ((row & 255) != mark) continue;

      const segment = load<u32>(lane, LANE_SEGMENT);
      store<u32>(segment, output + 1, SEGMENT_END);
      store<u32>(segment, (row >> 8) * 16, SEGMENT_NEXT);
      if (unstarted < size) {
        inline.always(startSegment(lane, unstarted));
        unstarted += 256;
      } else {
        lanesEnd -= 16;
        v128.store(lane, v128.load(lanesEnd, LANE_STATES), LANE_STATES);
      }
    }
  }
}

function startSegment(lane: u32, row: u32): void {
  const segment = (row >> 8) * 16;
  store<u32>(lane, row, LANE_ROW);
  store<u32>(lane, segment, LANE_SEGMENT);
  store<u32>(segment, load<u32>(lane, LANE_OUTPUT), SEGMENT_START);
}
