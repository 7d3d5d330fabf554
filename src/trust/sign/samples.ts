import { beamHeight, groundDistance } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Sweep, Volume } from '../../radar/volume.js';

/** A radial velocity, and the eastward and northward parts of its beam's direction. */
export interface Radial {
  velocity: number;
  east: number;
  north: number;
}

/** A gate: `distance` is along the ground, and `height` above sea level. */
export interface Sample extends Radial {
  distance: number;
  height: number;
}

/** A volume is sampled at about this many places, whether they have echo or not. */
const PLACES = 8000;
/** m/s. Velocities that were not unfolded are believed only from this Nyquist velocity. */
const SAFE_NYQUIST = 25;
/** Keeps a fit finite where all beams point one way. */
const DAMPING = 0.002;

/** Whether a sweep's velocities can be taken as they are. */
export function isUnfolded({ dealiased, nyquist = Infinity }: Sweep): boolean {
  return dealiased || nyquist >= SAFE_NYQUIST;
}

/** Some of the gates that have a velocity, spread evenly over the sweeps. */
export function samplesOf({ site, sweeps }: Volume): Sample[] {
  const samples: Sample[] = [];
  for (const sweep of sweeps.filter(isUnfolded)) {
    const { azimuths, gates, elevation } = sweep;
    const places = Math.min(PLACES / sweeps.length, sweep.velocity.length);
    for (let place = 0; place < places; place++) {
      // Steps of an irrational share of the ray leave no range out.
      const ray = Math.floor((place / places) * azimuths.length);
      const gate = Math.floor(((place * Math.SQRT2) % 1) * gates);
      const velocity = sweep.velocity[ray * gates + gate];
      const range = gateRange(sweep, gate);
      if (!Number.isFinite(velocity) || range <= 0) continue;
      const [distance, height] = [groundDistance, beamHeight].map((of) => of(site.altitude, elevation, range));
      samples.push({ velocity, ...directionOf(azimuths[ray]), distance, height });
    }
  }
  return samples;
}

/** The parts of a unit vector that points along a bearing. */
export function directionOf(bearing: number): Omit<Radial, 'velocity'> {
  return { east: Math.sin(radians(bearing)), north: Math.cos(radians(bearing)) };
}

/** The one wind that best explains some radial velocities (eq. 1), and the sum of the squares that it leaves. */
export function fitWind(radials: Radial[]): { u: number; v: number; misfit: number } {
  const sum = (a: keyof Radial, b: keyof Radial): number => radials.reduce((all, each) => all + each[a] * each[b], 0);
  const eastEast = sum('east', 'east') + DAMPING * radials.length;
  const northNorth = sum('north', 'north') + DAMPING * radials.length;
  const eastNorth = sum('east', 'north');
  const [eastward, northward] = [sum('east', 'velocity'), sum('north', 'velocity')];
  const determinant = eastEast * northNorth - eastNorth ** 2;
  const u = (northNorth * eastward - eastNorth * northward) / determinant;
  const v = (eastEast * northward - eastNorth * eastward) / determinant;
  return { u, v, misfit: sum('velocity', 'velocity') - u * eastward - v * northward };
}
