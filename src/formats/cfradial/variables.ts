// The CF conventions for reading a variable: fill values, packing, units and time.
import type { Moment, NumberArray } from '../moment.js';
import { asNumber, asNumbers, asText, type TreeNode } from '../tree.js';

const MS_PER_UNIT = { nanos: 1e-6, micros: 1e-3, millis: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };
/** What netCDF fills unwritten values with, where a variable has no `_FillValue`. */
const DEFAULT_FILL = { short: -32_767, ushort: 65_535, beyond: 1e30 };

export type Coded = Required<Pick<Moment, 'gain' | 'offset' | 'missing'>> & { codes: NumberArray };

/** A variable's stored numbers, and what turns them into values. */
export function readCoded(variable: TreeNode, start?: number, end?: number): Coded {
  const stored = asNumbers(variable.read(start, end));
  if (!stored) throw new Error('text in place of numbers');
  const declared = ['_FillValue', 'missing_value'].flatMap((name) => asNumber(variable.attribute(name)) ?? []);
  if (declared.length === 0 && stored instanceof Int16Array) declared.push(DEFAULT_FILL.short);
  if (declared.length === 0 && stored instanceof Uint16Array) declared.push(DEFAULT_FILL.ushort);
  const codes = asText(variable.attribute('_Unsigned'))?.toLowerCase() === 'true' ? unsigned(stored) : stored;
  const asCode = (code: number): number =>
    codes !== stored && code < 0
      ? code + 256 ** codes.BYTES_PER_ELEMENT
      : codes instanceof Float32Array
        ? Math.fround(code)
        : code;
  return {
    codes,
    gain: asNumber(variable.attribute('scale_factor')) || 1,
    offset: asNumber(variable.attribute('add_offset')) ?? 0,
    missing: declared.map(asCode),
  };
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

export function metresPerUnit(variable: TreeNode | undefined): number {
  return /^k/i.test(asText(variable?.attribute('units')) ?? '') ? 1000 : 1;
}

/** For units such as "seconds since 2024-05-17T12:00:00Z". */
export function msPerUnit(units: string): number {
  return Object.entries(MS_PER_UNIT).find(([start]) => units.toLowerCase().startsWith(start))?.[1] ?? MS_PER_UNIT.s;
}

/** The first date in a text, in ms since 1970; UTC unless an offset follows. `NaN` if there is none. */
export function parseTime(text = ''): number {
  const found = /(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?):(\d\d?)(?::([\d.]+))?\s*(?:([+-])(\d\d?):?(\d\d)?)?)?/.exec(
    text,
  );
  if (!found) return NaN;
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = found
    .slice(1)
    .map((part = '0') => Number(part));
  const zone = (found[7] === '-' ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return Date.UTC(year, month - 1, day, hour, minute - zone) + second * 1000;
}
