import { QvapError } from '../../radar/errors.js';
import { textAt, viewOf } from '../bytes.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
/** The superblock follows a user block of one of these sizes. */
const STARTS = [0, 512, 1024, 2048, 4096];
const LONGEST = 100;

export function isHdf5(bytes: Uint8Array): boolean {
  return startOf(bytes) !== undefined;
}

/** The size that the file says it has. */
export function statedSize(bytes: Uint8Array): number {
  const superblock = bytes.subarray(startOf(bytes));
  if (superblock.length < LONGEST) throw new QvapError('damaged-file', 'cut off inside its HDF5 header');
  return viewOf(superblock).getUint32(layoutOf(superblock).endOfFile, true);
}

/** A copy of a cut-off file that states its true size. HDF5 then opens it, and fails only on what lies beyond. */
export function withTrueSize(bytes: Uint8Array): Uint8Array {
  const copy = bytes.slice();
  const superblock = copy.subarray(startOf(copy));
  const { endOfFile, checksum } = layoutOf(superblock);
  viewOf(superblock).setUint32(endOfFile, copy.length, true);
  if (checksum) viewOf(superblock).setUint32(checksum, lookup3(superblock.subarray(0, checksum)), true);
  return copy;
}

function startOf(bytes: Uint8Array): number | undefined {
  return STARTS.find((start) => textAt(bytes, start, SIGNATURE.length) === SIGNATURE);
}

/** Byte offsets. The end of the file is the third of four addresses; from version 2, a checksum follows them. */
function layoutOf(superblock: Uint8Array): { endOfFile: number; checksum?: number } {
  const version = superblock[8];
  const width = Math.min(superblock[version < 2 ? 13 : 9], 8);
  return version < 2
    ? { endOfFile: 24 + 4 * version + 2 * width }
    : { endOfFile: 12 + 2 * width, checksum: 12 + 4 * width };
}

/** Bob Jenkins's hash of that name, which HDF5 uses as its checksum, for whole 32-bit words. */
function lookup3(bytes: Uint8Array): number {
  const state = new Int32Array(3).fill(0xdeadbeef + bytes.length);
  const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
  for (let start = 0; start < bytes.length; start += 4) {
    state[(start / 4) % 3] += viewOf(bytes).getInt32(start, true);
    if (start % 12 !== 8 || start + 4 === bytes.length) continue;
    [4, 6, 8, 16, 19, 4].forEach((bits, round) => {
      const [own, next, last] = [round % 3, (round + 1) % 3, (round + 2) % 3];
      state[own] = (state[own] - state[last]) ^ rotated(state[last], bits);
      state[last] += state[next];
    });
  }
  [14, 11, 25, 16, 4, 14, 24].forEach((bits, round) => {
    const [own, previous] = [(round + 2) % 3, (round + 1) % 3];
    state[own] = (state[own] ^ state[previous]) - rotated(state[previous], bits);
  });
  return state[2] >>> 0;
}
