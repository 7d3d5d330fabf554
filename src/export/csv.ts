import type { Winds } from '../wind/winds.js';
import { windPoints, type ExportOptions, type WindPoint, type WindProperties } from './points.js';

// Stored files depend on this order: a new column goes at the end.
const PROPERTIES: (keyof WindProperties)[] = [
  'height',
  'time',
  'u',
  'v',
  'speed',
  'direction',
  'qi',
  'f1',
  'f2',
  'f3',
  'error',
  'radar',
  'elevation',
  'method',
  'simulated',
  'divergence',
  'vorticity',
  'warnings',
];

export const CSV_HEADER = `longitude,latitude,${PROPERTIES.join(',')}\n`;

/**
 * The winds as CSV, with the fields of `windsToGeoJson` and a header row.
 *
 * @example
 * await writeFile('winds.csv', windsToCsv(winds, { minQi: 0.5 }));
 */
export function windsToCsv(winds: Winds, options?: ExportOptions): string {
  return CSV_HEADER + Array.from(windPoints(winds, options), csvRow).join('');
}

export function csvRow({ longitude, latitude, properties }: WindPoint): string {
  const cells = PROPERTIES.map((name) => (name === 'radar' ? textCell(properties.radar) : properties[name]));
  return `${longitude},${latitude},${cells.join(',')}\n`;
}

/** Text from a file as one cell that no spreadsheet runs as a formula, whichever separator it splits at. */
function textCell(text: string): string {
  const inert = text.replace(/\p{Cc}/gu, ' ').replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
