import type { Map as MapLibreMap } from 'maplibre-gl';
import type { RadarWarning } from '../../radar/warnings.js';
import { SPEED_UNITS, type SpeedUnit } from '../units.js';
import { QVAP_STRINGS, type QvapLocale } from './strings.js';

/** A string's key without its `Qvap.`. */
export type Phrase = keyof typeof QVAP_STRINGS extends `Qvap.${infer Name}` ? Name : never;
type Values = Record<string, string | number>;

/** Words, numbers and times for people: from a control's `locale`, else the map's, else in English. */
export class Words {
  private readonly strings: Record<string, string | undefined>;

  constructor(map?: MapLibreMap, locale?: QvapLocale) {
    this.strings = { ...QVAP_STRINGS, ...map?._locale, ...locale };
  }

  text(phrase: Phrase, values?: Values): string {
    return this.filled(phrase, values) ?? '';
  }

  /** For a string that holds several, parted by bars. */
  list(phrase: Phrase): string[] {
    return this.text(phrase).split('|');
  }

  warning({ code, message, radarName = '' }: RadarWarning): string {
    return this.filled(`Warning.${code}`, { message, radar: radarName }) ?? message;
  }

  unit(unit: string): string {
    return this.filled(`Unit.${unit}`) ?? unit;
  }

  /** With a true minus sign, and never "−0". */
  number(value: number, digits = 0): string {
    return Number(value.toFixed(digits)).toFixed(digits).replace('-', '−').replace('.', this.text('DecimalPoint'));
  }

  amount(value: number, unit: string, digits = 0): string {
    return `${this.number(value, digits)} ${this.unit(unit)}`.trim();
  }

  speed(metresPerSecond: number, units: SpeedUnit, digits = 1): string {
    return this.amount(metresPerSecond * SPEED_UNITS[units], units, digits);
  }

  /** Where a wind comes from, with north as 360°. */
  direction(degrees: number): string {
    return `${Math.round(degrees) || 360}° ${this.list('Compass')[Math.round(degrees / 22.5) % 16]}`;
  }

  height(metres: number): string {
    return this.amount(Math.round(metres / 10) * 10, 'm');
  }

  elevation(degrees: number): string {
    return `${this.number(degrees, 1)}°`;
  }

  /** A part of a time in UTC, from ms since 1970. */
  time(part: 'Clock' | 'Date', time: number): string {
    const [year, month, day, hour, minute] = new Date(time).toJSON()?.split(/\D/) ?? [];
    return year ? this.text(`Time.${part}`, { year, month, day, hour, minute }) : '';
  }

  duration(milliseconds: number): string {
    const minutes = Math.max(0, milliseconds / 60_000);
    if (minutes < 120) return this.amount(minutes, 'min');
    return minutes < 48 * 60 ? this.amount(minutes / 60, 'h') : this.amount(minutes / 1440, 'days');
  }

  private filled(name: string, values: Values = {}): string | undefined {
    return this.strings[`Qvap.${name}`]?.replace(/\{(\w+)\}/g, (whole, key: string) => `${values[key] ?? whole}`);
  }
}
