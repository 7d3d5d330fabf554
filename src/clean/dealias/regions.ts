import { radians, wrap360 } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Sweep } from '../../radar/volume.js';
import { adjacentRays, rootOf } from '../neighbours.js';
import { Borders } from './borders.js';

/** Gates face one another across gaps up to this wide, in metres and in degrees. */
const WIDEST_GAP = 5000;
const WIDEST_GAP_ANGLE = 10;

/** A sweep cut into runs: stretches of a ray whose velocities lie in one third of the folding interval. */
export interface Runs {
  /** Indices into the sweep's fields; `ends` are exclusive. */
  starts: number[];
  ends: number[];
  /** For each run, the first run of its region: of all that touch it in the same third. No fold lies inside a region. */
  owners: Int32Array;
  borders: Borders;
}

export function findRuns(sweep: Sweep, nyquist: number): Runs {
  const { azimuths, gates, velocity, gateSpacing } = sweep;
  const { before } = adjacentRays(azimuths);
  const third = nyquist / 3;
  const perInterval = 1 / (2 * nyquist);
  const widestGates = Math.max(2, WIDEST_GAP / gateSpacing);
  const widestAngles = Float32Array.from({ length: gates }, (_, gate) =>
    Math.min(WIDEST_GAP_ANGLE, WIDEST_GAP / radians(Math.abs(gateRange(sweep, gate)))),
  );
  const starts: number[] = [];
  const ends: number[] = [];
  const bands: number[] = [];
  const parents: number[] = [];
  const borders = new Borders();
  // At each range, the last ray that had a velocity there, and that gate's run.
  const lastRay = new Int32Array(gates).fill(-1);
  const lastRun = new Int32Array(gates);

  const linkAcross = (run: number, ray: number): void => {
    let joined = -1;
    for (let at = starts[run], gate = at - ray * gates; at < ends[run]; at++, gate++) {
      const [otherRay, other] = [lastRay[gate], lastRun[gate]];
      lastRay[gate] = ray;
      lastRun[gate] = run;
      if (otherRay < 0) continue;
      const isAdjacent = otherRay === before[ray];
      if (isAdjacent && other === joined) continue;
      if (isAdjacent && bands[other] === bands[run]) {
        joined = other;
        parents[rootOf(parents, run)] = rootOf(parents, other);
      } else if (isAdjacent || wrap360(azimuths[ray] - azimuths[otherRay]) <= widestAngles[gate]) {
        const weight = isAdjacent ? 1 : 1 / (1 + ((ray - otherRay + azimuths.length) % azimuths.length));
        borders.add(run, other, weight, (velocity[at] - velocity[otherRay * gates + gate]) * perInterval);
      }
    }
  };

  for (let ray = 0; ray < azimuths.length; ray++) {
    const [firstRun, end] = [starts.length, (ray + 1) * gates];
    for (let at = ray * gates; at < end;) {
      const value = velocity[at];
      if (Number.isNaN(value)) {
        at++;
        continue;
      }
      const band = value < -third ? -1 : value < third ? 0 : 1;
      const low = band < 0 ? -Infinity : band > 0 ? third : -third;
      const high = band < 0 ? -third : band > 0 ? Infinity : third;
      const run = starts.length;
      const gap = run > firstRun ? at - ends[run - 1] : Infinity;
      if (gap <= widestGates)
        borders.add(run, run - 1, gap ? 1 / (2 + gap) : 1, (value - velocity[at - gap - 1]) * perInterval);
      starts.push(at);
      do at++;
      while (at < end && velocity[at] >= low && velocity[at] < high);
      ends.push(at);
      bands.push(band);
      parents.push(run);
      linkAcross(run, ray);
    }
  }
  // The first rays again, to close the circle through north.
  for (let run = 0; run < starts.length && starts[run] < gates; run++) linkAcross(run, 0);

  return { starts, ends, owners: Int32Array.from(parents, (_, run) => rootOf(parents, run)), borders };
}
