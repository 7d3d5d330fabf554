// From a record to its radials and scan pattern. Status messages, maps and padding among them are passed over.
import { QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { viewOf } from '../bytes.js';
import { hasHeader } from './archive.js';
import { bunzip } from './bzip2.js';
import { ANGLE_STEP, readOldRadial, readRadial, type Radial } from './radials.js';

/** A cut as the scan pattern announces it. */
export interface PlannedCut {
  elevation: number;
  /** False for the surveillance half of a split cut. */
  hasVelocity: boolean;
  rays: number;
}

export interface RecordContents {
  radials: Radial[];
  /** Cut n is at index n − 1. */
  pattern?: PlannedCut[];
  isDamaged?: boolean;
  /** True if another file's header follows the messages. */
  hasMore?: boolean;
}

/** Sizes count from `size`, in 16-bit words; a size of 65,535 defers to `longSize`, in bytes. */
const MESSAGE = { size: 12, type: 15, longSize: 24, body: 28 };
/** All messages but types 29 and 31 are padded to this. */
const FRAME_BYTES = 2432;
const TYPE = { oldRadial: 1, pattern: 5, model: 29, radial: 31 };
const PATTERN = { cuts: 6, firstCut: 22, cutBytes: 46 };
const CUT = { elevation: 0, waveform: 3, resolution: 4 };
const SURVEILLANCE = 1;
/** A radial takes as much memory as this many gates, however few it has. */
const RADIAL_OVERHEAD = 500;
/** Past this many, the rest of a file is not worth trying. */
const MOST_DAMAGED_RECORDS = 32;

/** Gives a function that reads the records of one file, and holds the file to the limits as it goes. */
export function recordReader(isPacked: boolean): (record: Uint8Array) => RecordContents {
  let unpackedBytes = 0;
  let gates = 0;
  let damagedRecords = 0;
  const spend = (radial?: Radial): void => {
    const rows = [radial?.velocity, radial?.reflectivity, radial?.spectrumWidth, radial?.correlation];
    const longest = Math.max(...rows.map((row) => row?.gates ?? 0));
    checkLimit('gates', longest);
    checkLimit('volumeGates', (gates += Math.max(longest, RADIAL_OVERHEAD)));
  };
  return (record) => {
    const bytes = isPacked ? bunzip(record) : record;
    if (!bytes && ++damagedRecords > MOST_DAMAGED_RECORDS) {
      throw new QvapError('damaged-file', 'damaged: its bzip2 records cannot be unpacked');
    }
    if (!bytes) return { radials: [], isDamaged: true };
    checkLimit('unpackedBytes', (unpackedBytes += bytes.length));
    return readMessages(bytes, spend);
  };
}

function readMessages(bytes: Uint8Array, spend: (radial?: Radial) => void): RecordContents {
  const contents: RecordContents = { radials: [] };
  const view = viewOf(bytes);
  for (let start = 0, end; start + MESSAGE.body <= bytes.length; start = end) {
    if (hasHeader(bytes, start)) return { ...contents, hasMore: true };
    end = start + messageBytes(view, start);
    if (end > bytes.length || end < start + MESSAGE.body) break;
    const type = bytes[start + MESSAGE.type];
    const body = bytes.subarray(start + MESSAGE.body, end);
    if (type === TYPE.pattern) contents.pattern ??= readPattern(body);
    if (type !== TYPE.radial && type !== TYPE.oldRadial) continue;
    const radial = tryRadial(type, body);
    spend(radial);
    if (radial) contents.radials.push(radial);
    else contents.isDamaged = true;
  }
  return contents;
}

function messageBytes(view: DataView, start: number): number {
  const type = view.getUint8(start + MESSAGE.type);
  if (type !== TYPE.radial && type !== TYPE.model) return FRAME_BYTES;
  const words = view.getUint16(start + MESSAGE.size);
  return MESSAGE.size + (words === 0xffff ? view.getUint32(start + MESSAGE.longSize) : 2 * words);
}

function tryRadial(type: number, body: Uint8Array): Radial | undefined {
  try {
    const radial = type === TYPE.radial ? readRadial(body) : readOldRadial(body);
    // Bare messages have no checksum.
    return Math.abs(radial.azimuth) <= 361 && Math.abs(radial.elevation) <= 360 ? radial : undefined;
  } catch {
    return undefined;
  }
}

/** Message 5. Files from before 2008 may have a blank one. */
function readPattern(body: Uint8Array): PlannedCut[] | undefined {
  const view = viewOf(body);
  const length = view.getUint16(PATTERN.cuts);
  if (length === 0 || PATTERN.firstCut + length * PATTERN.cutBytes > body.length) return undefined;
  return Array.from({ length }, (_, index) => {
    const start = PATTERN.firstCut + index * PATTERN.cutBytes;
    return {
      elevation: view.getInt16(start + CUT.elevation) * ANGLE_STEP,
      hasVelocity: body[start + CUT.waveform] !== SURVEILLANCE,
      rays: body[start + CUT.resolution] & 1 ? 720 : 360,
    };
  });
}
