// Builds NEXRAD Level III files: one moment of one sweep each. Values are rounded to 0.5.
import { deflateSync } from 'node:zlib';
import { bzip2 } from './bzip2.js';
import { fields, join } from './nexrad-file.js';

const DAY = 86_400_000;
const PRODUCTS = {
  94: { field: 'reflectivity', gateSpacing: 1000, name: 'N0Q' },
  99: { field: 'velocity', gateSpacing: 250, name: 'N0U' },
  153: { field: 'reflectivity', gateSpacing: 250, name: 'N0B' },
  154: { field: 'velocity', gateSpacing: 250, name: 'N0G' },
  180: { field: 'reflectivity', gateSpacing: 150, name: 'TZ0' },
  182: { field: 'velocity', gateSpacing: 150, name: 'TV0' },
};

/**
 * One product of a sweep. Each product has its own gate length, starting at the radar, and takes the nearest of the
 * sweep's gates. Options, all of which may be left out:
 * - `product`: its code, 154 by default; one that is not read is laid out like 99
 * - `radar`: three letters; `heading`: false for none; `zlib`: true to wrap it as NOAAPORT does
 * - `packed`: false to leave out bzip2, which is quicker to build
 * - `volumeStart`: in ms, the sweep's time by default. Files with the same one make one volume.
 * - `cut`: the sweep's number in the volume; `repeated`: true for a low sweep scanned again
 */
export function buildLevel3(site, sweep, options = {}) {
  const { product = 154, radar = 'TST', heading = true, zlib = false, packed = true } = options;
  const { volumeStart = sweep.time, cut = sweep.time > volumeStart ? 2 : 1, repeated = false } = options;
  const layout = PRODUCTS[product] ?? PRODUCTS[99];
  const least = layout.field === 'velocity' ? -63.5 : -32;
  const block = symbology(sweep, layout, least);
  const body = packed ? bzip2(block) : block;
  const header = fields(
    120,
    [0, 'Int16', product],
    [8, 'Uint32', 120 + body.length],
    [18, 'Int16', -1],
    [20, 'Int32', site.latitude * 1000],
    [24, 'Int32', site.longitude * 1000],
    [28, 'Int16', site.altitude / 0.3048],
    [30, 'Int16', product],
    ...dayAndSecond(40, volumeStart),
    ...dayAndSecond(46, sweep.time + 30_000),
    [56, 'Int16', cut],
    [58, 'Int16', sweep.elevation * 10],
    [60, 'Int16', least * 10],
    [62, 'Int16', 5],
    [64, 'Int16', 254],
    [98, 'Uint16', (((sweep.time - volumeStart) / 1000) << 5) + repeated],
    [100, 'Int16', packed],
    [102, 'Uint32', block.length],
    [108, 'Uint32', 60],
  );
  const text = Buffer.from(heading || zlib ? `SDUS53 KOUN 171200\r\r\n${layout.name}${radar}\r\r\n` : '');
  if (!zlib) return join([text, header, body]);
  const inner = join([fields(24, [0, 'Uint16', 0x400c]), text, header, body]);
  const streams = [];
  for (let at = 0; at < inner.length; at += 4000) streams.push(deflateSync(inner.subarray(at, at + 4000)));
  return join([Buffer.from('\x01\r\r\n123 \r\r\n'), text, ...streams, Buffer.from('\r\r\n\x03')]);
}

function dayAndSecond(at, time) {
  return [
    [at, 'Uint16', Math.floor(time / DAY) + 1],
    [at + 2, 'Uint32', Math.floor((time % DAY) / 1000)],
  ];
}

function symbology(sweep, { field, gateSpacing }, least) {
  const rays = sweep.azimuths.length;
  const bins = Math.round((sweep.firstGate + (sweep.gates - 0.5) * sweep.gateSpacing) / gateSpacing);
  const stored = bins + (bins % 2);
  const radials = Array.from(sweep.azimuths, (azimuth, ray) => {
    const codes = new Uint8Array(bins).map((_, bin) => {
      const gate = Math.round(((bin + 0.5) * gateSpacing - sweep.firstGate) / sweep.gateSpacing);
      const value = gate >= 0 && gate < sweep.gates ? sweep[field][ray * sweep.gates + gate] : NaN;
      return Number.isNaN(value) ? ray % 2 : Math.max(2, Math.min(255, Math.round((value - least) * 2) + 2));
    });
    const width = rays > 400 ? 5 : 10;
    const start = (azimuth * 10 - width / 2 + 3600) % 3600;
    return fields(6 + stored, [0, 'Uint16', stored], [2, 'Uint16', start], [4, 'Uint16', width], [6, 'bytes', codes]);
  });
  const length = 30 + rays * (6 + stored);
  const header = fields(
    30,
    [0, 'Int16', -1],
    [2, 'Int16', 1],
    [4, 'Uint32', length],
    [8, 'Int16', 1],
    [10, 'Int16', -1],
    [12, 'Uint32', length - 16],
    [16, 'Int16', 16],
    [20, 'Int16', bins],
    [26, 'Int16', 999],
    [28, 'Int16', rays],
  );
  return join([header, ...radials]);
}
