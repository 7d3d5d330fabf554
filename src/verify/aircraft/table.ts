// From a file as people save it to columns of text: encoding, separator, title rows, headings and units row.
import Papa from 'papaparse';
import { QvapError } from '../../radar/errors.js';
import { readHeading, unitOf, type Heading, type Role } from './headings.js';
import { soundingAsTable } from './soundings.js';

export interface Column extends Heading {
  /** As the file has it. */
  title: string;
  cells: string[];
  /** The line of each cell, from 1. */
  lines: number[];
}

export interface Table {
  columns: Partial<Record<Role, Column>>;
  /** The line of each row, from 1. */
  lines: number[];
}

interface Row {
  line: number;
  cells: string[];
  /** True where a quote is not closed, and may have taken in the lines after it. */
  isBroken: boolean;
}

const SPACES = ' ';
const SEPARATORS = [',', ';', '\t', '|', SPACES];
/** How far down the headings may stand. */
const TITLE_ROWS = 200;
/** Starts a comment or a rule. A spreadsheet's #N/A or #DIV/0! does not. */
const REMARK = /^(#(?!N\/A|[A-Z/0]+[!?])|\/\/ |[-=_]{5,}$|```)/;
const SUMMARY = /^((grand |sub)?totals?|sum|summe|mean|average|median|min(imum)?|max(imum)?):?$/i;

export function refuse(reason: string): never {
  throw new QvapError('invalid-input', reason);
}

/** Text from the file, short enough for a message. */
export function quoted(text: string): string {
  const line = text.replace(/[\p{Cc}\s]+/gu, ' ');
  return `"${line.length > 40 ? `${line.slice(0, 40)}…` : line}"`;
}

/** Only digits and a few headings are read, so one Western code page serves for all that are not Unicode. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0x50 && second === 0x4b && bytes[2] === 3) || (first === 0xd0 && second === 0xcf)) {
    throw new QvapError('unsupported-format', 'a workbook or an archive; save the sheet as CSV');
  }
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export function readTable(content: string): Table {
  const text = soundingAsTable(content.replace(/[\ufeff\u200b]/g, '').replace(/\r+\n?/g, '\n'));
  if (text.trim() === '') throw new QvapError('empty-file', 'the file is empty');
  const candidates = SEPARATORS.flatMap((separator) =>
    split(text, separator, TITLE_ROWS).map((row) => ({ separator, row, roles: rolesOf(row) })),
  );
  const header = candidates.find(({ roles }) => lacking(roles) === undefined);
  if (!header) {
    if (text.includes('\0')) throw new QvapError('unknown-format', 'not text in UTF-8, UTF-16 or a code page');
    const { row, roles } = candidates.reduce((best, each) => (each.roles.size > best.roles.size ? each : best));
    const seen = row.cells.slice(0, 30).map(quoted).join(', ');
    refuse(`no column for ${lacking(roles)}; line ${row.line} has ${seen}`);
  }
  const below = split(text, header.separator).filter(({ line }) => line > header.row.line);
  const broken = below.find(({ isBroken }) => isBroken);
  if (broken) refuse(`line ${broken.line} opens a quote and does not close it`);
  // Where a download stopped inside a row, its last number may lack digits.
  const last = below.at(-1);
  const isShort = last && last.cells.length > 1 && last.cells.length < (below.at(-2)?.cells.length ?? 0);
  if (isShort && !text.endsWith('\n')) last.cells.pop();
  return tabulate(header.row, below, header.separator);
}

function split(text: string, separator: string, most?: number): Row[] {
  const tidy =
    separator === SPACES
      ? text.replace(/[^\S\n]+/g, ' ').replace(/^ ?([#%] )?| $/gm, '')
      : text.replace(new RegExp(`([${separator}]) +"`, 'g'), '$1"');
  const { data, errors } = Papa.parse<string[]>(tidy, { delimiter: separator, newline: '\n', preview: most });
  const broken = new Set(errors.map(({ row }) => row));
  let next = 1;
  const rows = data.map((cells, index) => {
    const line = next;
    next += cells.join('').split('\n').length;
    return { line, cells: cells.map((cell) => cell.trim()), isBroken: broken.has(index) && next > line + 1 };
  });
  return rows.filter(({ cells }, index) => index === 0 || cells.some(Boolean));
}

function rolesOf({ cells }: Row): Set<Role> {
  return new Set(cells.flatMap((cell) => readHeading(cell)?.role ?? []));
}

function lacking(roles: Set<Role>): string | undefined {
  const hasWind = (roles.has('speed') && roles.has('direction')) || (roles.has('u') && roles.has('v'));
  if (!hasWind) return 'the wind, such as "speed (kt)" with "direction", or "u (m/s)" with "v (m/s)"';
  if (roles.has('height') || roles.has('pressure')) return undefined;
  return 'the height above sea level, such as "height (m)" or "altitude (ft)"';
}

function tabulate(header: Row, below: Row[], separator: string): Table {
  const isRemark = ({ cells }: Row): boolean =>
    REMARK.test(cells[0]) || cells.slice(0, 2).some((cell) => SUMMARY.test(cell));
  const isUnits = ({ cells }: Row): boolean => cells.some((cell) => !/^\d/.test(cell) && unitOf(cell) !== undefined);
  const hasNumbers = ({ cells }: Row): boolean => cells.some((cell) => /^[-+]?[\d.,]*\d$/.test(cell));
  const units = below.slice(0, 2).find((row) => !hasNumbers(row) && isUnits(row));
  // Files that were joined repeat their headings and units.
  const headings = [header, units].map((row) => row?.cells.join());
  const rows = below.filter((row) => !isRemark(row) && !headings.includes(row.cells.join()));
  const width = header.cells.length;
  const wide = rows.find((row) => row.cells.slice(width).some(Boolean) && hasNumbers(row));
  if (wide) {
    const hint = separator === ',' ? '; a number with a comma in it needs quotes' : '';
    refuse(`line ${wide.line} has ${wide.cells.length} cells under ${width} headings${hint}`);
  }
  const lines = rows.map(({ line }) => line);
  // Between spaces an empty cell leaves no trace, so the cells of a short row cannot be told apart.
  const cellAt = (row: Row | undefined, index: number): string =>
    separator === SPACES && row?.cells.length !== width ? '' : (row?.cells[index] ?? '');

  const columns: Table['columns'] = {};
  header.cells.forEach((title, index) => {
    const heading = readHeading(title);
    if (!heading) return;
    const cells = rows.map((row) => cellAt(row, index));
    const column = { ...heading, unit: heading.unit ?? unitOf(cellAt(units, index)), title, cells, lines };
    columns[heading.role] = preferred(columns[heading.role], column);
  });
  return { columns, lines };
}

/** Of two columns with one role: the one that holds numbers, has the plainer name, or states its unit. */
function preferred(earlier: Column | undefined, later: Column): Column {
  if (!earlier) return later;
  const isFilled = ({ cells }: Column): number => Number(cells.some((cell) => /\d/.test(cell)));
  const hasUnit = ({ unit }: Column): number => Number(unit !== undefined);
  const gain = isFilled(later) - isFilled(earlier) || earlier.rank - later.rank || hasUnit(later) - hasUnit(earlier);
  const isRival =
    gain === 0 && earlier.unit === later.unit && earlier.cells.some((cell, row) => cell !== later.cells[row]);
  if (isRival && later.role !== 'time' && later.role !== 'date') {
    refuse(`both ${quoted(earlier.title)} and ${quoted(later.title)} could be the ${later.role}; rename one of them`);
  }
  return gain > 0 ? later : earlier;
}
