// A column's cells as metres, m/s, hPa or degrees.
import { degrees } from '../../radar/angles.js';
import { LENGTH_UNITS, PRESSURE_UNITS, SPEED_UNITS, type Role, type Unit } from './headings.js';
import { badCell, isMissingCode, possibleMarks, toNumber, type DecimalMark, type Figure } from './numbers.js';
import { quoted, refuse, type Column } from './table.js';

/** What settles a file that does not say. */
export interface NumberOptions {
  /** Of heights whose column states no unit. */
  heightUnit?: 'm' | 'ft' | 'km';
  /** Of speeds, `u` and `v` whose column states no unit. */
  speedUnit?: 'm/s' | 'kt' | 'km/h' | 'mph';
  /** Whether "1.234" is about one (`'.'`) or over a thousand (`','`). */
  decimal?: DecimalMark;
}

export interface NumberColumn extends Column {
  role: Exclude<Role, 'time' | 'date'>;
  figures: (Figure | undefined)[];
}

interface Quantity {
  /** Each unit's size. */
  units: Partial<Record<Unit, number>>;
  /** What can be real, and in which unit. */
  range: [number, number, string];
  option?: 'heightUnit' | 'speedUnit';
}

const ANGLE_UNITS = { degrees: 1, radians: degrees(1) };
const COORDINATE_UNITS = { ...ANGLE_UNITS, 'degrees west or south': -1 };
const COMPONENT: Quantity = { units: SPEED_UNITS, range: [-160, 160, 'm/s'], option: 'speedUnit' };
const QUANTITIES: Record<NumberColumn['role'], Quantity> = {
  height: { units: LENGTH_UNITS, range: [-500, 50_000, 'm'], option: 'heightUnit' },
  pressure: { units: PRESSURE_UNITS, range: [0.1, 1100, 'hPa'] },
  speed: { ...COMPONENT, range: [0, 160, 'm/s'] },
  u: COMPONENT,
  v: COMPONENT,
  direction: { units: ANGLE_UNITS, range: [0, 360, 'degrees'] },
  longitude: { units: COORDINATE_UNITS, range: [-360, 360, 'degrees'] },
  latitude: { units: COORDINATE_UNITS, range: [-90, 90, 'degrees'] },
};

/** Each column's values, with `NaN` for what is missing. */
export function readQuantities(columns: NumberColumn[], options: NumberOptions): number[][] {
  const sizes = columns.map((column) => unitSizes(column, options));
  const marks = columns.map(({ role, figures }, index) => {
    const smallest = sizes[index].reduce((least, size) => Math.min(least, Math.abs(size) || least), Infinity);
    return possibleMarks(figures, QUANTITIES[role].range[1] / smallest);
  });
  const shown = new Set(marks.filter((possible) => possible.length === 1).flat());
  return columns.map((column, index) => {
    const mark = marks[index].length === 1 ? marks[index][0] : (options.decimal ?? settle(column, marks[index], shown));
    return column.figures.map((figure, row) =>
      figure ? valueOf(column, row, toNumber(figure.digits, mark), sizes[index][row]) : NaN,
    );
  });
}

/** The size of each cell's unit: its own, its column's, or the one that the caller gave. */
function unitSizes(column: NumberColumn, options: NumberOptions): number[] {
  const { units, option } = QUANTITIES[column.role];
  const given = option && options[option];
  if (given && !Object.hasOwn(units, given)) refuse(`${option} must be one of ${namesOf(units)}, not "${given}"`);
  if (given && column.unit && given !== column.unit) {
    refuse(`${quoted(column.title)} is in ${column.unit}, but ${option} says ${given}`);
  }
  const usual = column.unit ?? given ?? ('degrees' in units ? 'degrees' : undefined);
  return column.figures.map((figure, row) => {
    const unit = figure?.unit ?? usual;
    if (!figure) return NaN;
    if (unit) return units[unit] ?? badCell(column, row, `is in ${unit}, which is not a unit of ${column.role}`);
    if (Number(figure.digits) === 0) return 0;
    const example = `${quoted(`${column.title} (${Object.keys(units)[0]})`)}`;
    const orOption = option ? `, or give ${option}` : '';
    return refuse(`${quoted(column.title)} states no unit (${namesOf(units)}); head it like ${example}${orOption}`);
  });
}

function namesOf(units: Quantity['units']): string {
  return Object.keys(units)
    .filter((unit) => unit !== 'FL')
    .join(', ');
}

/** For a column that does not show its own decimal mark: that of the other columns, if it makes sense here. */
function settle(column: NumberColumn, possible: DecimalMark[], shown: Set<DecimalMark>): DecimalMark {
  const digits = column.figures.map((figure) => figure?.digits ?? '');
  const row = digits.findIndex((text) => /[.,]/.test(text));
  if (row < 0) return '.';
  const typed = digits[row].includes(',') ? ',' : '.';
  // Where thousands go without a mark, or the cells disagree, the first mark typed is the decimal one.
  if (possible.length === 0 || digits.some((text) => /^\d{4,}$/.test(text) && !isMissingCode(Number(text))))
    return typed;
  const [elsewhere] = shown;
  if (shown.size === 1 && elsewhere !== typed) return elsewhere;
  const readings = `${toNumber(digits[row], typed)} or ${digits[row].replace(typed, '')}`;
  return badCell(column, row, `could be ${readings}; give the file's decimal mark as the option decimal`);
}

function valueOf(column: NumberColumn, row: number, typed: number, size: number): number {
  const [least, most, unit] = QUANTITIES[column.role].range;
  if (Number.isNaN(typed)) badCell(column, row, 'is not a number, or has another decimal mark than the rest');
  const value = typed * size;
  const isPossible = value >= least && value <= most;
  // −99.9 is a longitude, but no wind or height; 999 and 9999 are heights.
  const isCode = column.role !== 'longitude' && (typed < 0 || (unit === 'm/s' && (size === 1 || typed === 99.9)));
  if (isMissingCode(typed) && (isCode || !isPossible)) return NaN;
  return isPossible ? value : badCell(column, row, `is outside ${least} to ${most} ${unit}`);
}
