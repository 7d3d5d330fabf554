// zip, after PKWARE's APPNOTE. fflate's own reader checks neither checksums nor sizes. Numbers are little-endian.
import { Inflate } from 'fflate';
import { checkpoint } from '../../radar/checkpoint.js';
import { QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { decodeText, viewOf } from '../bytes.js';
import { crc32, SLICE_BYTES } from '../containers/gzip.js';
import { unpackBzip2 } from './bzip2-file.js';
import type { Listing, Member } from './member.js';

/** The record at the end, which a comment may follow. It points to the directory. */
const END = { mark: 0x06054b50, entries: 10, directory: 16, bytes: 22, longestComment: 65_535 };
/** Where zip64 keeps those numbers, in a record that a locator before the end points to. */
const END64 = { locatorMark: 0x07064b50, locatorBytes: 20, record: 8, entries: 32, directory: 48 };
/** An entry of the directory. Its lengths are those of the name, the extra fields and the comment that follow it. */
const ENTRY = {
  mark: 0x02014b50,
  flags: 8,
  method: 10,
  crc: 16,
  packed: 20,
  size: 24,
  lengths: 28,
  start: 42,
  name: 46,
};
const LOCAL = { lengths: 26, name: 30 };
const METHOD = { stored: 0, deflate: 8, bzip2: 12 };
const ENCRYPTED = 1;
const ZIP64_FIELD = 1;
const IN_ZIP64 = 0xffffffff;

export function listZip(bytes: Uint8Array, signal?: AbortSignal): Listing {
  const view = viewOf(bytes);
  const { entries, directory } = findDirectory(view);
  checkLimit('members', entries);
  const members: Member[] = [];
  for (let at = directory; members.length < entries;) {
    const entry = viewOf(bytes.subarray(at));
    if (entry.getUint32(0, true) !== ENTRY.mark) throw new QvapError('damaged-file', 'its zip directory is damaged');
    const [name, extra, comment] = [0, 2, 4].map((offset) => entry.getUint16(ENTRY.lengths + offset, true));
    const path = decodeText(bytes.subarray(at + ENTRY.name, at + ENTRY.name + name));
    const [size, packedSize, start] = sizesOf(entry, ENTRY.name + name, ENTRY.name + name + extra);
    const read = (): Promise<Uint8Array> => {
      const lengths = view.getUint16(start + LOCAL.lengths, true) + view.getUint16(start + LOCAL.lengths + 2, true);
      return unpack(bytes.subarray(start + LOCAL.name + lengths).subarray(0, packedSize), size, entry, signal);
    };
    members.push({ path, size, read });
    at += ENTRY.name + name + extra + comment;
  }
  return { members: members.filter(({ path }) => !/[/\\]$/.test(path)) };
}

function findDirectory(view: DataView): { entries: number; directory: number } {
  const last = view.byteLength - END.bytes;
  for (let at = last; at >= Math.max(0, last - END.longestComment); at--) {
    if (view.getUint32(at, true) !== END.mark) continue;
    const locator = at - END64.locatorBytes;
    if (locator < 0 || view.getUint32(locator, true) !== END64.locatorMark) {
      return { entries: view.getUint16(at + END.entries, true), directory: view.getUint32(at + END.directory, true) };
    }
    const record = long(view, locator + END64.record);
    return { entries: long(view, record + END64.entries), directory: long(view, record + END64.directory) };
  }
  throw new QvapError('damaged-file', 'cut off: a zip archive lists its files at its end, which is missing');
}

/** The unpacked size, the packed size and the start. Any of them may defer to zip64's extra field, in this order. */
function sizesOf(entry: DataView, extraStart: number, extraEnd: number): number[] {
  let at = extraStart;
  while (at + 4 <= extraEnd && entry.getUint16(at, true) !== ZIP64_FIELD) at += 4 + entry.getUint16(at + 2, true);
  let deferred = 0;
  return [ENTRY.size, ENTRY.packed, ENTRY.start].map((offset) => {
    const short = entry.getUint32(offset, true);
    return short === IN_ZIP64 && at < extraEnd ? long(entry, at + 4 + 8 * deferred++) : short;
  });
}

function long(view: DataView, offset: number): number {
  return Number(view.getBigUint64(offset, true));
}

async function unpack(packed: Uint8Array, size: number, entry: DataView, signal?: AbortSignal): Promise<Uint8Array> {
  if (entry.getUint16(ENTRY.flags, true) & ENCRYPTED) {
    throw new QvapError('unsupported-format', 'locked with a password; unpack it first');
  }
  const method = entry.getUint16(ENTRY.method, true);
  let bytes: Uint8Array;
  if (method === METHOD.stored) bytes = packed.slice();
  else if (method === METHOD.deflate) bytes = await inflate(packed, size, signal);
  else if (method === METHOD.bzip2) bytes = (await unpackBzip2(packed, signal)).bytes;
  else throw new QvapError('unsupported-format', `packed by zip's method ${method}, not by deflate; unpack it first`);
  if (bytes.length === size && crc32(bytes) === entry.getUint32(ENTRY.crc, true)) return bytes;
  throw new QvapError('damaged-file', 'damaged: its zip checksum is wrong');
}

/** Stops as soon as the data pass their stated size. */
async function inflate(packed: Uint8Array, size: number, signal?: AbortSignal): Promise<Uint8Array> {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    if (filled + chunk.length > size) throw new QvapError('damaged-file', 'damaged: it is larger than its zip says');
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length && filled < size; at += SLICE_BYTES) {
    stream.push(packed.subarray(at, at + SLICE_BYTES));
    await checkpoint(signal);
  }
  return bytes;
}
