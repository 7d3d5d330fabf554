// Soundings as two public archives print them. Each is turned into a plain table, line for line, so that messages keep
// the file's own line numbers.
import { QvapError } from '../../radar/errors.js';

/** Such as "72357 OUN Norman Observations at 00Z 04 May 1999", and "Observations for Station 72357 at 00 UTC 04 May 1999". */
const WYOMING_TITLE = /\bObservations?\b.{0,60}?\bat +(\d\d?):?(\d\d)? ?(?:Z|UTC) +(\d\d?) +([a-z]{3,9}) +(\d{4})/i;
const WYOMING_HEADINGS = /^\s*PRES\s+HGHT\s[\sA-Z]*\bDRCT\s[\sA-Z]*$/i;
/** Such as " OUN   990504/0000". */
const SPC_TITLE = /(?:^|\s)(\d\d|\d{4})(\d\d)(\d\d)\/(\d\d)(\d\d)\b/;
/** The Storm Prediction Center's columns are always these, in units that its files do not state. */
const SPC_HEADINGS = 'time,LEVEL,HGHT (m),TEMP,DWPT,WDIR,WSPD (kt)';
const SPC_COLUMNS = 6;
/** A line with this many numbers is a level, wherever it stands. */
const LEVEL_NUMBERS = 5;
/** A two-digit year from this one up is of the 1900s. Soundings go back to the 1940s. */
const FIRST_YEAR = 45;

/** A sounding's text as a table with a column for the time of launch. Any other text comes back as it is. */
export function soundingAsTable(text: string): string {
  if (/^[^\S\n]*%RAW%/im.test(text)) return fromSpc(text.split('\n')).join('\n');
  if (!/PRES\s+HGHT\s/i.test(text)) return text;
  // A saved web page has the table inside tags, and a copy from a terminal inside colour codes.
  const lines = text.replace(/<\/?[a-z][^<>\n]*>|\p{Cc}\[[\d;]*m|\0/giu, '').split('\n');
  return lines.some((line) => WYOMING_HEADINGS.test(line)) ? fromWyoming(lines).join('\n') : text;
}

/** Each launch has its time after %TITLE%, and its levels between %RAW% and %END%. Notes follow those. */
function fromSpc(lines: string[]): string[] {
  let [time, section] = ['', ''];
  return lines.map((line) => {
    const mark = /^\s*%(TITLE|RAW|END)%/i.exec(line)?.[1].toUpperCase();
    section = mark ?? section;
    if (mark === 'TITLE') time = '';
    if (mark === 'RAW') return SPC_HEADINGS;
    const title = section === 'TITLE' && SPC_TITLE.exec(line);
    if (title) {
      const [, year, month, day, hour, minute] = title;
      time = `${year.length > 2 ? '' : Number(year) < FIRST_YEAR ? 20 : 19}${year}-${month}-${day} ${hour}:${minute}`;
    }
    if (section !== 'RAW' || line.trim() === '') return '';
    // Some files have a further column, of vertical motion.
    return [time, ...line.split(',').slice(0, SPC_COLUMNS)].join();
  });
}

/** Each launch has its time in a title, and then a table of fixed columns in which a missing value is left blank. */
function fromWyoming(lines: string[]): string[] {
  let time = '';
  /** Where each column of the table ends; none between tables. */
  let ends: number[] = [];
  return lines.map((line, index) => {
    const title = WYOMING_TITLE.exec(line.slice(0, 200));
    if (title) {
      const [, hour, minute = '00', day, month, year] = title;
      time = `${day} ${month} ${year} ${hour}:${minute}`;
    }
    if (WYOMING_HEADINGS.test(line)) {
      ends = wordsOf(line).map(({ end }) => end);
      return ['time', ...cellsOf(line, ends)].join('\t');
    }
    if (title || /^\s*Station\b/i.test(line)) ends = [];
    const words = wordsOf(line);
    const numbers = words.filter(({ word }) => /^[-+]?[\d.,]*\d$/.test(word)).length;
    const isLevel = numbers > 0 && numbers >= words.length / 2;
    if (ends.length > 0 && isLevel) return [time, ...cellsOf(line, ends)].join('\t');
    if (numbers >= LEVEL_NUMBERS && numbers === words.length) {
      throw new QvapError(
        'invalid-input',
        `line ${index + 1} is a level of a sounding, with no headings such as PRES and HGHT above it`,
      );
    }
    const isUnits = words.length > 0 && WYOMING_HEADINGS.test(lines[index - 1] ?? '');
    return isUnits ? ['', ...cellsOf(line, ends)].join('\t') : '';
  });
}

function wordsOf(line: string): { word: string; end: number }[] {
  return Array.from(line.matchAll(/\S+/g), ({ 0: word, index }) => ({ word, end: index + word.length }));
}

/** Values end where their heading ends. A short row that has lost its alignment cannot be read, and gives its first cell alone. */
function cellsOf(line: string, ends: number[]): string[] {
  if (line.includes('\t')) return line.split('\t');
  const words = wordsOf(line);
  if (words.length >= ends.length) return words.map(({ word }) => word);
  if (!words.every(({ end }) => ends.includes(end)))
    return ends.map((_, column) => (column === 0 ? words[0].word : ''));
  return ends.map((end) => words.find((word) => word.end === end)?.word ?? '');
}
