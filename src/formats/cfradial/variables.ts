// The CF conventions for reading a variable: fill values, packing, units and time.
import { asNumber, asNumbers, asText, type TreeNode } from '../containers/tree.js';
import type { Moment, NumberArray } from '../moment.js';
import { unitFactor } from './units.js';

const MS_PER_UNIT = {
  nanos: 1e-6,
  micros: 1e-3,
  millis: 1,
  ns: 1e-6,
  us: 1e-3,
  ms: 1,
  s: 1000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
/** What netCDF fills unwritten values with, where a variable has no `_FillValue`. */
const DEFAULT_FILL = { short: -32_767, ushort: 65_535, beyond: 1e30 };
const MOST_CODES = 16;
/** Limits that leave fewer codes than this are values, such as ±95 m/s, that were cast to the codes' type. */
const FEWEST_CODES = 200;

/** Attributes that list codes for no value. `_Undetect` is ODIM's "no echo", as CfRadial 2 and xradar write it. */
const NO_VALUE = ['_FillValue', 'missing_value', '_Undetect'];

export type Coded = Required<Pick<Moment, 'gain' | 'offset' | 'missing'>> &
  Pick<Moment, 'valid'> & { codes: NumberArray };

/** A variable's stored numbers, and what turns them into values in CfRadial's own units. */
export function readCoded(variable: TreeNode, start?: number, end?: number): Coded {
  const stored = asNumbers(variable.read(start, end));
  if (!stored) throw new Error('text in place of numbers');
  const codes = asText(variable.attribute('_Unsigned'))?.toLowerCase() === 'true' ? unsigned(stored) : stored;
  const asCode = (code: number): number => {
    if (codes !== stored && code < 0) return code + 256 ** codes.BYTES_PER_ELEMENT;
    return codes instanceof Float32Array ? Math.fround(code) : code;
  };
  const unit = unitFactor(asText(variable.attribute('units')));
  const gain = unit * (asNumber(variable.attribute('scale_factor')) || 1);
  const offset = unit * (asNumber(variable.attribute('add_offset')) ?? 0);
  const [least, most] = validCodes(variable, stored).map(asCode);
  return { codes, gain, offset, missing: missingCodes(variable, stored).map(asCode), valid: [least, most] };
}

function missingCodes(variable: TreeNode, stored: NumberArray): number[] {
  const listed = (name: string): number[] => {
    const value = variable.attribute(name);
    return [...(asNumbers(value) ?? [asNumber(value) ?? NaN]).slice(0, MOST_CODES)].filter(Number.isFinite);
  };
  // Flags among measurements, such as "range folded", are no measurements.
  const hasFlags = variable.attribute('flag_meanings') && variable.attribute('scale_factor');
  const codes = [...NO_VALUE, ...(hasFlags ? ['flag_values'] : [])].flatMap(listed);
  if (variable.attribute('_FillValue')) return codes;
  if (stored instanceof Int16Array) codes.push(DEFAULT_FILL.short);
  if (stored instanceof Uint16Array) codes.push(DEFAULT_FILL.ushort);
  return codes;
}

/** Only limits of the codes' own whole-number type count. Others are often a writer's defaults, in other units. */
function validCodes(variable: TreeNode, stored: NumberArray): [number, number] {
  const own = (name: string): NumberArray | undefined => {
    const limits = asNumbers(variable.attribute(name));
    return !isFloat(stored) && limits?.constructor === stored.constructor ? limits : undefined;
  };
  const range = own('valid_range');
  const least = range?.[0] ?? own('valid_min')?.[0] ?? -Infinity;
  const most = range?.[1] ?? own('valid_max')?.[0] ?? Infinity;
  return most > least && most - least < FEWEST_CODES ? [-Infinity, Infinity] : [least, most];
}

export function isFloat(codes: unknown): boolean {
  return codes instanceof Float32Array || codes instanceof Float64Array;
}

function unsigned(codes: NumberArray): NumberArray {
  if (codes instanceof Int8Array) return new Uint8Array(codes);
  return codes instanceof Int16Array ? new Uint16Array(codes) : codes;
}

/** A variable's values, with `NaN` where they are missing. */
export function readValues(variable: TreeNode, start?: number, end?: number): Float64Array {
  const { codes, gain, offset, missing } = readCoded(variable, start, end);
  const isMissing = (code: number): boolean => missing.includes(code) || Math.abs(code) > DEFAULT_FILL.beyond;
  return Float64Array.from(codes, (code) => (isMissing(code) ? NaN : code * gain + offset));
}

/** For units such as "seconds since 2024-05-17T12:00:00Z". */
export function msPerUnit(units: string): number {
  return Object.entries(MS_PER_UNIT).find(([start]) => units.toLowerCase().startsWith(start))?.[1] ?? MS_PER_UNIT.s;
}

/** The first date in a text, in ms since 1970; UTC unless an offset follows. `NaN` if there is none. */
export function parseTime(text = ''): number {
  const found =
    /(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?):(\d\d?)(?::([\d.]+))?\s*(?:UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?)?/.exec(
      text,
    );
  if (!found) return NaN;
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = found
    .slice(1)
    .map((part = '0') => Number(part));
  const zone = (found[7] === '-' ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return Date.UTC(year, month - 1, day, hour, minute - zone) + second * 1000;
}
