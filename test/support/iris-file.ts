const RECORD = 6144;
const WAVELENGTH = 0.05;
const TYPES = { reflectivity: [2, 9], velocity: [3, 10], spectrumWidth: [4, 11], correlation: [19, 20] };

const angle = (degrees, bits) => Math.round((((degrees + 360) % 360) / 360) * 2 ** bits) % 2 ** bits;

/**
 * An IRIS RAW file of a volume whose sweeps share their gates and Nyquist velocity. A ray whose azimuth is `NaN` is
 * written as missing. Options: `bytes` a value (1 or 2), `unfolding` (1, or 3 for PRFs of 3:4), `scanMode`, and
 * `minutesWest` to record local time.
 */
export function buildIris({ site, sweeps }, { bytes = 2, unfolding = 1, scanMode = 4, minutesWest } = {}) {
  const { gates, firstGate, gateSpacing, nyquist = 64, beamWidth = 1 } = sweeps[0];
  const prf = Math.round((4 * nyquist) / unfolding / WAVELENGTH);
  const coding = { bytes, nyquist, unfolding, minutesWest };
  const records = sweeps.flatMap((sweep, index) => toRecords(sweepWords(sweep, coding), index + 1));
  const file = new Uint8Array((2 + records.length) * RECORD);
  const view = new DataView(file.buffer);
  const shorts = { 0: 27, 12: 26, 24: 15 };
  const ingestShorts = {
    0: 23,
    178: minutesWest ?? 0,
    188: site.altitude - 20,
    190: 20,
    768: unfolding - 1,
    1274: gates,
    1424: scanMode,
  };
  const ingestLongs = {
    180: angle(site.latitude, 32),
    184: angle(site.longitude, 32),
    200: site.altitude * 100,
    760: prf,
    1264: firstGate * 100,
    1276: gateSpacing * 25,
    1280: gateSpacing * 100,
    1744: WAVELENGTH * 10_000,
    1812: angle(beamWidth, 32),
  };
  for (const [at, value] of Object.entries(shorts)) view.setInt16(+at, value, true);
  for (const [at, value] of Object.entries(ingestShorts)) view.setInt16(RECORD + +at, value, true);
  for (const [at, value] of Object.entries(ingestLongs)) view.setUint32(RECORD + +at, value, true);
  view.setInt32(4, file.length, true);
  file.set(new TextEncoder().encode(site.name.padEnd(16)).subarray(0, 16), RECORD + 162);
  records.forEach((words, index) => file.set(new Uint8Array(words.buffer), (2 + index) * RECORD));
  return file;
}

function sweepWords(sweep, coding) {
  const fields = Object.keys(TYPES).filter((field) => sweep[field]);
  const headers = fields.flatMap((field) => dataHeader(sweep, TYPES[field][coding.bytes - 1], coding));
  const rays = [...sweep.azimuths].flatMap((azimuth, ray) =>
    fields.flatMap((field) => (Number.isNaN(azimuth) ? [1] : pack(rayWords(sweep, field, ray, coding)))),
  );
  return headers.concat(rays);
}

function dataHeader({ time, elevation, azimuths }, type, { bytes, minutesWest }) {
  const date = new Date(time - (minutesWest ?? 0) * 60_000);
  const seconds = Math.floor((+date % 86_400_000) / 1000);
  const flagsAndMs = date.getUTCMilliseconds() | (minutesWest === undefined ? 0x800 : 0);
  const stamp = [
    seconds & 0xffff,
    seconds >> 16,
    flagsAndMs,
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
  ];
  const counts = [1, azimuths.length, 0, azimuths.length, azimuths.filter(Number.isFinite).length];
  return [24, 0, 0, 0, 0, 0, ...stamp, ...counts, angle(elevation, 16), 8 * bytes, type, ...Array(18).fill(0)];
}

function rayWords(sweep, field, ray, { bytes, nyquist, unfolding }) {
  const { gates, elevation } = sweep;
  const oneByte = {
    reflectivity: [64, 2],
    velocity: [128, 127 / nyquist],
    spectrumWidth: [0, (256 * unfolding) / nyquist],
    correlation: [1, 253],
  };
  const twoByte = { spectrumWidth: [0, 100], correlation: [1, 65_533] };
  const [zero, perUnit] = bytes === 1 ? oneByte[field] : (twoByte[field] ?? [32_768, 100]);
  const power = field === 'correlation' && bytes === 1 ? 2 : 1;
  const words = new Uint16Array(Math.ceil((gates * bytes) / 2));
  const values = sweep[field].subarray(ray * gates, (ray + 1) * gates);
  (bytes === 1 ? new Uint8Array(words.buffer) : words).set(
    values.map((value) => Math.round(zero + value ** power * perUnit)),
  );
  const azimuth = sweep.azimuths[ray];
  return [...[azimuth - 0.5, elevation, azimuth + 0.5, elevation].map((each) => angle(each, 16)), gates, 0, ...words];
}

/** Three zeros or more become their count; other words follow theirs, with its top bit set. 1 ends the ray. */
function pack(words) {
  const packed = [];
  const startsZeros = (at) => words[at] === 0 && words[at + 1] === 0 && words[at + 2] === 0;
  for (let start = 0, end = 0; start < words.length; start = end) {
    if (startsZeros(start)) {
      while (words[end] === 0) end++;
      packed.push(end - start);
    } else {
      while (end < words.length && !startsZeros(end)) end++;
      packed.push(0x8000 | (end - start), ...words.slice(start, end));
    }
  }
  return [...packed, 1];
}

function toRecords(words, sweepNumber) {
  const room = RECORD / 2 - 6;
  return Array.from({ length: Math.ceil(words.length / room) }, (_, index) => {
    const record = new Uint16Array(RECORD / 2);
    record[1] = sweepNumber;
    record.set(words.slice(index * room, (index + 1) * room), 6);
    return record;
  });
}
