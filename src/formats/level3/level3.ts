// One Level III product (interface document 2620001): one moment at one elevation. Offsets are in bytes.
import { QvapError } from '../../radar/errors.js';
import { checkSweepSize } from '../../radar/limits.js';
import type { Site } from '../../radar/volume.js';
import { textAt, viewOf } from '../bytes.js';
import { unreadScan, type Part, type ReadContext, type Scan } from '../format.js';
import { BEAM_WIDTH, MISSING_CODES, timeOf } from '../nexrad/archive.js';
import { bunzip } from '../nexrad/bzip2.js';
import { stationNear } from '../nexrad/positions.js';
import { cutOff, MORE_FOLLOWS } from '../salvage.js';
import { otherProduct, productOf, type Product } from './products.js';
import { isLevel3 } from './signature.js';
import { unwrap, type Unwrapped } from './wrapping.js';

/** The message's header and the product's description. */
const HEADER = {
  code: 0,
  length: 8,
  latitude: 20,
  longitude: 24,
  feet: 28,
  volumeStart: 40,
  made: 46,
  cut: 56,
  elevation: 58,
  least: 60,
  step: 62,
  delay: 98,
  symbology: 108,
  bytes: 120,
};
/** The symbology block, whose first layer is a digital radial data array. */
const BLOCK = { packet: 16, firstBin: 18, bins: 20, radials: 28, firstRadial: 30 };
const RADIAL = { length: 0, start: 2, width: 4, codes: 6 };
const DIGITAL_RADIALS = 16;
const FOOT = 0.3048;

/** Refuses any product that is not read. */
export function openProduct(bytes: Uint8Array): Unwrapped & { product: Product } {
  const unwrapped = unwrap(bytes);
  const { message } = unwrapped;
  if (/^[ -~\r\n]{8}/.test(textAt(message, 0, 8))) throw otherProduct('text');
  if (message.length < 2) throw new QvapError('damaged-file', 'cut off after its WMO heading');
  return { ...unwrapped, product: productOf(viewOf(message).getInt16(HEADER.code)) };
}

export function readLevel3(bytes: Uint8Array, context: ReadContext): Part {
  const { message, radar, product, rest } = openProduct(bytes);
  if (message.length < HEADER.bytes) throw new QvapError('damaged-file', 'cut off inside its Level III header');
  const header = viewOf(message);
  const length = header.getUint32(HEADER.length);
  const heading = { time: startOf(header), elevation: header.getInt16(HEADER.elevation) / 10 };
  if (message.length < length) throw new QvapError('damaged-file', cutOff(message.length, length));
  const scan = context.wants(heading.elevation)
    ? { ...heading, ...readRadials(symbologyOf(message), header, product) }
    : unreadScan(heading, [product.moment]);
  return {
    site: siteOf(header, product, radar),
    scans: [scan],
    quantities: [product.moment],
    warnings: isLevel3(rest ?? message.subarray(Math.max(length, HEADER.bytes))) ? [MORE_FOLLOWS] : [],
    volumeStart: timeAt(header, HEADER.volumeStart),
  };
}

/** A day and a second. */
function timeAt(header: DataView, offset: number): number {
  return timeOf(header.getUint16(offset), 1000 * header.getUint32(offset + 2));
}

/**
 * Newer products say how many seconds into the volume their sweep began. The first sweep begins the volume, and a low
 * one that is repeated, which the five low bits mark, bears its own time as the volume's.
 */
function startOf(header: DataView): number {
  const volumeStart = timeAt(header, HEADER.volumeStart);
  const delay = header.getUint16(HEADER.delay);
  const start = volumeStart + 1000 * (delay >> 5);
  const isLater = header.getUint16(HEADER.cut) > 1 && (delay & 0x1f) === 0;
  return isLater && start <= timeAt(header, HEADER.made) ? start : volumeStart;
}

/** The heading names the office in full, but the radar by three letters only. */
function siteOf(header: DataView, { isTdwr }: Product, radar?: string): Partial<Site> {
  const longitude = header.getInt32(HEADER.longitude) / 1000;
  const latitude = header.getInt32(HEADER.latitude) / 1000;
  const name = isTdwr ? radar && `T${radar}` : (stationNear(longitude, latitude) ?? radar);
  return { name, longitude, latitude, altitude: header.getInt16(HEADER.feet) * FOOT };
}

/** All that follows the description may be packed with bzip2. */
function symbologyOf(message: Uint8Array): Uint8Array {
  const stored = message.subarray(HEADER.bytes);
  const body = textAt(stored, 0, 3) === 'BZh' ? bunzip(stored)?.slice() : stored;
  if (!body) throw new QvapError('damaged-file', 'damaged: its bzip2 data cannot be unpacked');
  return body.subarray(Math.max(0, 2 * viewOf(message).getUint32(HEADER.symbology) - HEADER.bytes));
}

function readRadials(block: Uint8Array, header: DataView, product: Product): Omit<Scan, 'time' | 'elevation'> {
  const view = viewOf(block);
  if (view.getUint16(BLOCK.packet) !== DIGITAL_RADIALS) throw new Error('no radials');
  const [rays, gates] = [view.getUint16(BLOCK.radials), view.getUint16(BLOCK.bins)];
  checkSweepSize(rays, gates);
  const azimuths: number[] = [];
  const codes: Uint8Array[] = [];
  for (let ray = 0, at = BLOCK.firstRadial; ray < rays; ray++) {
    const end = at + RADIAL.codes + view.getUint16(at + RADIAL.length);
    const [start, width] = [view.getUint16(at + RADIAL.start) / 10, view.getUint16(at + RADIAL.width) / 10];
    if (end > block.length || start > 360 || width > 10) throw new Error(`radial ${ray + 1} makes no sense`);
    azimuths.push(start + width / 2);
    codes.push(block.subarray(at + RADIAL.codes, end));
    at = end;
  }
  const { moment, gateSpacing, rank } = product;
  const gain = header.getInt16(HEADER.step) / 10;
  // The least value has the first code after those for no value.
  const offset = header.getInt16(HEADER.least) / 10 - MISSING_CODES.length * gain;
  if (!(gain > 0)) throw new Error('no scale');
  const firstGate = (view.getUint16(BLOCK.firstBin) + 0.5) * gateSpacing;
  return {
    azimuths,
    beamWidth: product.isTdwr ? BEAM_WIDTH.tdwr : BEAM_WIDTH.wsr88d,
    dealiased: true,
    [moment]: { codes, gates, firstGate, gateSpacing, gain, offset, missing: MISSING_CODES, rank },
  };
}
