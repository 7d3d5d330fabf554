import { Gunzip } from 'fflate';
import { checkpoint } from '../radar/checkpoint.js';
import { QvapError } from '../radar/errors.js';
import { checkLimit, LIMITS } from '../radar/limits.js';
import { viewOf } from './bytes.js';

/** Deflate packs at most 1,032 to 1, so one slice unpacks to 17 MB at most. */
const SLICE_BYTES = 16_384;
const TRAILER_BYTES = 8;
/** Room made on the trailer's word alone, for each packed byte. Radar files reach about 50. */
const TRUSTED_RATIO = 200;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Unpacks a gzip file, or as much of a cut-off one as there is. */
export async function gunzip(file: Uint8Array, signal?: AbortSignal): Promise<{ bytes: Uint8Array; isCut: boolean }> {
  const packed = withoutPadding(file);
  if (packed.length < 2 * TRAILER_BYTES) throw new QvapError('damaged-file', 'cut off inside its gzip header');
  const statedSize = statedSizeOf(packed);
  // A doubtful size is first counted without keeping anything, so that a bomb takes no memory.
  const isLikely = statedSize <= Math.min(TRUSTED_RATIO * packed.length, LIMITS.unpackedBytes.most);
  let bytes = new Uint8Array(isLikely ? statedSize : 0);
  const { size, isCut } = await unpackInto(bytes, packed, signal);
  if (size !== bytes.length) await unpackInto((bytes = new Uint8Array(size)), packed, signal);
  if (size === statedSize && crc32(bytes) !== viewOf(packed).getUint32(packed.length - TRAILER_BYTES, true)) {
    throw new QvapError('damaged-file', 'damaged: its gzip checksum is wrong');
  }
  return { bytes, isCut };
}

/** Archives pad files with zeros to whole blocks. Up to three zeros may be the trailer's own. */
function withoutPadding(file: Uint8Array): Uint8Array {
  const end = file.findLastIndex((byte) => byte !== 0) + 1;
  return file.length - end > TRAILER_BYTES + 1 ? file.subarray(0, end + 3) : file;
}

/** The last four bytes, which mean nothing in a cut-off file. */
function statedSizeOf(packed: Uint8Array): number {
  return viewOf(packed).getUint32(packed.length - 4, true);
}

async function unpackInto(
  target: Uint8Array,
  packed: Uint8Array,
  signal?: AbortSignal,
): Promise<{ size: number; isCut: boolean }> {
  const { most } = LIMITS.unpackedBytes;
  // A real file may begin with a long blank field, so the sample is large unless the trailer is over the limit too.
  const sampleBytes = statedSizeOf(packed) > most ? most / 32 : most / 4;
  let size = 0;
  const stream = new Gunzip((chunk) => {
    if (size + chunk.length <= target.length) target.set(chunk, size);
    size += chunk.length;
  });
  for (let start = 0; start < packed.length; start += SLICE_BYTES) {
    if (!succeeds(() => stream.push(packed.subarray(start, start + SLICE_BYTES)))) {
      throw new QvapError('damaged-file', 'damaged: its gzip data cannot be unpacked');
    }
    // At this rate, would the whole pass the limit? That refuses a bomb long before its end.
    const expected = size * Math.max(1, packed.length / (start + SLICE_BYTES));
    checkLimit('unpackedBytes', size > sampleBytes ? expected : size);
    await checkpoint(signal);
  }
  const isCut = !succeeds(() => stream.push(new Uint8Array(0), true));
  return { size, isCut };
}

function succeeds(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

/** fflate does not check it, and a changed bit would otherwise be read as weather. */
function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let entry = byte;
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
