import { quoted, type Column } from './table.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const DATE = /^(?:(\d{4})(\d\d)(\d\d)|(\d{1,4}|[a-z]{3,9})[-/. ]+(\d{1,2}|[a-z]{3,9})[-/., ]+(\d{1,4}))[t_, ]*(.*)$/;
const CLOCK = /^(\d\d?):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)? ?(?:([-+])(\d\d?):?(\d\d)?)?$/;
const EPOCH = /^\d{9,10}(\.\d+)?$|^1[0-8]\d{11}$/;

/** Each row's time in ms since 1970, `NaN` where there is none. A time without a zone is UTC. */
export function readTimes(columns: Column[], order: DateOrder | undefined, warn: (text: string) => void): number[] {
  if (columns.length === 0) return [];
  const titles = columns.map(({ title }) => title).join(' ');
  const texts = columns[0].cells.map((_, row) => {
    const cells = columns.map(({ cells }) => cells[row].slice(0, 60).normalize('NFKC').toLowerCase());
    // The date stands before the time, which may repeat it.
    return DATE.test(cells.at(-1) ?? '') ? cells[cells.length - 1] : cells.join(' ').trim();
  });
  const stated = order ?? statedOrder(titles, texts);
  const orders: DateOrder[] = stated ? [stated] : ['dmy', 'mdy'];
  const readings = orders.map((each) => texts.map((text) => timeOf(text, each)));
  const failures = readings.map((times) => texts.filter((text, row) => /\d/.test(text) && Number.isNaN(times[row])));
  const [times, rival] = readings.filter((_, index) => failures[index].length === 0);

  const doubtful = times && rival && texts.find((_, row) => !Object.is(times[row], rival[row]));
  if (times && !doubtful) return times;
  const cause = doubtful
    ? `${quoted(doubtful)} could have the day or the month first; add "(dd/mm/yyyy)" or "(mm/dd/yyyy)" to the heading, or give dateOrder`
    : `${quoted(failures[0][0])} is not a date and time such as 2001-11-15 00:45`;
  warn(`the times under ${quoted(titles)} are not used, since ${cause}`);
  return [];
}

function statedOrder(titles: string, texts: string[]): DateOrder | undefined {
  if (/mm[-/.]dd[-/.]y/i.test(titles)) return 'mdy';
  // Those who write dates with points put the day first.
  return /dd[-/.]mm/i.test(titles) || texts.some((text) => /^\d\d?\.\d\d?\./.test(text)) ? 'dmy' : undefined;
}

function timeOf(text: string, order: DateOrder): number {
  if (EPOCH.test(text)) return Number(text) * (Number(text) < 1e10 ? 1000 : 1);
  const match = DATE.exec(text);
  const clock = match && CLOCK.exec(match[7]);
  if (!match || !clock) return NaN;
  const [, hours, minutes, seconds = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  if (hour > 24 || Number(minutes) > 59) return NaN;
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const sinceMidnight = 60 * (60 * hour + Number(minutes) - zone) + Number(seconds.replace(',', '.'));
  return dayOf(match[1] ? match.slice(1, 4) : match.slice(4, 7), order) + Math.round(1000 * sinceMidnight);
}

function dayOf(parts: string[], order: DateOrder): number {
  const [first, second, third] = parts;
  const isName = (part: string): boolean => /^[a-z]/.test(part);
  const isMonthFirst = isName(first) || (order === 'mdy' && !isName(second));
  const [year, month, day] = /^\d{4}$/.test(first)
    ? parts
    : isMonthFirst
      ? [third, first, second]
      : [third, second, first];
  const monthIndex = isName(month) ? MONTHS.indexOf(month.slice(0, 3)) : Number(month) - 1;
  const fullYear = Number(year) + (Number(year) < 70 ? 2000 : 0);
  const date = new Date(Date.UTC(fullYear, monthIndex, Number(day)));
  return date.getUTCMonth() === monthIndex ? date.getTime() : NaN;
}
