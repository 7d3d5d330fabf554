// One volume's winds as bytes, and the text that joins several volumes into one file.
import { windsToCfRadial } from '../../export/cfradial.js';
import { CSV_HEADER, csvRow } from '../../export/csv.js';
import { pointFeature, pointProvenance } from '../../export/geojson.js';
import { volumePoints, type ExportOptions, type WindPoint } from '../../export/points.js';
import { isSimulated, type Provenance } from '../../export/provenance.js';
import { startOf } from '../../verify/time.js';
import type { Winds } from '../../wind/winds.js';
import { json } from './terminal.js';

interface Framing {
  ending: string;
  /** Of a name that asks for this format. */
  pattern: RegExp;
  head: string;
  between: string;
  tail(provenance: Provenance): string;
}

export const FORMATS = {
  geojson: {
    ending: '.geojson',
    pattern: /\.(geo)?json$/i,
    head: '{"type":"FeatureCollection","features":[',
    between: ',',
    tail: (provenance) => `\n],"qvap":${json(provenance)}}\n`,
  },
  csv: { ending: '.csv', pattern: /\.csv$/i, head: CSV_HEADER, between: '', tail: () => '' },
  netcdf: { ending: '.nc', pattern: /\.nc4?$/i, head: '', between: '', tail: () => '' },
} satisfies Record<string, Framing>;

export type Format = keyof typeof FORMATS;

export interface Encoding extends ExportOptions {
  format: Format;
}

export interface Encoded {
  radar: string;
  time: number;
  /** How many winds. */
  count: number;
  /** In pieces, since the whole may be longer than a string can be. */
  body: Uint8Array[];
  provenance: Provenance;
}

const POINTS_PER_PIECE = 2000;

export async function encodeWinds(winds: Winds, volume: number, encoding: Encoding): Promise<Encoded> {
  const { format, minQi = 0 } = encoding;
  const content =
    format === 'netcdf'
      ? { body: [await windsToCfRadial(winds, { volume, minQi })], count: countWinds(winds, volume, minQi) }
      : encodePoints(volumePoints(winds, volume, encoding), format);
  const provenance = { ...pointProvenance(winds, encoding), simulated: isSimulated(winds, volume) };
  return { radar: winds.volumes[volume].site.name, time: startOf(winds.volumes[volume]), provenance, ...content };
}

function encodePoints(points: Iterable<WindPoint>, format: Format): Pick<Encoded, 'body' | 'count'> {
  const encoder = new TextEncoder();
  const body: Uint8Array[] = [];
  let text = '';
  let count = 0;
  for (const point of points) {
    if (count > 0) text += FORMATS[format].between;
    text += format === 'csv' ? csvRow(point) : `\n${json(pointFeature(point))}`;
    if (++count % POINTS_PER_PIECE > 0) continue;
    body.push(encoder.encode(text));
    text = '';
  }
  return { body: [...body, encoder.encode(text)], count };
}

function countWinds(winds: Winds, volume: number, minQi: number): number {
  let count = 0;
  for (const sweep of winds.volumes[volume].sweeps.keys()) {
    const { qi } = winds.onSweep(volume, sweep);
    for (let index = 0; index < qi.length; index++) if (qi[index] >= minQi) count++;
  }
  return count;
}
