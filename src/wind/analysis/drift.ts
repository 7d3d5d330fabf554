import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Volume } from '../../radar/volume.js';
import type { Drift } from '../plane.js';

/** Scans further apart, in ms, saw different weather. */
export const LONGEST_LAG = 15 * 60_000;
/** About this many rays of each sweep, and gates of each ray, are looked at. */
const SAMPLES = 90;
/** The share of the weight that holds the motion at rest. It rules across a narrow echo. */
const INERTIA = 0.01;

/** How to move each volume's sweeps to the mean time of all. They stay in place if they are too far apart for that. */
export function driftsOf(volumes: Volume[]): (Drift | undefined)[] {
  const times = volumes.flatMap(({ sweeps }) => sweeps.map(({ time }) => time));
  const moment = times.reduce((sum, time) => sum + time) / times.length;
  const span = Math.max(...times) - Math.min(...times);
  return volumes.map((volume) => (span > 0 && span <= LONGEST_LAG ? { ...echoMotion(volume), moment } : undefined));
}

/**
 * The echo's motion in m/s, taken as the one wind that best fits a volume's gates, weighted by their areas. A cyclone
 * does not move with its wind, so the motion counts only by the share of the velocities' variance that it explains.
 */
function echoMotion({ sweeps }: Volume): { u: number; v: number } {
  let [eastEast, eastNorth, northNorth, eastward, northward, squares] = [0, 0, 0, 0, 0, 0];
  for (const sweep of sweeps) {
    const { azimuths, gates, velocity } = sweep;
    for (let ray = 0; ray < azimuths.length; ray += Math.ceil(azimuths.length / SAMPLES)) {
      const [east, north] = [Math.sin(radians(azimuths[ray])), Math.cos(radians(azimuths[ray]))];
      for (let gate = 0; gate < gates; gate += Math.ceil(gates / SAMPLES)) {
        const radial = velocity[ray * gates + gate];
        if (!Number.isFinite(radial)) continue;
        const weight = Math.abs(gateRange(sweep, gate));
        eastEast += weight * east * east;
        eastNorth += weight * east * north;
        northNorth += weight * north * north;
        eastward += weight * east * radial;
        northward += weight * north * radial;
        squares += weight * radial * radial;
      }
    }
  }
  const held = INERTIA * (eastEast + northNorth) || 1;
  const determinant = (eastEast + held) * (northNorth + held) - eastNorth ** 2;
  const u = ((northNorth + held) * eastward - eastNorth * northward) / determinant;
  const v = ((eastEast + held) * northward - eastNorth * eastward) / determinant;
  const explained = (u * eastward + v * northward) / squares || 0;
  return { u: explained * u, v: explained * v };
}
