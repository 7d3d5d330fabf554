// The headers of an IRIS RAW file, after Vaisala's IRIS Programmer's Manual. Numbers are little-endian.
import { wrap180 } from '../../radar/angles.js';
import type { Site } from '../../radar/volume.js';
import { decodeText, viewOf } from '../bytes.js';

export const RECORD_BYTES = 6144;
export const RECORD_HEADER_BYTES = 12;
export const DATA_HEADER_BYTES = 76;
const DATA_HEADER_ID = 24;

/** Byte offsets in the second record, which is the `ingest_header`. */
const INGEST = {
  siteName: 162,
  minutesWest: 178,
  latitude: 180,
  longitude: 184,
  groundHeight: 188,
  antennaHeight: 190,
  altitude: 200,
  prf: 760,
  multiPrf: 768,
  firstBin: 1264,
  bins: 1274,
  binStep: 1280,
  variableBins: 1284,
  scanMode: 1424,
  wavelength: 1744,
  polarisation: 1770,
  beamWidth: 1812,
};

/** Byte offsets in an `ingest_data_header`. A sweep begins with one for each data type. */
const DATA = { time: 12, expectedRays: 30, writtenRays: 32, fixedAngle: 34, type: 38 };

const RHI_MODE = 2;
/** Horizontal and vertical pulses take turns, so each has half the pulse rate. */
const ALTERNATING = 2;
/** Multi-PRF flags above this are custom sequences of pulses, which do not extend the Nyquist velocity. */
const LAST_DUAL_PRF = 3;
/** A time's flags share a word with its milliseconds. */
const TIME_WORD = { ms: 0x3ff, summerTime: 0x400, utc: 0x800 };
const HOUR = 3_600_000;

export interface Task {
  site: Site;
  isRhi: boolean;
  hasVariableBins: boolean;
  gates: number;
  firstGate: number;
  gateSpacing: number;
  beamWidth: number;
  /** λ × PRF / 4, for the high PRF of one polarisation. */
  singleNyquist: number;
  /** 1 for a single PRF; 2, 3 or 4 for PRFs in the ratio 2:3, 3:4 or 4:5. */
  unfolding: number;
  /** What makes UTC of a recorded standard time, in ms. */
  toUtc: number;
}

export interface SweepHeader {
  time: number;
  fixedAngle: number;
  expectedRays: number;
  writtenRays: number;
  /** Each ray is stored once for each of these data types, in this order. */
  types: number[];
}

/** A file begins with a `product_hdr`, structure 27, and that with a `product_configuration`, structure 26. */
export function isIris(bytes: Uint8Array): boolean {
  return bytes[0] === 27 && bytes[1] === 0 && bytes[12] === 26;
}

export function binaryAngle(code: number, bits: 16 | 32): number {
  return (code * 360) / 2 ** bits;
}

export function readTask(record: Uint8Array): Task {
  const view = viewOf(record);
  const short = (offset: number): number => view.getInt16(offset, true);
  const long = (offset: number): number => view.getInt32(offset, true);
  const centimetres = (offset: number): number => long(offset) / 100;
  const prf = long(INGEST.prf) / (short(INGEST.polarisation) === ALTERNATING ? 2 : 1);
  const multiPrf = view.getUint16(INGEST.multiPrf, true);
  return {
    site: {
      name: decodeText(record.subarray(INGEST.siteName, INGEST.siteName + 16)),
      longitude: wrap180(binaryAngle(long(INGEST.longitude), 32)),
      latitude: binaryAngle(long(INGEST.latitude), 32),
      altitude: centimetres(INGEST.altitude) || short(INGEST.groundHeight) + short(INGEST.antennaHeight),
    },
    isRhi: short(INGEST.scanMode) === RHI_MODE,
    hasVariableBins: short(INGEST.variableBins) === 1,
    gates: view.getUint16(INGEST.bins, true),
    firstGate: centimetres(INGEST.firstBin),
    gateSpacing: centimetres(INGEST.binStep),
    beamWidth: binaryAngle(long(INGEST.beamWidth), 32),
    singleNyquist: ((long(INGEST.wavelength) / 10_000) * prf) / 4,
    unfolding: multiPrf <= LAST_DUAL_PRF ? multiPrf + 1 : 1,
    toUtc: short(INGEST.minutesWest) * 60_000,
  };
}

/** Reads the headers at the start of a sweep's first record, if they are there. */
export function readSweepHeader(record: Uint8Array, task: Task): SweepHeader | undefined {
  const view = viewOf(record);
  const word = (offset: number): number => view.getUint16(RECORD_HEADER_BYTES + offset, true);
  const types: number[] = [];
  const lastStart = record.length - RECORD_HEADER_BYTES - DATA_HEADER_BYTES;
  for (let start = 0; start <= lastStart && word(start) === DATA_HEADER_ID; start += DATA_HEADER_BYTES) {
    types.push(word(start + DATA.type));
  }
  if (types.length === 0) return undefined;
  const seconds = view.getInt32(RECORD_HEADER_BYTES + DATA.time, true);
  const [flagsAndMs, year, month, day] = [4, 6, 8, 10].map((offset) => word(DATA.time + offset));
  if (year < 1970 || year > 2200 || month > 12 || day > 31 || seconds >>> 0 > 2 * 86_400) throw new Error('no time');
  const toUtc = flagsAndMs & TIME_WORD.utc ? 0 : task.toUtc - (flagsAndMs & TIME_WORD.summerTime ? HOUR : 0);
  return {
    time: Date.UTC(year, month - 1, day, 0, 0, seconds, flagsAndMs & TIME_WORD.ms) + toUtc,
    fixedAngle: binaryAngle(word(DATA.fixedAngle), 16),
    expectedRays: word(DATA.expectedRays),
    writtenRays: word(DATA.writtenRays),
    types,
  };
}
