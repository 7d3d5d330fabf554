import { EARTH_RADIUS, groundDistance } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { gateRange } from '../../radar/grid.js';
import type { PolarGrid, Site } from '../../radar/volume.js';
import { firstGateOut } from '../winds.js';

/**
 * The beam's direction at each gate, from true north there. On a sphere, at an arc δ from latitude φ and azimuth θ,
 * (east, north) ∝ (cos φ sin θ, cos φ cos θ cos δ − sin φ sin δ): a part for each ray and a part for each gate.
 */
export interface Bearings {
  /** For each ray. */
  east: Float32Array;
  north: Float32Array;
  /** For each gate: the northward part there is `north[ray] * scale[gate] - shift[gate]`. */
  scale: Float32Array;
  shift: Float32Array;
  /** The first gate that lies beyond the antenna. Those before it have no direction. */
  firstGate: number;
}

/** Without a site, the bearing is the azimuth. */
export function bearingsOf(grid: PolarGrid, site?: Site): Bearings {
  const latitude = radians(site?.latitude ?? 0);
  const arcs = new Float32Array(grid.gates).map((_, gate) =>
    site ? groundDistance(site.altitude, grid.elevation, gateRange(grid, gate)) / EARTH_RADIUS : 0,
  );
  return {
    east: grid.azimuths.map((azimuth) => Math.sin(radians(azimuth))),
    north: grid.azimuths.map((azimuth) => Math.cos(radians(azimuth))),
    firstGate: firstGateOut(grid),
    scale: arcs.map(Math.cos),
    shift: arcs.map((arc) => Math.tan(latitude) * Math.sin(arc)),
  };
}
