// Rays are run-length coded in 16-bit words, and run on from one record to the next.
import { wrap180 } from '../../radar/angles.js';
import type { NumberArray } from '../moment.js';
import type { DataType } from './data-types.js';
import { binaryAngle, DATA_HEADER_BYTES, RECORD_BYTES, RECORD_HEADER_BYTES, type SweepHeader } from './headers.js';

const END_OF_RAY = 1;
/** Set on a code that counts the data words after it. Without it, a code counts zeros. */
const DATA_FOLLOWS = 0x8000;
/** The words that begin a ray. */
const RAY = { startAzimuth: 0, startElevation: 1, endAzimuth: 2, bins: 4, length: 6 };

export interface Rays {
  /** `NaN` for a missing ray. */
  azimuths: number[];
  elevations: number[];
  /** For each wanted type, its codes for each ray. */
  codes: (NumberArray | undefined)[][];
}

/** Unpacks the wanted types from a sweep's records. Gives nothing if they end before its last ray. */
export function unpackRays(
  records: Uint8Array[],
  header: SweepHeader,
  wanted: DataType[],
  gates: number,
): Rays | undefined {
  const words = joinRecords(records);
  const slots = header.types.map((id) => wanted.findIndex((type) => type.id === id));
  const rays: Rays = { azimuths: [], elevations: [], codes: wanted.map(() => []) };
  const nowhere = new Uint16Array(0);
  let position = (header.types.length * DATA_HEADER_BYTES) / 2;
  let found = 0;
  for (let ray = 0; ray < header.expectedRays; ray++) {
    rays.azimuths[ray] = NaN;
    for (const slot of slots) {
      const isKept = slot >= 0 && words[position] !== END_OF_RAY;
      const target = isKept ? new Uint16Array(RAY.length + Math.ceil((gates * wanted[slot].bytes) / 2)) : nowhere;
      position = unpackRay(words, position, target);
      if (position < 0) return found > 0 && found >= header.writtenRays ? rays : undefined;
      if (isKept && target[RAY.bins] > 0) keepRay(rays, ray, target, slot, wanted[slot]);
    }
    if (!Number.isNaN(rays.azimuths[ray])) found++;
  }
  return rays;
}

function joinRecords(records: Uint8Array[]): Uint16Array {
  const joined = new Uint8Array(records.length * RECORD_BYTES);
  let length = 0;
  for (const record of records) {
    joined.set(record.subarray(RECORD_HEADER_BYTES), length);
    length += record.length - RECORD_HEADER_BYTES;
  }
  return new Uint16Array(joined.buffer, 0, length >> 1);
}

/** Fills as much of `target` as fits, and gives the position of the next ray, or −1 where the words run out. */
function unpackRay(words: Uint16Array, start: number, target: Uint16Array): number {
  let filled = 0;
  let position = start;
  while (position < words.length && words[position] !== 0) {
    const code = words[position++];
    if (code === END_OF_RAY) return position;
    const count = code & ~DATA_FOLLOWS;
    if (code & DATA_FOLLOWS) {
      const kept = Math.min(count, target.length - filled);
      for (let word = 0; word < kept; word++) target[filled + word] = words[position + word];
      position += count;
    }
    filled += count;
  }
  return -1;
}

function keepRay(rays: Rays, ray: number, words: Uint16Array, slot: number, type: DataType): void {
  const start = binaryAngle(words[RAY.startAzimuth], 16);
  rays.azimuths[ray] = start + wrap180(binaryAngle(words[RAY.endAzimuth], 16) - start) / 2;
  rays.elevations[ray] = binaryAngle(words[RAY.startElevation], 16);
  const codes = type.bytes === 1 ? new Uint8Array(words.buffer, 2 * RAY.length) : words.subarray(RAY.length);
  rays.codes[slot][ray] = codes.subarray(0, words[RAY.bins]);
}
