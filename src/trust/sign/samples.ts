import { beamHeight, groundDistance } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { Sweep, Volume } from '../../radar/volume.js';

/** A gate's radial velocity, and the eastward and northward parts of its beam's direction. */
export interface Sample {
  velocity: number;
  east: number;
  north: number;
  /** In metres: along the ground, and above sea level. */
  distance: number;
  height: number;
}

/** A volume is sampled at about this many places, whether they have echo or not. */
const PLACES = 8000;
/** m/s. Velocities that were not unfolded are believed only from this Nyquist velocity. */
const SAFE_NYQUIST = 25;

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
export function directionOf(bearing: number): Pick<Sample, 'east' | 'north'> {
  return { east: Math.sin(radians(bearing)), north: Math.cos(radians(bearing)) };
}
