import type { ProfileLevel, WindProfile } from '../verify/profile.js';
import { round } from './points.js';
import { codesOf } from './provenance.js';

// Each column's decimals. Stored files depend on this order: a new column goes at the end of the row.
const DECIMALS = { height: 0, u: 2, v: 2, speed: 2, direction: 1, qi: 3, error: 2, fallSpeed: 1, count: 0 };
const FIGURES = Object.keys(DECIMALS) as (keyof typeof DECIMALS & keyof ProfileLevel)[];

/** A row for each level, from the lowest. */
export function profileToCsv({ levels, time, method, simulated, warningDetails }: WindProfile): string {
  const shared = { time: new Date(time).toISOString(), method, simulated, warnings: codesOf(warningDetails) };
  const rows = levels.map((level) => [
    ...FIGURES.map((name) => (level[name] === undefined ? '' : round(level[name], DECIMALS[name]))),
    ...Object.values(shared),
  ]);
  return [[...FIGURES, ...Object.keys(shared)], ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}
