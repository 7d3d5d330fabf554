// Cells to numbers: decimal marks, thousands, units, hemispheres and the codes for "missing".
import { unitOf, type Unit } from './headings.js';
import { quoted, refuse, type Column } from './table.js';

export type DecimalMark = '.' | ',';

/** A cell's digits as typed, without spaces, and the unit typed with them. */
export interface Figure {
  digits: string;
  unit?: Unit;
}

const MISSING_WORD =
  /^(|m|mm|x+|na|n\/a|n\.a\.?|nan|null|none|nil|missing|vrb|-?inf|#n\/a|#[a-z/0]+[!?]|\\n|[-–—_.?*/]+)$/i;
const FIGURE = /^(fl)? ?([-+]?[\d.,]*\d(?:[\d.,]|[ '’]\d{3})*(?:e[-+]?\d+)?) ?(\D.*)?$/i;
const GROUPED = { '.': /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/, ',': /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/ };
const COMPASS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');
const SEXAGESIMAL =
  /^([NSEW])? ?(-?)(\d[\d.,]*)(?:[°º:] ?(?:(\d[\d.,]*)['′’:]? ?(?:(\d[\d.,]*)(?:"|”|′′|'')?)?)?)? ?([NSEW])?$/i;

function otherMark(mark: DecimalMark): DecimalMark {
  return mark === '.' ? ',' : '.';
}

export function badCell(column: Column, row: number, problem: string): never {
  refuse(`line ${column.lines[row]}: ${quoted(column.cells[row])} under ${quoted(column.title)} ${problem}`);
}

/** `undefined` for a cell that says "missing", and `null` for one that is no number. */
export function figureOf(cell: string, { role }: Column): Figure | undefined | null {
  const text = cell
    .slice(0, 100)
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/º/g, '°')
    .normalize('NFKC')
    .replace(/^[−–](?=[\d.,])/, '-');
  if (MISSING_WORD.test(text)) return undefined;
  if (/^calm$/i.test(text) && (role === 'speed' || role === 'direction')) return { digits: '0' };
  const point = role === 'direction' ? COMPASS.indexOf(text.toUpperCase()) : -1;
  if (point >= 0) return { digits: `${22.5 * point}` };
  const angle = role === 'longitude' || role === 'latitude' ? SEXAGESIMAL.exec(text) : null;
  if (angle) return coordinate(angle, role === 'longitude' ? 'EW' : 'NS');
  const [, flightLevel, digits, suffix = ''] = FIGURE.exec(text) ?? [];
  const unit = flightLevel || suffix ? unitOf(flightLevel ?? suffix) : undefined;
  if (digits === undefined || !(unit || suffix === '' || suffix === '°')) return null;
  return { digits: digits.replace(/[ '’]/g, ''), unit };
}

function coordinate(match: RegExpExecArray, hemispheres: string): Figure | null {
  const [, before, minus, whole, minutes, seconds = '0', after = before] = match;
  const side = after === undefined ? 0 : hemispheres.indexOf(after.toUpperCase());
  if (side < 0 || (after && minus)) return null;
  const part = (text: string): number => Number(text.replace(',', '.'));
  const size = minutes === undefined ? whole : `${part(whole) + part(minutes) / 60 + part(seconds) / 3600}`;
  return { digits: `${minus || side ? '-' : ''}${size}`, unit: after ? 'degrees' : undefined };
}

/** `NaN` if the digits make no number with this decimal mark. */
export function toNumber(digits: string, decimal: DecimalMark): number {
  const thousands = otherMark(decimal);
  const bare = GROUPED[thousands].test(digits) ? digits.replaceAll(thousands, '') : digits;
  return bare.includes(thousands) ? NaN : Number(bare.replace(',', '.'));
}

/** The decimal marks with which every figure of a column is a number no larger than `most`, or a missing code. */
export function possibleMarks(figures: (Figure | undefined)[], most: number): DecimalMark[] {
  const marked = figures.flatMap((figure) => (figure && /[.,]/.test(figure.digits) ? [figure.digits] : []));
  return (['.', ','] as const).filter((mark) =>
    marked.every((digits) => {
      const value = toNumber(digits, mark);
      return digits.includes(otherMark(mark)) ? Math.abs(value) <= most || isMissingCode(value) : !Number.isNaN(value);
    }),
  );
}

/** Runs of nines or eights, and the fill values of integers and of netCDF. Ask only of a value that cannot be real. */
export function isMissingCode(value: number): boolean {
  return /^-?(9{2,}(\.9+)?|8{3,}(\.8+)?|990|3276[78]|65535)$/.test(`${value}`) || Math.abs(value) >= 1e9;
}
