// The container (interface document 2620010): a header, then messages, which are bare or in bzip2 records.
import { checkLimit } from '../../radar/limits.js';
import { textAt, viewOf } from '../bytes.js';

const HEADER = { date: 12, time: 16, station: 20, bytes: 24 };
/** Before each record. */
const LENGTH_BYTES = 4;
const DAY = 86_400_000;

/** Half-power beam widths, in degrees. */
export const BEAM_WIDTH = { wsr88d: 0.95, tdwr: 0.55 };
/** Below the signal threshold, and range folded. */
export const MISSING_CODES = [0, 1];

export interface Header {
  /** Blank in the oldest files. */
  station: string;
  time: number;
}

export interface Archive {
  /** Real-time chunks after the first have none. */
  header?: Header;
  isPacked: boolean;
  /** The whole records. Bare messages count as one. */
  records: Uint8Array[];
  /** True if another file's header follows the records. */
  hasMore?: boolean;
}

export function isArchive(bytes: Uint8Array): boolean {
  return hasHeader(bytes) || hasRecordAt(bytes, 0);
}

/** True for a real-time chunk. The first of a volume has the header and only the record of metadata. */
export function isChunk(bytes: Uint8Array): boolean {
  if (!hasHeader(bytes)) return true;
  return hasRecordAt(bytes, HEADER.bytes) && recordEnd(bytes, HEADER.bytes) === bytes.length;
}

export function openArchive(bytes: Uint8Array): Archive {
  const start = hasHeader(bytes) ? HEADER.bytes : 0;
  const header = start > 0 && bytes.length >= start ? readHeader(bytes) : undefined;
  if (!hasRecordAt(bytes, start)) return { header, isPacked: false, records: [bytes.subarray(start)] };
  const records: Uint8Array[] = [];
  for (let at = start; at + LENGTH_BYTES < bytes.length;) {
    if (hasHeader(bytes, at)) return { header, isPacked: true, records, hasMore: true };
    const end = recordEnd(bytes, at);
    if (end > bytes.length || end === at + LENGTH_BYTES) break;
    checkLimit('records', records.push(bytes.subarray(at + LENGTH_BYTES, end)));
    at = end;
  }
  return { header, isPacked: true, records };
}

/** In ms since 1970, whose first day is day 1. */
export function timeOf(day: number, milliseconds: number): number {
  return (day - 1) * DAY + milliseconds;
}

/** The four-letter name at `start`, or nothing. */
export function stationAt(bytes: Uint8Array, start: number): string {
  const name = String.fromCharCode(bytes[start], bytes[start + 1], bytes[start + 2], bytes[start + 3]);
  return /^[A-Z0-9]{4}$/.test(name) ? name : '';
}

export function hasHeader(bytes: Uint8Array, start = 0): boolean {
  return bytes[start] === 0x41 && /^(AR2V|ARCHIVE2)/.test(textAt(bytes, start, 8));
}

function readHeader(bytes: Uint8Array): Header {
  const view = viewOf(bytes);
  const time = timeOf(view.getUint32(HEADER.date), view.getUint32(HEADER.time));
  return { station: stationAt(bytes, HEADER.station), time };
}

function hasRecordAt(bytes: Uint8Array, start: number): boolean {
  return /^BZh\d1AY/.test(textAt(bytes, start + LENGTH_BYTES, 7));
}

/** A negative length marks a volume's last record. */
function recordEnd(bytes: Uint8Array, start: number): number {
  return start + LENGTH_BYTES + Math.abs(viewOf(bytes).getInt32(start));
}
