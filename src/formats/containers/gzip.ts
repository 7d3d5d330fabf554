import { Gunzip } from 'fflate';
import { checkpoint } from '../../radar/checkpoint.js';
import { QvapError } from '../../radar/errors.js';
import { checkLimit, LIMITS } from '../../radar/limits.js';
import { joined, viewOf } from '../bytes.js';

/** Deflate packs at most this many bytes into one. */
const DENSEST = 1032;
/** One slice unpacks to 17 MB at most. */
export const SLICE_BYTES = 16_384;
/** A checksum and a size, of four bytes each. */
const TRAILER_BYTES = 8;
/** Room made on the trailer's word alone, for each packed byte. Radar files reach about 50. */
const TRUSTED_RATIO = 200;
/** A server may gzip a file that is gzipped already. */
const MOST_LAYERS = 2;
/** Enough to tell any format. */
const HEAD_BYTES = 8192;
/** A stored block gives nothing until all of it is in. */
const HEAD_REACH = 2 ** 17;

export interface Gunzipped {
  bytes: Uint8Array;
  isCut: boolean;
}

/** Where a member of a gzip file ends, packed and unpacked. Most files have one; joined files have several. */
interface MemberEnd {
  packed: number;
  unpacked: number;
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Unpacks a gzip file, or as much of a cut-off one as there is. Gives any other file as it is. */
export async function withoutGzip(file: Uint8Array, signal?: AbortSignal): Promise<Gunzipped> {
  let [bytes, isCut] = [file, false];
  for (let layer = 0; layer < MOST_LAYERS && isGzip(bytes); layer++) {
    const unpacked = await gunzip(bytes, signal);
    bytes = unpacked.bytes;
    isCut ||= unpacked.isCut;
  }
  if (isCut && bytes.length < 64) throw new QvapError('damaged-file', 'cut off at the start of its gzip data');
  return { bytes, isCut };
}

/** At least the start of what `withoutGzip` would give, unchecked and at little cost. */
export function headOf(file: Uint8Array, layers = MOST_LAYERS): Uint8Array {
  if (layers === 0 || !isGzip(file)) return file;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => (size += chunks[chunks.push(chunk) - 1].length));
  succeeds(() => {
    const end = Math.min(file.length, HEAD_REACH);
    for (let at = 0; at < end && size < HEAD_BYTES; at += 1024) stream.push(file.subarray(at, at + 1024));
  });
  return headOf(joined(chunks), layers - 1);
}

/** What a file says that it unpacks to. A cut-off one says anything. */
export function claimedSize(file: Uint8Array): number {
  return isGzip(file) && file.length > TRAILER_BYTES
    ? Math.min(statedSizeOf(file), DENSEST * file.length)
    : file.length;
}

async function gunzip(file: Uint8Array, signal?: AbortSignal): Promise<Gunzipped> {
  const packed = withoutPadding(file);
  if (packed.length < 2 * TRAILER_BYTES) throw new QvapError('damaged-file', 'cut off inside its gzip header');
  const statedSize = statedSizeOf(packed);
  // A doubtful size is first counted without keeping anything, so that a bomb takes no memory.
  const isLikely = statedSize <= Math.min(TRUSTED_RATIO * packed.length, LIMITS.unpackedBytes.most);
  let bytes = new Uint8Array(isLikely ? statedSize : 0);
  const { size, isCut, ends } = await unpackInto(bytes, packed, signal);
  if (size !== bytes.length) await unpackInto((bytes = new Uint8Array(size)), packed, signal);
  // Damage can hide the end of the data, too. The last bytes of a file that is truly cut off are no likely size.
  const hasTrailer = !isCut || Math.abs(statedSize - size) < size / 8;
  if (hasTrailer) ends.push({ packed: packed.length, unpacked: size });
  ends.forEach((end, member) => {
    const checksum = crc32(bytes.subarray(ends[member - 1]?.unpacked ?? 0, end.unpacked));
    if (!endsWith(packed.subarray(0, end.packed), checksum)) {
      throw new QvapError('damaged-file', 'damaged: its gzip checksum is wrong');
    }
  });
  return { bytes, isCut };
}

/** True if the trailer holds this checksum. A trailer may be cut short, or have a few bytes after it. */
function endsWith(member: Uint8Array, checksum: number): boolean {
  const tail = viewOf(member.subarray(-2 * TRAILER_BYTES));
  for (let at = 0; at + 4 <= tail.byteLength; at++) if (tail.getUint32(at, true) === checksum) return true;
  return false;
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

/** `ends` lists all members but the last. */
async function unpackInto(
  target: Uint8Array,
  packed: Uint8Array,
  signal?: AbortSignal,
): Promise<{ size: number; isCut: boolean; ends: MemberEnd[] }> {
  const { most } = LIMITS.unpackedBytes;
  // A real file may begin with a long blank field, so the sample is large unless the trailer is over the limit too.
  const sampleBytes = statedSizeOf(packed) > most ? most / 32 : most / 4;
  const ends: MemberEnd[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    if (size + chunk.length <= target.length) target.set(chunk, size);
    size += chunk.length;
  });
  stream.onmember = (start) => ends.push({ packed: start, unpacked: size });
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
  return { size, isCut, ends };
}

function succeeds(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

let crcTable: Int32Array | undefined;

/** fflate does not check it, and a changed bit would otherwise be read as weather. */
export function crc32(bytes: Uint8Array): number {
  const table = (crcTable ??= new Int32Array(256).map((_, byte) => {
    let entry = byte;
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  }));
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
