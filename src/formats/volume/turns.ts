// A file's word that some rays are one sweep is not always true, so the rays' own angles decide.
import { wrap180, wrap360 } from '../../radar/angles.js';
import type { Scan } from '../format.js';
import { median, signedElevation } from './elevation.js';

/** With this many rays for each direction, the antenna has come round again, and by more than an overlap at the seam. */
const REVISITED = 1.1;
/** In degrees. Within a lone turn, a ray this far from the rest was measured on the way to another tilt. */
const OFF_TILT = 0.6;
/** In degrees. Among several turns, rays this near to a tilt belong to it. */
const SAME_TILT = 0.2;
/** Fewer rays than this share of the directions make no turn of their own. */
const LEAST_TURN = 0.25;
/** A direction that was seen within this many rays has not been left yet. */
const LINGERING = 5;
/** In degrees. A smaller step from one ray to the next is no move. */
const STANDING = 0.01;

/** The turns of the antenna in a scan: nearly always just one. They share its moments, and blank the others' rows. */
export function splitTurns(scan: Scan): Scan[] {
  const { azimuths, rayElevations, rayTimes, rayNyquists } = scan;
  if (rayElevations?.length !== azimuths.length) return [scan];
  const turns = findTurns(azimuths, rayElevations);
  return turns.map((rows) => {
    const own = new Float64Array(azimuths.length).fill(NaN);
    for (const row of rows) own[row] = azimuths[row];
    const turn = { ...scan, azimuths: own };
    if (turns.length === 1) return turn;
    const valuesOf = (all: ArrayLike<number> = []): number[] => rows.map((row) => all[row]).filter(Number.isFinite);
    const start = Math.min(...valuesOf(rayTimes));
    if (Number.isFinite(start)) turn.time = Math.round(start);
    turn.elevation = median(valuesOf(rayElevations).map(signedElevation));
    turn.nyquist = median(valuesOf(rayNyquists)) || scan.nyquist;
    return turn;
  });
}

/** The elevation of the lowest turn, where there are several. */
export function lowestTurn(azimuths: ArrayLike<number>, elevations: ArrayLike<number>): number | undefined {
  const turns = elevations.length === azimuths.length ? findTurns(azimuths, elevations) : [];
  const tilts = turns.map((rows) => median(rows.map((row) => signedElevation(elevations[row]))));
  return turns.length > 1 ? Math.min(...tilts) : undefined;
}

/** The rows of each turn. Rows in none were measured between tilts. */
function findTurns(azimuths: ArrayLike<number>, elevations: ArrayLike<number>): number[][] {
  const rows = Array.from(azimuths, (_, row) => row).filter((row) => Number.isFinite(azimuths[row]));
  const tilts = Array.from(elevations, signedElevation);
  const steps = rows.map((row, order) => Math.abs(wrap180(azimuths[row] - azimuths[rows[order - 1]])));
  const step = median(steps.filter((each) => each > STANDING)) || 1;
  const directions = Array.from(azimuths, (azimuth) =>
    Math.floor(wrap360(azimuth - azimuths[rows[0]] + step / 2) / step),
  );
  const seen = new Set(rows.map((row) => directions[row])).size;
  if (rows.length > REVISITED * seen) {
    const least = LEAST_TURN * seen;
    const turns = byTilt(rows, tilts, least).flatMap((tilt) => byRound(tilt, directions, least));
    if (turns.length > 1) return turns;
  }
  const usual = median(rows.map((row) => tilts[row]));
  return [rows.filter((row) => !(Math.abs(tilts[row] - usual) > OFF_TILT))];
}

/** Takes out the rays around the commonest elevation, again and again. */
function byTilt(rows: number[], tilts: number[], least: number): number[][] {
  const found: number[][] = [];
  let left = rows.filter((row) => Number.isFinite(tilts[row])).sort((a, b) => tilts[a] - tilts[b]);
  while (left.length > 0) {
    let [first, count] = [0, 0];
    for (let low = 0, high = 0; low < left.length; low++) {
      while (high < left.length && tilts[left[high]] - tilts[left[low]] <= SAME_TILT) high++;
      if (high - low > count) [first, count] = [low, high - low];
    }
    if (count < least) break;
    const middle = tilts[left[first + (count >> 1)]];
    const isNear = (row: number): boolean => Math.abs(tilts[row] - middle) <= SAME_TILT;
    found.push(left.filter(isNear).sort((a, b) => a - b));
    left = left.filter((row) => !isNear(row));
  }
  return found;
}

/** A new round begins where the antenna comes back to a direction. A short one is the overlap of the one before. */
function byRound(rows: number[], directions: number[], least: number): number[][] {
  const rounds: number[][] = [[]];
  const lastSeen = new Map<number, number>();
  rows.forEach((row, order) => {
    if (order - (lastSeen.get(directions[row]) ?? order) > LINGERING) {
      rounds.push([]);
      lastSeen.clear();
    }
    rounds[rounds.length - 1].push(row);
    lastSeen.set(directions[row], order);
  });
  const whole: number[][] = [];
  for (const round of rounds) {
    if (round.length < least && whole.length > 0) whole[whole.length - 1].push(...round);
    else whole.push(round);
  }
  return whole;
}
