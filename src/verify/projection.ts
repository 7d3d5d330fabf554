import { beamHeight, groundDistance } from '../geo/beam.js';
import { gateFinder, heightTolerance } from '../geo/gate-finder.js';
import { locator } from '../geo/locate.js';
import { projector } from '../geo/position.js';
import { radians, wrap180 } from '../radar/angles.js';
import { gateRange, gridOf } from '../radar/grid.js';
import type { PolarGrid, Site, Sweep } from '../radar/volume.js';
import type { Wind, Winds } from '../wind/winds.js';
import { indexR } from './scores.js';

/** The four panels of the paper's Fig. 12, on a sweep of the observing radar. All are `NaN` where nothing compares. */
export interface ComparedSweep {
  /** The gates on which the fields lie. */
  grid: PolarGrid;
  /** The cleaned radial velocity that this radar measured, in m/s. */
  observed: Float32Array;
  /** The other radar's wind along this radar's beam, in m/s. */
  projected: Float32Array;
  /** The index R (eq. 11). */
  r: Float32Array;
  /** The QI of the other radar's wind. */
  qi: Float32Array;
}

interface BeamPlace {
  longitude: number;
  latitude: number;
  bearing: number;
}

/** Metres between exact positions on a ray. Straight lines between them stay within 2 m of the beam up to 70° N or S. */
const NODE_SPACING = 5000;

/** Projects one radar's winds onto a sweep of the radar at `site`, by eq. 1 with the beam's bearing at each gate. */
export function projectOnto(winds: Winds, site: Site, sweep: Sweep, tolerance?: number): ComparedSweep {
  const { elevation, gates, velocity } = sweep;
  const [observed, projected, r, qi] = Array.from({ length: 4 }, () => new Float32Array(velocity.length).fill(NaN));
  const ranges = Array.from({ length: gates }, (_, gate) => gateRange(sweep, gate));
  const distances = ranges.map((range) => groundDistance(site.altitude, elevation, range));
  const heights = ranges.map((range) => beamHeight(site.altitude, elevation, range));
  const windAt = matcher(winds, tolerance);
  const level = Math.cos(radians(elevation));

  sweep.azimuths.forEach((azimuth, ray) => {
    const placeAt = rayTrack(site, azimuth);
    for (let gate = 0, index = ray * gates; gate < gates; gate++, index++) {
      if (Number.isNaN(velocity[index]) || distances[gate] < 0) continue;
      const { longitude, latitude, bearing } = placeAt(distances[gate]);
      const wind = windAt(longitude, latitude, heights[gate]);
      if (!wind) continue;
      observed[index] = velocity[index];
      projected[index] = level * (wind.u * Math.sin(radians(bearing)) + wind.v * Math.cos(radians(bearing)));
      r[index] = indexR(projected[index], observed[index]);
      qi[index] = wind.qi;
    }
  });
  return { grid: gridOf(sweep), observed, projected, r, qi };
}

/** Gives the place at a ground distance along a ray. */
function rayTrack(site: Site, azimuth: number): (distance: number) => BeamPlace {
  const [project, locate] = [projector(site), locator(site)];
  const nodes: BeamPlace[] = [{ longitude: site.longitude, latitude: site.latitude, bearing: azimuth }];
  const exact = (node: number): BeamPlace => {
    const [longitude, latitude] = project(azimuth, node * NODE_SPACING);
    return { longitude, latitude, bearing: locate(longitude, latitude).bearing };
  };
  return (distance) => {
    const node = Math.floor(distance / NODE_SPACING);
    const share = distance / NODE_SPACING - node;
    const near = (nodes[node] ??= exact(node));
    const far = (nodes[node + 1] ??= exact(node + 1));
    return {
      longitude: wrap180(near.longitude + share * wrap180(far.longitude - near.longitude)),
      latitude: near.latitude + share * (far.latitude - near.latitude),
      bearing: near.bearing + share * wrap180(far.bearing - near.bearing),
    };
  };
}

/** Gives the wind at a point where a sweep with a wind passes within the tolerance, from the nearest such sweep. */
function matcher(winds: Winds, tolerance?: number): Winds['at'] {
  const [{ site, sweeps }] = winds.volumes;
  const locate = locator(site);
  const layers = sweeps.map((grid, index) => ({ ...winds.onSweep(0, index), findGate: gateFinder(site, grid) }));
  return (longitude, latitude, height) => {
    const place = locate(longitude, latitude);
    let nearest: Wind | undefined;
    let least = Infinity;
    for (const { grid, u, v, qi, findGate } of layers) {
      const gate = findGate(place);
      if (!gate || Number.isNaN(u[gate.index])) continue;
      const apart = Math.abs(gate.height - height);
      if (apart >= least || apart > (tolerance ?? heightTolerance(grid, gate.range))) continue;
      nearest = { u: u[gate.index], v: v[gate.index], qi: qi[gate.index] };
      least = apart;
    }
    // The other methods also know the wind between their sweeps.
    return nearest && winds.method !== 'qvap' ? (winds.at(longitude, latitude, height) ?? nearest) : nearest;
  };
}
