// Section 4.4 of the paper: one radar's winds, projected onto the beams of another.
import { locator } from '../geo/locate.js';
import { checkpoint } from '../radar/checkpoint.js';
import { QvapError } from '../radar/errors.js';
import type { Volume } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import { checkCorrections } from '../wind/corrections.js';
import { retrieveWinds, type WindOptions } from '../wind/retrieve.js';
import type { WindMethod, Winds } from '../wind/winds.js';
import { projectOnto, type ComparedSweep } from './projection.js';
import { qiKindOf, type QiKind } from './qi-kind.js';
import { medianR, score, type Score } from './scores.js';
import { durationText, startOf } from './time.js';

/** The options of `compareRadars`. Those of `retrieveWinds` apply to each radar. */
export interface CompareOptions extends WindOptions {
  /** How many metres apart in height two beams may be. By default 300, or the retrieving beam's width if more. */
  heightTolerance?: number;
  /** The least QI of each row; the paper's 0.1 to 0.5 by default. */
  thresholds?: number[];
}

/** A row of the paper's Table 1. */
export interface ComparisonRow extends Score {
  /** The radar whose winds are judged. */
  radar: string;
  /** The radar whose radial velocities judge them. */
  against: string;
  /** The row counts the gates whose wind has this QI or more. */
  minQi: number;
}

/** One radar's winds against the other's radial velocities. */
export interface ComparisonDirection {
  radar: string;
  against: string;
  /** How many gates were compared, whatever their QI. */
  count: number;
  /** 1/√2 for perfect winds; `NaN` with no gates. */
  medianR: number;
  /** One for each low sweep of the radar `against`. */
  sweeps: ComparedSweep[];
}

/** The result of `compareRadars`. */
export interface Comparison {
  /** How the winds were retrieved. */
  method: WindMethod;
  /** Which QI sorts the gates into rows. `qvap: { check: false }` gives the paper's. */
  qiKind: QiKind;
  /** Table 1: the first radar's rows, then the second's. */
  rows: ComparisonRow[];
  /** The first radar's winds on the second's beams, then the reverse. */
  directions: [ComparisonDirection, ComparisonDirection];
  /** Between the starts of the two scans, in ms. */
  timeApart: number;
  /** True when either volume is simulated. */
  simulated: boolean;
  /** Those of the two retrievals, and then those of the comparison itself. */
  warnings: string[];
  /** The warnings of the retrievals, each with its code. `radar` is 0 for the first radar and 1 for the second. */
  warningDetails: RadarWarning[];
}

export const PAPER_THRESHOLDS = [0.1, 0.2, 0.3, 0.4, 0.5];
/** The paper's scan cycle. Rain moves some 10 km in that time. */
const FAR_APART = 10 * 60_000;
/** Metres. Nearer radars look along the same lines. */
const SAME_PLACE = 2000;
/** Winds are opposed where the median R of this many gates is below this. */
const [FEWEST_FOR_SIGN, OPPOSED_R] = [1000, -0.4];

/**
 * Retrieves each radar's winds from its own data alone, and judges them by what the other measured.
 *
 * @example
 * const { rows } = await compareRadars(volumes[0], volumes[1]);
 * console.table(rows);
 */
export async function compareRadars(a: Volume, b: Volume, options: CompareOptions = {}): Promise<Comparison> {
  const { heightTolerance, thresholds = PAPER_THRESHOLDS } = options;
  if (heightTolerance !== undefined && !(heightTolerance > 0)) {
    throw new QvapError('invalid-input', `heightTolerance must be above 0 metres, not ${heightTolerance}`);
  }
  if (!Array.isArray(thresholds) || !thresholds.every((minQi) => minQi >= 0 && minQi <= 1)) {
    throw new QvapError('invalid-input', 'thresholds must be a list of numbers from 0 to 1');
  }
  const winds = [await retrieveAlone(a, 0, options), await retrieveAlone(b, 1, options)];
  const [first, second] = winds.map(({ volumes }) => volumes[0]);
  const sameName = first.site.name === second.site.name;
  const names = [first, second].map(({ site }, index) => (sameName ? `${site.name} ${index + 1}` : site.name));
  const directions: Comparison['directions'] = [
    { radar: names[0], against: names[1], ...(await compare(winds[0], second, options)) },
    { radar: names[1], against: names[0], ...(await compare(winds[1], first, options)) },
  ];
  const rows = directions.flatMap(({ radar, against, sweeps }) =>
    thresholds.map((minQi) => ({ radar, against, minQi, ...score(sweeps, minQi) })),
  );
  const timeApart = Math.abs(startOf(first) - startOf(second));
  const { distance } = locator(first.site)(second.site.longitude, second.site.latitude);
  const warningDetails = [
    ...winds.flatMap((each, radar) => each.warningDetails.map((warning) => ({ ...warning, radar }))),
    ...opposedSigns(directions),
  ];
  const messages = [...warningDetails.map(({ message }) => message), ...doubts(directions, timeApart, distance)];
  return {
    method: winds[0].method,
    qiKind: qiKindOf(winds[0]),
    rows,
    directions,
    timeApart,
    simulated: Boolean(first.simulated || second.simulated),
    warnings: [...new Set(messages)],
    warningDetails,
  };
}

/** A correction's index counts the two radars of the comparison, though each is the only one in its own retrieval. */
function retrieveAlone(volume: Volume, index: number, options: WindOptions): Promise<Winds> {
  const corrections = checkCorrections(options.corrections).flatMap(({ radar = index, ...correction }) => {
    const isOwn = typeof radar === 'string' ? radar.toLowerCase() === volume.site.name.toLowerCase() : radar === index;
    return isOwn ? [correction] : [];
  });
  return retrieveWinds([volume], { ...options, corrections });
}

/** R is negative where two radial winds have opposite signs. Either radar may be the one at fault. */
function opposedSigns(directions: ComparisonDirection[]): RadarWarning[] {
  if (!directions.every(({ medianR, count }) => medianR < OPPOSED_R && count >= FEWEST_FOR_SIGN)) return [];
  const pair = `${directions[0].radar} and ${directions[0].against}`;
  const message = `The winds of ${pair} are opposed, so one of them may store its velocity with the wrong sign.`;
  return [{ code: 'sign-reversed', message }];
}

async function compare(
  winds: Winds,
  witness: Volume,
  { heightTolerance, signal }: CompareOptions,
): Promise<Omit<ComparisonDirection, 'radar' | 'against'>> {
  const sweeps: ComparedSweep[] = [];
  for (const sweep of witness.sweeps) {
    await checkpoint(signal);
    sweeps.push(projectOnto(winds, witness.site, sweep, heightTolerance));
  }
  return { count: score(sweeps, 0).count, medianR: medianR(sweeps), sweeps };
}

function doubts(directions: ComparisonDirection[], timeApart: number, distance: number): string[] {
  const pair = `${directions[0].radar} and ${directions[0].against}`;
  const warnings: string[] = [];
  if (timeApart > FAR_APART) {
    warnings.push(`The scans of ${pair} are ${durationText(timeApart)} apart in time, so the wind may have changed.`);
  }
  if (distance < SAME_PLACE) {
    warnings.push(`${pair} stand at the same place, so the wind across the beam is not tested.`);
  }
  if (directions.every(({ count }) => count === 0)) {
    const apart = `${Math.round(distance / 1000)} km apart`;
    warnings.push(`${pair}, ${apart}, have nothing to compare: their echoes do not overlap at matching heights.`);
  }
  return warnings;
}
