// Builds NEXRAD Level II files. Each sweep is a cut, in the order given; one without velocity is a surveillance cut.
// Values are rounded to 0.5. With 360 or 720 rays a sweep, records line up with cuts as they do in real files.
import { createHash } from 'node:crypto';
import { bzip2 } from './bzip2.js';

const DAY = 86_400_000;
const FRAME_BYTES = 2432;
const ANGLE_STEP = 360 / 65_536;
const MOMENTS = [
  { field: 'reflectivity', name: 'DREF', zero: 66 },
  { field: 'velocity', name: 'DVEL', zero: 129 },
  { field: 'spectrumWidth', name: 'DSW ', zero: 129 },
  { field: 'correlation', name: 'DRHO', zero: -60.5, scale: 300 },
];

/**
 * A whole file. Options, all of which may be left out:
 * - `station`: four letters; `tower`: its height in metres
 * - `message`: 31 or 1; `bits`: 8 or 16; `velocityStep`: 0.5 or 1
 * - `packed`: false for bare messages; `perRecord`: radials in a record
 * - `pattern`: the sweeps that the scan pattern announces, or false for none
 * - `edit`: gets the list of radials, `{ cut, number, status, time, azimuth, nyquist, ... }`, and gives those to write
 */
export function buildNexrad(volume, options = {}) {
  return join(buildNexradChunks(volume, options));
}

/** The same file as real-time chunks: the header with the metadata, then one for each record. */
export function buildNexradChunks(volume, options = {}) {
  const { station = 'KTST', message = 31, packed = true, perRecord = 120, edit = (radials) => radials } = options;
  const { pattern = volume.sweeps } = options;
  const write = message === 31 ? radialMessage : oldRadialMessage;
  const messages = edit(radialsOf(volume)).map((radial) => write(radial, volume.site, { ...options, station }));
  const records = [join([frame(15, []), ...(pattern ? [patternMessage(pattern)] : []), frame(2, [])])];
  for (let start = 0; start < messages.length; start += perRecord) {
    const [first, ...others] = messages.slice(start, start + perRecord);
    records.push(join([first, frame(2, []), ...others]));
  }
  const [metadata, ...rest] = packed
    ? records.map((record, index) => packRecord(record, index === records.length - 1))
    : records;
  const { day, ms } = dayAndMs(volume.sweeps[0].time);
  const header = fields(
    24,
    [0, 'text', 'AR2V0006.001'],
    [12, 'Uint32', day],
    [16, 'Uint32', ms],
    [20, 'text', station],
  );
  return [join([header, metadata]), ...rest];
}

/** Packing is slow, and many files share records. */
const packedRecords = new Map();

export function packRecord(record, isLast = false) {
  const key = createHash('sha1').update(record).digest('hex');
  const packed = packedRecords.get(key) ?? bzip2(record);
  packedRecords.set(key, packed);
  return join([fields(4, [0, 'Int32', isLast ? -packed.length : packed.length]), packed]);
}

export function join(parts) {
  return new Uint8Array(Buffer.concat(parts));
}

function radialsOf({ sweeps }) {
  return sweeps.flatMap((sweep, index) => {
    const rays = sweep.azimuths.length;
    const [start, end] = [index === 0 ? 3 : 0, index === sweeps.length - 1 ? 4 : 2];
    return Array.from({ length: rays }, (_, step) => {
      const ray = (step + 7 * (index + 1)) % rays; // An antenna starts wherever it is.
      const status = step === 0 ? start : step === rays - 1 ? end : 1;
      const { elevation, nyquist = 0 } = sweep;
      const [time, azimuth] = [sweep.time + 20 * step, sweep.azimuths[ray]];
      return { sweep, ray, cut: index + 1, number: step + 1, status, time, azimuth, elevation, nyquist };
    });
  });
}

export function fields(length, ...entries) {
  const bytes = new Uint8Array(length);
  const view = new DataView(bytes.buffer);
  for (const [at, type, value] of entries) {
    if (type === 'text') bytes.set(Buffer.from(value, 'latin1'), at);
    else if (type === 'bytes') bytes.set(value, at);
    else view[`set${type}`](at, type.startsWith('Float') ? value : Math.round(value));
  }
  return bytes;
}

function frame(type, body, length = FRAME_BYTES) {
  return fields(length, [12, 'Uint16', (length - 12) / 2], [15, 'Uint8', type], [28, 'bytes', body]);
}

function dayAndMs(time) {
  return { day: Math.floor(time / DAY) + 1, ms: time % DAY };
}

function patternMessage(sweeps) {
  const cuts = sweeps.map(({ elevation, velocity, azimuths }) =>
    fields(
      46,
      [0, 'Int16', elevation / ANGLE_STEP],
      [3, 'Uint8', velocity ? 2 : 1],
      [4, 'Uint8', azimuths.length > 400],
    ),
  );
  return frame(5, join([fields(22, [6, 'Uint16', cuts.length]), ...cuts]));
}

/** Missing gates take both of the missing codes. */
function codesOf({ sweep, ray }, { field, zero }, scale) {
  const values = sweep[field].subarray(ray * sweep.gates, (ray + 1) * sweep.gates);
  return Array.from(values, (value) => (Number.isNaN(value) ? ray % 2 : clamp(Math.round(value * scale + zero))));
}

const clamp = (code) => Math.max(2, Math.min(255, code));
const scaleOf = ({ field, scale = 2 }, velocityStep = 0.5) => (field === 'velocity' ? 1 / velocityStep : scale);

function momentBlock(radial, moment, { bits = 8, velocityStep }) {
  const { gates, firstGate, gateSpacing } = radial.sweep;
  const scale = scaleOf(moment, velocityStep);
  const codes = codesOf(radial, moment, scale);
  return fields(
    28 + Math.ceil((gates * bits) / 16) * 2,
    [0, 'text', moment.name],
    [8, 'Uint16', gates],
    [10, 'Int16', firstGate],
    [12, 'Uint16', gateSpacing],
    [19, 'Uint8', bits],
    [20, 'Float32', scale],
    [24, 'Float32', moment.zero],
    [28, 'bytes', bits === 8 ? codes : codes.flatMap((code) => [0, code])],
  );
}

function radialMessage(radial, { longitude, latitude, altitude }, { station, tower = 20, ...coding }) {
  const position = [
    [8, 'Float32', latitude],
    [12, 'Float32', longitude],
    [16, 'Int16', altitude - tower],
    [18, 'Uint16', tower],
  ];
  const blocks = [
    fields(52, [0, 'text', 'RVOL'], [4, 'Uint16', 52], ...position),
    fields(12, [0, 'text', 'RELV'], [4, 'Uint16', 12]),
    fields(28, [0, 'text', 'RRAD'], [4, 'Uint16', 28], [16, 'Int16', radial.nyquist * 100]),
    ...MOMENTS.filter(({ field }) => radial.sweep[field]).map((moment) => momentBlock(radial, moment, coding)),
  ];
  let length = 72;
  const pointers = blocks.map((block, index) => [32 + 4 * index, 'Uint32', (length += block.length) - block.length]);
  const { day, ms } = dayAndMs(radial.time);
  const header = fields(
    72,
    [0, 'text', station],
    [4, 'Uint32', ms],
    [8, 'Uint16', day],
    [10, 'Uint16', radial.number],
    [12, 'Float32', radial.azimuth],
    [18, 'Uint16', length],
    [20, 'Uint8', radial.sweep.azimuths.length > 400 ? 1 : 2],
    [21, 'Uint8', radial.status],
    [22, 'Uint8', radial.cut],
    [24, 'Float32', radial.elevation],
    [30, 'Uint16', blocks.length],
    ...pointers,
  );
  return frame(31, join([header, ...blocks]), 28 + length);
}

function oldRadialMessage(radial, _, { velocityStep = 0.5 }) {
  const { gates, firstGate, gateSpacing } = radial.sweep;
  const moments = MOMENTS.flatMap((moment, index) => {
    const [grid, start] = [index === 0 ? 18 : 20, 100 + index * gates];
    if (!radial.sweep[moment.field]) return [];
    return [
      [grid, 'Int16', firstGate],
      [grid + 4, 'Uint16', gateSpacing],
      [grid + 8, 'Uint16', gates],
      [36 + 2 * index, 'Uint16', start],
      [start, 'bytes', codesOf(radial, moment, scaleOf(moment, velocityStep))],
    ];
  });
  const { day, ms } = dayAndMs(radial.time);
  const body = fields(
    100 + 3 * gates,
    [0, 'Uint32', ms],
    [4, 'Uint16', day],
    [8, 'Uint16', radial.azimuth / ANGLE_STEP],
    [10, 'Uint16', radial.number],
    [12, 'Uint16', radial.status],
    [14, 'Int16', radial.elevation / ANGLE_STEP],
    [16, 'Uint16', radial.cut],
    [42, 'Uint16', velocityStep * 4],
    [60, 'Int16', radial.nyquist * 100],
    ...moments,
  );
  return frame(1, body);
}
