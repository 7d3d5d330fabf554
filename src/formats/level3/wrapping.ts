// What the weather service's networks put around a product: a WMO heading and, on NOAAPORT, zlib streams.
import { Inflate } from 'fflate';
import { QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { joined, textAt, viewOf } from '../bytes.js';

/** Such as "SDUS53 KILX 152219", then the product and the radar, such as "N0UILX". */
const HEADING = /[A-Z]{4}\d\d [A-Z]{4} \d{6}(?: [A-Z]{3})?\r*\n(?:\w{3}(\w{3}) *\r*\n)?/;
/** In a zlib stream, a block for routing comes before the heading. */
const HEADING_REACH = 256;
const ZLIB_HEADER_BYTES = 2;
const SLICE_BYTES = 4096;
/** A stored block gives nothing until all of it is in, and is no longer than this. */
const LONGEST_SILENCE = 2 ** 16 + SLICE_BYTES;

export interface Unwrapped {
  message: Uint8Array;
  /** The last three letters of the radar's name, if there is a heading. */
  radar?: string;
  /** What follows the zlib streams. */
  rest?: Uint8Array;
}

export function unwrap(bytes: Uint8Array): Unwrapped {
  const outer = withoutHeading(bytes);
  if (!isZlib(outer.message)) return outer;
  const [unpacked, rest] = unpackStreams(outer.message);
  const inner = withoutHeading(unpacked);
  return { message: inner.message, radar: outer.radar ?? inner.radar, rest };
}

function withoutHeading(bytes: Uint8Array): Unwrapped {
  const found = HEADING.exec(textAt(bytes, 0, HEADING_REACH));
  return found ? { message: bytes.subarray(found.index + found[0].length), radar: found[1] } : { message: bytes };
}

function isZlib(bytes: Uint8Array): boolean {
  return bytes[0] === 0x78 && (bytes[0] * 256 + bytes[1]) % 31 === 0;
}

/** Each stream holds some 4,000 bytes. Finding its checksum both proves it whole and tells where the next begins. */
function unpackStreams(packed: Uint8Array): [unpacked: Uint8Array, rest: Uint8Array] {
  checkLimit('recordBytes', packed.length);
  const view = viewOf(packed);
  const streams: Uint8Array[] = [];
  let size = 0;
  let at = 0;
  for (; isZlib(packed.subarray(at)); at += 4) {
    const stream = inflate(packed.subarray((at += ZLIB_HEADER_BYTES)), size);
    checkLimit('records', streams.push(stream));
    size += stream.length;
    const checksum = adler32(stream);
    while (at + 4 <= packed.length && view.getUint32(at) !== checksum) at++;
    if (at + 4 > packed.length) throw new QvapError('damaged-file', 'damaged or cut off: its zlib checksum is wrong');
  }
  return [joined(streams), packed.subarray(at)];
}

/** Unpacks the deflate data at the start of `packed`. The library does not say where they end: it just falls silent. */
function inflate(packed: Uint8Array, sizeBefore: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = sizeBefore;
  let silence = 0;
  const stream = new Inflate((chunk) => {
    if (chunk.length === 0) return;
    checkLimit('recordBytes', (size += chunk.length));
    chunks.push(chunk);
    silence = 0;
  });
  for (let at = 0; at < packed.length && silence < LONGEST_SILENCE; at += SLICE_BYTES) {
    silence += SLICE_BYTES;
    stream.push(packed.subarray(at, at + SLICE_BYTES));
  }
  return joined(chunks);
}

function adler32(bytes: Uint8Array): number {
  let sum = 1;
  let sumOfSums = 0;
  for (const byte of bytes) {
    sum = (sum + byte) % 65_521;
    sumOfSums = (sumOfSums + sum) % 65_521;
  }
  return sumOfSums * 65_536 + sum;
}
