// One ray's message (interface document 2620002): type 31 since 2008, and type 1 before. Offsets are in bytes.
import type { Site } from '../../radar/volume.js';
import { viewOf } from '../bytes.js';
import type { MomentName } from '../format.js';
import type { Moment } from '../moment.js';
import { stationAt, timeOf } from './archive.js';

/** One ray of a moment, with its own copy of the codes. They may stop short of `gates`, where the echo ends. */
export type Row = Pick<Moment, 'gates' | 'firstGate' | 'gateSpacing' | 'gain' | 'offset'> & {
  codes: Uint8Array | Uint16Array;
};

export interface Radial extends Partial<Record<MomentName, Row>> {
  /** Blank in message 1. */
  station: string;
  position?: Omit<Site, 'name'>;
  time: number;
  /** The cut's number in the volume, and the ray's in the cut, both from 1. */
  cut: number;
  number: number;
  /** The rays that a full turn takes. */
  turn: number;
  endsCut: boolean;
  endsVolume: boolean;
  azimuth: number;
  elevation: number;
  /** 0 when unknown. */
  nyquist: number;
  quantities: string[];
}

/** Degrees in one step of a 16-bit angle. */
export const ANGLE_STEP = 360 / 65_536;

const RADIAL = {
  station: 0,
  time: 4,
  date: 8,
  number: 10,
  azimuth: 12,
  spacing: 20,
  status: 21,
  cut: 22,
  elevation: 24,
  blocks: 30,
  pointers: 32,
};
const VOLUME_BLOCK = { latitude: 8, longitude: 12, ground: 16, tower: 18 };
const RADIAL_BLOCK = { nyquist: 16 };
const MOMENT_BLOCK = { gates: 8, firstGate: 10, gateSpacing: 12, bits: 19, scale: 20, zero: 24, codes: 28 };
const MOMENT_NAMES = new Map<string, MomentName>([
  ['REF', 'reflectivity'],
  ['VEL', 'velocity'],
  ['SW ', 'spectrumWidth'],
  ['RHO', 'correlation'],
]);
/** Real radials have up to 10. */
const MOST_BLOCKS = 16;
const HALF_DEGREE = 1;

const OLD_RADIAL = { time: 0, date: 4, azimuth: 8, number: 10, status: 12, elevation: 14, cut: 16, nyquist: 60 };
/** `grid` is where a moment's first gate is stored; its spacing and count lie 4 and 8 bytes on. */
const OLD_MOMENTS = [
  { name: 'reflectivity', grid: 18, pointer: 36, zero: 66 },
  { name: 'velocity', grid: 20, pointer: 38, zero: 129 },
  { name: 'spectrumWidth', grid: 20, pointer: 40, zero: 129 },
] as const;
const OLD_VELOCITY_STEP = { at: 42, whole: 4 };

const STATUS = { mask: 0x0f, endOfCut: 2, endOfVolume: 4 };

/** Rows share buffers, since a volume has tens of thousands and a buffer of its own costs more than the copy. */
const SLAB_BYTES = 2 ** 18;
let slab = { buffer: new ArrayBuffer(0), used: 0 };

/** Message 31. Like the next, it throws a `RangeError` if it points outside itself. */
export function readRadial(message: Uint8Array): Radial {
  const view = viewOf(message);
  const radial: Radial = {
    station: stationAt(message, RADIAL.station),
    time: timeOf(view.getUint16(RADIAL.date), view.getUint32(RADIAL.time)),
    cut: view.getUint8(RADIAL.cut),
    number: view.getUint16(RADIAL.number),
    turn: view.getUint8(RADIAL.spacing) === HALF_DEGREE ? 720 : 360,
    ...endsOf(view.getUint8(RADIAL.status)),
    azimuth: view.getFloat32(RADIAL.azimuth),
    elevation: view.getFloat32(RADIAL.elevation),
    nyquist: 0,
    quantities: [],
  };
  const blocks = Math.min(view.getUint16(RADIAL.blocks), MOST_BLOCKS);
  for (let block = 0; block < blocks; block++) {
    const start = view.getUint32(RADIAL.pointers + 4 * block);
    if (start === 0 || start >= message.length) continue;
    const name = String.fromCharCode(message[start + 1], message[start + 2], message[start + 3]);
    const moment = MOMENT_NAMES.get(name);
    if (name === 'VOL') radial.position = readPosition(view, start, radial.station);
    else if (name === 'RAD') radial.nyquist = view.getInt16(start + RADIAL_BLOCK.nyquist) / 100;
    else if (name !== 'ELV') radial.quantities.push(name);
    if (moment) radial[moment] ??= readRow(view, start);
  }
  return radial;
}

/** Message 1. */
export function readOldRadial(message: Uint8Array): Radial {
  const view = viewOf(message);
  const radial: Radial = {
    station: '',
    time: timeOf(view.getUint16(OLD_RADIAL.date), view.getUint32(OLD_RADIAL.time)),
    cut: view.getUint16(OLD_RADIAL.cut) & 0xff,
    number: view.getUint16(OLD_RADIAL.number),
    turn: 360,
    ...endsOf(view.getUint16(OLD_RADIAL.status)),
    azimuth: view.getUint16(OLD_RADIAL.azimuth) * ANGLE_STEP,
    elevation: view.getInt16(OLD_RADIAL.elevation) * ANGLE_STEP,
    nyquist: view.getInt16(OLD_RADIAL.nyquist) / 100,
    quantities: [],
  };
  for (const { name, grid, pointer, zero } of OLD_MOMENTS) {
    const gates = view.getUint16(grid + 8);
    const start = view.getUint16(pointer);
    if (gates === 0 || start === 0) continue;
    const gain = name === 'velocity' && view.getUint16(OLD_VELOCITY_STEP.at) === OLD_VELOCITY_STEP.whole ? 1 : 0.5;
    const codes = copyCodes(view, start, gates, 8);
    const [firstGate, gateSpacing] = [view.getInt16(grid), view.getUint16(grid + 4)];
    radial[name] = { codes, gates, firstGate, gateSpacing, gain, offset: -zero * gain };
    radial.quantities.push(name);
  }
  return radial;
}

function endsOf(status: number): Pick<Radial, 'endsCut' | 'endsVolume'> {
  const endsVolume = (status & STATUS.mask) === STATUS.endOfVolume;
  return { endsCut: endsVolume || (status & STATUS.mask) === STATUS.endOfCut, endsVolume };
}

/** TDWR files may give thousandths of a degree, and give the antenna's altitude for both the ground and the tower. */
function readPosition(view: DataView, start: number, station: string): Radial['position'] {
  const latitude = view.getFloat32(start + VOLUME_BLOCK.latitude);
  const longitude = view.getFloat32(start + VOLUME_BLOCK.longitude);
  const ground = view.getInt16(start + VOLUME_BLOCK.ground);
  const tower = view.getUint16(start + VOLUME_BLOCK.tower);
  const unit = Math.abs(latitude) > 90 ? 1000 : 1;
  const altitude = station.startsWith('T') && ground === tower ? ground : ground + tower;
  return { longitude: longitude / unit, latitude: latitude / unit, altitude };
}

function readRow(view: DataView, start: number): Row | undefined {
  const gates = view.getUint16(start + MOMENT_BLOCK.gates);
  if (gates === 0) return undefined;
  const gain = 1 / view.getFloat32(start + MOMENT_BLOCK.scale);
  return {
    codes: copyCodes(view, start + MOMENT_BLOCK.codes, gates, view.getUint8(start + MOMENT_BLOCK.bits)),
    gates,
    firstGate: view.getInt16(start + MOMENT_BLOCK.firstGate),
    gateSpacing: view.getUint16(start + MOMENT_BLOCK.gateSpacing),
    gain,
    offset: -view.getFloat32(start + MOMENT_BLOCK.zero) * gain,
  };
}

function copyCodes(view: DataView, start: number, gates: number, bits: number): Row['codes'] {
  if ((bits !== 8 && bits !== 16) || start + (gates * bits) / 8 > view.byteLength) throw new RangeError('bad moment');
  if (bits === 16) return new Uint16Array(gates).map((_, gate) => view.getUint16(start + 2 * gate));
  // Most of a ray is usually empty, and leaving that off spares both copying and decoding it.
  let length = gates;
  while (length >= 4 && view.getUint32(start + length - 4) === 0) length -= 4;
  if (slab.used + length > slab.buffer.byteLength) slab = { buffer: new ArrayBuffer(SLAB_BYTES), used: 0 };
  const codes = new Uint8Array(slab.buffer, slab.used, length);
  slab.used += length;
  codes.set(new Uint8Array(view.buffer, view.byteOffset + start, length));
  return codes;
}
