import { explain } from '../failure.js';

// Control characters, line separators and the marks that reorder text: a file could steer a terminal with them.
const STEERING = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text as one line that a terminal only shows. */
export function plain(text: string): string {
  return text.replace(STEERING, escaped);
}

/** JSON that is safe to print: `JSON.stringify` leaves C1 controls as they are. */
export function json(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(STEERING, (found) =>
    found === '\n' ? found : escaped(found),
  );
}

/** Rows as aligned columns: the first `textColumns` to the left, the rest to the right. */
export function table(rows: string[][], textColumns = 0): string {
  const cells = rows.map((row) => row.map(plain));
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}

/** A number for a table, or a dash where there is none. */
export function figure(value: number | null | undefined, decimals = 0): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return '-';
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

export function placeText(longitude: number, latitude: number): string {
  const angle = (value: number, sides: string): string => `${figure(Math.abs(value), 4)}°${sides[value < 0 ? 1 : 0]}`;
  return `${angle(latitude, 'NS')} ${angle(longitude, 'EW')}`;
}

export function utc(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

/** A radar's name, marked when its data are simulated. */
export function labelled(name: string, simulated: boolean | undefined): string {
  return simulated && !/simulated/i.test(name) ? `${name} (simulated)` : name;
}

let hasStatus = false;

/** A line that the next one replaces, in a terminal only. An empty one clears it. */
export function status(message: string): void {
  if (!process.stderr.isTTY || !(message || hasStatus)) return;
  process.stderr.write(`\r\u001b[K${message && `qvap: ${message}`}`);
  hasStatus = message !== '';
}

/** One line on stderr. */
export function say(message: string): void {
  status('');
  process.stderr.write(`qvap: ${plain(message)}\n`);
}

export function warn(warnings: string[]): void {
  for (const warning of new Set(warnings)) say(`warning: ${explain(warning)}`);
}

/** Reports a failure. The command goes on if it can, and exits with 1. */
export function fail(message: string): void {
  say(message);
  process.exitCode = 1;
}
