// A file packed whole with bzip2. It may be far larger than the decoder's memory, so it goes block by block.
import { checkpoint } from '../../radar/checkpoint.js';
import { QvapError } from '../../radar/errors.js';
import { checkLimit, LIMITS } from '../../radar/limits.js';
import { joined, textAt } from '../bytes.js';
import { startDecoder } from '../nexrad/bzip2.js';

const MEBIBYTE = 2 ** 20;
/** A block's 900,000 symbols take at most 20 bits each, and stand for at most 51 bytes each. */
const LARGEST_BLOCK = { packed: 3 * MEBIBYTE, unpacked: 48 * MEBIBYTE };
/** This much of the file is in the decoder at a time. */
const WINDOW_BYTES = 8 * MEBIBYTE;
/** Anything larger is first counted without being kept, so that a bomb takes little memory. */
const KEPT_ON_TRUST = 64 * MEBIBYTE;
const STREAM_HEADER_BYTES = 4;
/** What `unpackBlock` gives in place of a size. */
const [DAMAGED, END_OF_STREAM] = [-1, -2];

/** Unpacks a bzip2 file, or the whole blocks of a cut-off one. */
export async function unpackBzip2(
  packed: Uint8Array,
  signal?: AbortSignal,
): Promise<{ bytes: Uint8Array; isCut: boolean }> {
  const kept: Uint8Array[] = [];
  let size = 0;
  const isCut = await eachBlock(packed, signal, (block, shareRead) => {
    size += block.length;
    // At this rate, would the whole pass the limit? That refuses a bomb long before its end.
    checkLimit('unpackedBytes', size > LIMITS.unpackedBytes.most / 4 ? size / shareRead : size);
    if (size <= KEPT_ON_TRUST) kept.push(block.slice());
  });
  if (size <= KEPT_ON_TRUST) return { bytes: joined(kept), isCut };
  const bytes = new Uint8Array(size);
  let filled = 0;
  await eachBlock(packed, signal, (block) => bytes.set(block, (filled += block.length) - block.length));
  return { bytes, isCut };
}

/** Gives whether the file is cut off. Parallel packers write several streams, one after the other. */
async function eachBlock(
  packed: Uint8Array,
  signal: AbortSignal | undefined,
  take: (block: Uint8Array, shareRead: number) => void,
): Promise<boolean> {
  const decoder = startDecoder(LARGEST_BLOCK.unpacked);
  let [start, end] = [0, 0];
  for (let bit = 8 * STREAM_HEADER_BYTES; ;) {
    const at = Math.floor(bit / 8);
    if (end < Math.min(at + LARGEST_BLOCK.packed, packed.length)) {
      [start, end] = [at, Math.min(at + WINDOW_BYTES, packed.length)];
      decoder.load(packed.subarray(start, end));
    }
    const size = decoder.unpackBlock(end - start, bit - 8 * start);
    bit = 8 * start + decoder.bitPosition();
    if (bit > 8 * packed.length) return true;
    if (size === DAMAGED) throw new QvapError('damaged-file', 'damaged or cut off: its bzip2 data cannot be unpacked');
    if (size === END_OF_STREAM) {
      const next = Math.ceil(bit / 8);
      if (packed.subarray(next).every((byte) => byte === 0)) return false;
      if (textAt(packed, next, 3) !== 'BZh') return true;
      bit = 8 * (next + STREAM_HEADER_BYTES);
    } else take(decoder.output(size), bit / (8 * packed.length));
    await checkpoint(signal);
  }
}
