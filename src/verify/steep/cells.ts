// The sweeps that are too steep for a map of winds, cleaned and averaged for the profile above their radar.
import { cleanVolume } from '../../clean/clean.js';
import { beamHeight, groundDistance } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Sweep } from '../../radar/volume.js';
import type { WarningCode } from '../../radar/warnings.js';
import { withoutBirds } from '../../trust/birds.js';
import { corrected, correctionFor } from '../../wind/corrections.js';
import type { Winds } from '../../wind/winds.js';

/** The mean of a sweep's gates in a sector and a run of ranges. */
export interface SteepCell {
  /** Metres east and north of the radar. */
  x: number;
  y: number;
  height: number;
  /** The beam's direction, as the parts of a unit vector. */
  east: number;
  north: number;
  up: number;
  radial: number;
  /** The share of the cell's gates that hold a velocity. */
  filled: number;
}

const SECTORS = 36;
/** In metres: how far a beam climbs within one cell. */
const CELL_DEPTH = 100;
/** In metres of slant range. Nearer gates hold the ground, seen through side lobes. */
const NEAREST_RANGE = 2000;
/** In metres above sea level. */
const HIGHEST = 20_000;
/** Sparser gates are more often stray echo than wind. */
const LEAST_FILLED = 0.25;
/** How many of the highest low sweeps, unfolded already, guide the unfolding of the steep ones. */
const GUIDES = 2;
/** From this QI a wind is good. */
const GOOD_QI = 0.5;

/** A map asks for the profile at one place after another. */
const cache = new WeakMap<Winds, SteepCell[][]>();

/** The cells of each radar's steep sweeps. */
export function steepCells(winds: Winds): SteepCell[][] {
  const cells =
    cache.get(winds) ??
    winds.volumes.map(({ site }, radar) => steepSweeps(winds, radar).flatMap((sweep) => cellsOf(sweep, site.altitude)));
  cache.set(winds, cells);
  return cells;
}

function steepSweeps(winds: Winds, radar: number): Sweep[] {
  const { site, sweeps: low } = winds.volumes[radar];
  const { corrections = [], clean } = winds.options;
  const isWarned = (code: WarningCode): boolean =>
    winds.warningDetails.some((each) => each.radar === radar && each.code === code);
  const given = { site, sweeps: winds.measured[radar].sweeps.slice(low.length) };
  if (given.sweeps.length === 0 || isWarned('radar-fault') || isWarned('sign-reversed')) return [];
  // Where two radars contradict each other, neither has a good wind, and its steep sweeps must not give it one.
  const hasGoodWind = (): boolean => low.some((_, sweep) => winds.onSweep(radar, sweep).qi.some((qi) => qi >= GOOD_QI));
  if (isWarned('sign-unconfirmed') && !hasGoodWind()) return [];

  const steep = corrected(given, correctionFor(corrections, radar, site.name));
  const guides = low.slice(-GUIDES);
  const sweeps = clean
    ? cleanVolume({ site, sweeps: [...guides, ...steep.sweeps] }, clean).volume.sweeps.slice(guides.length)
    : steep.sweeps;
  return isWarned('birds') ? withoutBirds({ site, sweeps }, steep).sweeps : sweeps;
}

function cellsOf(sweep: Sweep, altitude: number): SteepCell[] {
  const { elevation, azimuths, gates, velocity } = sweep;
  const [level, up] = [Math.cos(radians(elevation)), Math.sin(radians(elevation))];
  const run = Math.max(1, Math.round(CELL_DEPTH / (Math.max(up, 0.05) * sweep.gateSpacing)));
  const sectors = Array.from({ length: SECTORS }, (): number[] => []);
  azimuths.forEach((azimuth, ray) => sectors[Math.floor((azimuth * SECTORS) / 360)].push(ray));
  const first = Math.max(0, Math.ceil((NEAREST_RANGE - sweep.firstGate) / sweep.gateSpacing));
  const cells: SteepCell[] = [];

  for (let start = first; start < gates; start += run) {
    if (beamHeight(altitude, elevation, gateRange(sweep, start)) > HIGHEST) break;
    const end = Math.min(gates, start + run);
    for (const rays of sectors) {
      let [count, radial, gateSum, sin, cos] = [0, 0, 0, 0, 0];
      for (const ray of rays) {
        const before = count;
        for (let gate = start; gate < end; gate++) {
          if (Number.isNaN(velocity[ray * gates + gate])) continue;
          count++;
          radial += velocity[ray * gates + gate];
          gateSum += gate;
        }
        if (count === before) continue;
        sin += (count - before) * Math.sin(radians(azimuths[ray]));
        cos += (count - before) * Math.cos(radians(azimuths[ray]));
      }
      const filled = count / (rays.length * (end - start));
      if (!(filled >= LEAST_FILLED)) continue;
      const range = gateRange(sweep, gateSum / count);
      const distance = groundDistance(altitude, elevation, range);
      cells.push({
        x: (distance * sin) / count,
        y: (distance * cos) / count,
        height: beamHeight(altitude, elevation, range),
        east: (level * sin) / count,
        north: (level * cos) / count,
        up,
        radial: radial / count,
        filled,
      });
    }
  }
  return cells;
}
