// From a cut's radials to a scan.
import { checkLimit } from '../../radar/limits.js';
import { MOMENTS, type MomentName, type Scan } from '../format.js';
import type { Moment } from '../moment.js';
import { median, sweepElevation } from '../volume/elevation.js';
import { MISSING_CODES } from './archive.js';
import type { Radial, Row } from './radials.js';

/** In ms. No turn takes this long, so a radial that far from the others has a damaged time. */
const LONGEST_TURN = 300_000;

/** The radials of one turn of the antenna. */
export class Cut {
  /** By number and azimuth, so that a chunk given twice counts once. */
  private readonly byPlace = new Map<number, Radial>();
  private highestNumber = 0;
  private turn = 0;
  hasEnded = false;

  add(radial: Radial): void {
    checkLimit('rays', this.byPlace.set(radial.number * 1000 + radial.azimuth, radial).size);
    this.highestNumber = Math.max(this.highestNumber, radial.number);
    this.turn = radial.turn;
    this.hasEnded ||= radial.endsCut;
  }

  get radials(): Radial[] {
    return [...this.byPlace.values()];
  }

  /** How many rays there should be. */
  get rays(): number {
    return Math.max(this.highestNumber, this.hasEnded ? 0 : this.turn);
  }

  get lacking(): number {
    return Math.max(0, this.rays - this.byPlace.size);
  }

  has(name: MomentName): boolean {
    return this.radials.some((radial) => radial[name]);
  }

  toScan(plannedElevation = NaN): Scan {
    const { radials } = this;
    const elevations = radials.map(({ elevation }) => elevation);
    const middle = median(radials.map(({ time }) => time));
    const times = radials.map(({ time }) => (Math.abs(time - middle) < LONGEST_TURN ? time : middle));
    const nyquists = radials.map(({ nyquist }) => nyquist);
    const scan: Scan = {
      time: Math.min(...times),
      elevation: sweepElevation(plannedElevation, elevations),
      azimuths: radials.map(({ azimuth }) => azimuth),
      rayElevations: elevations,
      rayTimes: times,
      nyquist: median(nyquists),
      // The radar may use another pulse rate in each of three sectors.
      rayNyquists: nyquists,
    };
    for (const name of MOMENTS) scan[name] = momentOf(radials.map((radial) => radial[name]));
    return scan;
  }
}

/** Rows may differ in length. One that is coded unlike the middle one is left out. */
function momentOf(rows: (Row | undefined)[]): Moment | undefined {
  const present = rows.filter((row) => row !== undefined);
  const usual = present[present.length >> 1];
  if (!usual) return undefined;
  const isAlike = (row?: Row): row is Row =>
    row?.firstGate === usual.firstGate &&
    row.gateSpacing === usual.gateSpacing &&
    row.gain === usual.gain &&
    row.offset === usual.offset;
  const codes = rows.map((row) => (isAlike(row) ? row.codes : undefined));
  const gates = present.reduce((most, row) => (row.gates > most && isAlike(row) ? row.gates : most), 0);
  return { ...usual, codes, gates, missing: MISSING_CODES };
}
