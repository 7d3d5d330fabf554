// IRIS (Sigmet) RAW products: two header records, then the records of each sweep.
import { QvapError } from '../../radar/errors.js';
import { viewOf } from '../bytes.js';
import { MOMENTS, type MomentName, type Part, type ReadContext, type Scan } from '../format.js';
import type { Moment } from '../moment.js';
import { cutOff, MORE_FOLLOWS, salvageScans, type ScanPlan } from '../salvage.js';
import { signedElevation, sweepElevation } from '../volume/elevation.js';
import { chooseNyquist, dualPrfNyquists } from '../volume/nyquist.js';
import { DATA_TYPES, typeName, type DataType } from './data-types.js';
import {
  isIris,
  readSweepHeader,
  readTask,
  RECORD_BYTES,
  RECORD_HEADER_BYTES,
  type SweepHeader,
  type Task,
} from './headers.js';
import { unpackRays } from './rays.js';

/** Byte offsets in the first record, which is the `product_hdr`. */
const PRODUCT = { fileBytes: 4, type: 24 };
const RAW_TYPE = 15;

export async function readIris(bytes: Uint8Array, context: ReadContext): Promise<Part> {
  if (bytes.length > PRODUCT.type && bytes[PRODUCT.type] !== RAW_TYPE) {
    throw new QvapError('unsupported-format', 'an IRIS product other than RAW, which holds no polar velocities');
  }
  if (bytes.length < 2 * RECORD_BYTES) throw new QvapError('damaged-file', 'cut off inside its IRIS headers');
  const task = readTask(bytes.subarray(RECORD_BYTES));
  if (task.isRhi) throw new QvapError('unsupported-format', 'an IRIS RHI scan, which shows no horizontal wind');
  if (task.hasVariableBins) throw new QvapError('unsupported-format', 'an IRIS file whose gates are unevenly spaced');

  const size = viewOf(bytes).getInt32(PRODUCT.fileBytes, true);
  const part: Part = { site: task.site, scans: [], quantities: [], warnings: [] };
  if (bytes.length < size) part.warnings.push(cutOff(bytes.length, size));
  const hasMore = size > 0 && isIris(bytes.subarray(size));
  if (hasMore) part.warnings.push(MORE_FOLLOWS);

  function plan(records: Uint8Array[]): ScanPlan {
    const header = readSweepHeader(records[0], task);
    if (!header) throw new Error('no header');
    part.quantities.push(...header.types.filter(Boolean).map(typeName));
    const chosen = choose(header.types);
    return {
      heading: { time: header.time, elevation: signedElevation(header.fixedAngle) },
      moments: [...chosen.keys()],
      size: () => [header.expectedRays, task.gates],
      read: () => readScan(records, header, chosen, task),
    };
  }

  const planners = recordsBySweep(hasMore ? bytes.subarray(0, size) : bytes).map((records) => () => plan(records));
  await salvageScans(part, planners, context);
  return part;
}

/** Each record's header gives its sweep's number, from 1. Records of padding give 0. */
function recordsBySweep(bytes: Uint8Array): Uint8Array[][] {
  const sweeps = new Map<number, Uint8Array[]>();
  for (let start = 2 * RECORD_BYTES; start + RECORD_HEADER_BYTES < bytes.length; start += RECORD_BYTES) {
    const record = bytes.subarray(start, start + RECORD_BYTES);
    const number = viewOf(record).getInt16(2, true);
    if (number > 0 && !sweeps.get(number)?.push(record)) sweeps.set(number, [record]);
  }
  return [...sweeps.values()];
}

function choose(ids: number[]): Map<MomentName, DataType> {
  const chosen = new Map<MomentName, DataType>();
  for (const name of MOMENTS) {
    const best = DATA_TYPES[name].find((type) => ids.includes(type.id));
    if (best) chosen.set(name, best);
  }
  return chosen;
}

function readScan(
  records: Uint8Array[],
  header: SweepHeader,
  chosen: Map<MomentName, DataType>,
  task: Task,
): Scan | undefined {
  const { gates, firstGate, gateSpacing, beamWidth } = task;
  const rays = unpackRays(records, header, [...chosen.values()], gates);
  if (!rays) throw new Error('rays are lacking');
  const { azimuths, elevations } = rays;
  if (elevations.length === 0) return undefined;
  const scan: Scan = {
    time: header.time,
    elevation: sweepElevation(header.fixedAngle, elevations),
    azimuths,
    rayElevations: Array.from(azimuths, (_, ray) => elevations[ray] ?? NaN),
    beamWidth,
  };
  [...chosen].forEach(([name, type], slot) => {
    const gain = type.step(task);
    if (!(gain > 0)) throw new Error('no PRF or wavelength');
    const missing = type.reservesTop ? [0, 256 ** type.bytes - 1] : [0];
    const coding = { gain, offset: -type.zero * gain, missing, curve: type.curve };
    scan[name] = { codes: rays.codes[slot], gates, firstGate, gateSpacing, ...coding };
  });
  const dealiased = chosen.get('velocity')?.name.startsWith('VELC');
  return scan.velocity ? { ...scan, dealiased, ...nyquistsOf(scan.velocity, azimuths.length, task) } : scan;
}

function nyquistsOf(velocity: Moment, rays: number, { singleNyquist, unfolding }: Task): Partial<Scan> {
  const extended = singleNyquist * unfolding;
  return {
    nyquist: chooseNyquist([extended], velocity, rays),
    dualPrfNyquists: unfolding > 1 ? dualPrfNyquists(extended, (unfolding + 1) / unfolding) : undefined,
  };
}
