// What has to be known of a weather service's bucket. Each service has one such description in services/.
import type { Credit } from '../published/format.js';
import type { Query } from './bucket.js';

/** What a key says about its file. */
export interface KeyFacts {
  /** In ms since 1970 UTC. */
  time: number;
  /** Whether it holds velocity and reflectivity. A file that says neither is a whole volume with both. */
  holds?: { velocity: boolean; reflectivity: boolean };
  /** Of its sweeps, in degrees. */
  elevations?: number[];
  /** True for a sweep that bears its own time, and not that of its volume. */
  hasOwnTime?: boolean;
}

export interface Feed {
  /** Its URL, without a slash at the end. */
  bucket: string;
  credit: Credit;
  /** What a radar's name looks like, in the letter case that the keys use. */
  names: { pattern: RegExp; example: string };
  /** The listings that hold a radar's files from a time until the end of that UTC day. */
  queries(radar: string, from: Stamp): Query[];
  /** Gives `undefined` for a file that winds have no use for. */
  describe(key: string): KeyFacts | undefined;
}

/** The parts of a UTC time, with leading zeros. */
export type Stamp = Record<'year' | 'month' | 'day' | 'hour' | 'minute', string>;

export function stampOf(time: number): Stamp {
  const [year, month, day, hour, minute] = new Date(time).toISOString().split(/\D/);
  return { year, month, day, hour, minute };
}

/** A time from the digits of its year, month, day, hour, minute and perhaps second. Other characters are passed over. */
export function timeOf(text: string): number {
  const [century, year, month, ...rest] = (text.match(/\d\d/g) ?? []).map(Number);
  return Date.UTC(100 * century + year, month - 1, ...rest);
}

/** The folder of a UTC day, such as 2026/06/12/. */
export function dayFolder({ year, month, day }: Stamp): string {
  return `${year}/${month}/${day}/`;
}

/** A radar's name as the feed spells it, or `undefined` if it cannot be one. */
export function radarNamed({ names }: Feed, name: string): string | undefined {
  return [name.toUpperCase(), name.toLowerCase()].find((spelling) => names.pattern.test(spelling));
}
