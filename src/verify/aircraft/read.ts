import type { RadarFile } from '../../formats/read.js';
import { radians, wrap180 } from '../../radar/angles.js';
import { QvapError } from '../../radar/errors.js';
import { badCell, figureOf } from './numbers.js';
import { readQuantities, type NumberColumn, type NumberOptions } from './quantities.js';
import { decode, quoted, readTable, refuse, type Table } from './table.js';
import { readTimes, type DateOrder } from './times.js';

/** A wind measured by an aircraft or a sounding. */
export interface AircraftReport {
  /** Metres above sea level. */
  height: number;
  /** Eastward, in m/s. */
  u: number;
  /** Northward, in m/s. */
  v: number;
  /** Degrees east, on WGS84. */
  longitude?: number;
  /** Degrees north. */
  latitude?: number;
  /** In ms since 1970 UTC. */
  time?: number;
}

/** The options of `readAircraftCsv`, which settle what a file leaves open. */
export interface AircraftCsvOptions extends NumberOptions {
  /** Whether 01/02/2024 has the day or the month first. */
  dateOrder?: DateOrder;
  /** Hears of rows that were left out, times that were not understood, and heights that came from pressure. */
  onWarning?: (warning: string) => void;
}

type Values = Partial<Record<NumberColumn['role'], number[]>>;

const MOST_MEBIBYTES = 32;

/**
 * Reads the winds of an aircraft or a sounding, given as text or bytes. The file is CSV, or a sounding as the University
 * of Wyoming or the Storm Prediction Center prints it. What the file leaves open, such as the unit of its heights, is
 * never guessed: the `QvapError` names the heading or the option that settles it.
 *
 * @example
 * const reports = readAircraftCsv('altitude (ft),direction,speed (kt)\n3000,140,22\n6000,205,38');
 */
export function readAircraftCsv(file: RadarFile | string, options: AircraftCsvOptions = {}): AircraftReport[] {
  const { name, bytes } = typeof file === 'object' && 'bytes' in file ? file : { name: undefined, bytes: file };
  const warn = (warning: string): void => options.onWarning?.(name ? `${name}: ${warning}` : warning);
  try {
    if ((typeof bytes === 'string' ? bytes.length : bytes.byteLength) > MOST_MEBIBYTES * 2 ** 20) {
      throw new QvapError('over-limit', `over the limit on the size of a CSV file, which is ${MOST_MEBIBYTES} MiB`);
    }
    return reportsOf(readTable(typeof bytes === 'string' ? bytes : decode(new Uint8Array(bytes))), options, warn);
  } catch (error) {
    throw error instanceof QvapError ? new QvapError(error.code, error.reason, name) : error;
  }
}

function reportsOf(table: Table, options: AircraftCsvOptions, warn: (warning: string) => void): AircraftReport[] {
  const columns = numberColumns(table);
  const values: Values = {};
  readQuantities(columns, options).forEach((column, index) => (values[columns[index].role] = column));
  const isReport = (row: number): boolean => columns.some(({ figures }) => figures[row]);
  const timeColumns = [table.columns.date, table.columns.time]
    .filter((column) => column !== undefined)
    .map((column) => ({ ...column, cells: column.cells.map((cell, row) => (isReport(row) ? cell : '')) }));
  const times = readTimes(timeColumns, options.dateOrder, warn);

  const rows = table.lines.map((_, row) => reportAt(values, times, row));
  const reports = rows.filter((report) => report !== undefined);
  if (reports.length === 0) refuse('no row has both a height and a wind');
  if (reports.length < rows.length) {
    const first = table.lines[rows.indexOf(undefined)];
    warn(
      `left out ${rows.length - reports.length} of ${rows.length} rows that lack a height or a wind, from line ${first}`,
    );
  }
  const [level] = columns;
  if (level.role === 'pressure' || level.isBarometric) {
    warn(`heights from ${quoted(level.title)} assume the standard atmosphere, and may be a few hundred metres off`);
  }
  return reports;
}

/** The columns to read, the height's first. */
function numberColumns({ columns, lines }: Table): NumberColumn[] {
  const isFilled = (role: NumberColumn['role']): boolean => columns[role]?.cells.some(Boolean) ?? false;
  const isPolar = isFilled('speed') && columns.direction && (columns.speed?.unit || !columns.u?.unit || !columns.v);
  const roles: NumberColumn['role'][] = [isFilled('height') || !columns.pressure ? 'height' : 'pressure'];
  roles.push(...(isPolar || !(columns.u && columns.v) ? (['speed', 'direction'] as const) : (['u', 'v'] as const)));
  if (Boolean(columns.longitude) !== Boolean(columns.latitude)) {
    const [found, absent] = columns.longitude ? ['longitude', 'latitude'] : ['latitude', 'longitude'];
    refuse(`there is a column for the ${found} but none headed "${absent}"`);
  }
  const chosen = [...roles, 'longitude' as const, 'latitude' as const].flatMap((role) => {
    const column = columns[role];
    return column ? [{ ...column, role, found: column.cells.map((cell) => figureOf(cell, column)) }] : [];
  });
  // A row with no number in any of them is a note or a footer.
  const isNote = lines.map((_, row) => !chosen.some(({ found }) => found[row]));
  return chosen.map(({ found, ...column }) => ({
    ...column,
    figures: found.map((figure, row) =>
      figure === null && !isNote[row] ? badCell(column, row, 'is not a number') : (figure ?? undefined),
    ),
  }));
}

function reportAt(values: Values, times: number[], row: number): AircraftReport | undefined {
  const at = (role: keyof Values): number => values[role]?.[row] ?? NaN;
  const height = values.height ? at('height') : pressureAltitude(at('pressure'));
  // A calm needs no direction.
  const from = at('speed') === 0 ? 0 : radians(at('direction'));
  const [u, v] = values.u ? [at('u'), at('v')] : [0 - at('speed') * Math.sin(from), 0 - at('speed') * Math.cos(from)];
  if (Number.isNaN(height + u + v)) return undefined;
  const report: AircraftReport = { height, u, v };
  if (!Number.isNaN(at('longitude') + at('latitude'))) {
    report.longitude = Math.abs(at('longitude')) > 180 ? wrap180(at('longitude')) : at('longitude');
    report.latitude = at('latitude');
  }
  if (Number.isFinite(times[row])) report.time = times[row];
  return report;
}

/** The height of a pressure in hPa in the ICAO standard atmosphere, which is isothermal from 11 km. */
function pressureAltitude(pressure: number): number {
  if (pressure < 226.32) return 11_000 + 6341.6 * Math.log(226.32 / pressure);
  return 44_330.8 * (1 - (pressure / 1013.25) ** 0.190263);
}
