import { groundDistance } from '../geo/beam.js';
import { locator } from '../geo/locate.js';
import { projector } from '../geo/position.js';
import { radians } from '../radar/angles.js';
import { farRange, gateRange } from '../radar/grid.js';
import type { RadarGeometry } from '../radar/presets.js';
import type { PolarGrid } from '../radar/volume.js';

const SPOKES = 180;
const RINGS = 97;

/** A place under a radar. */
export interface MeshNode {
  longitude: number;
  latitude: number;
  distance: number;
  /** Radians by which the beam's bearing here exceeds its azimuth at the radar. */
  turn: number;
}

/** Places on spokes and rings under a radar, since projecting every gate would be slow. */
export interface Mesh {
  nodes: MeshNode[];
  ringSpacing: number;
  altitude: number;
}

export function meshUnder({ site, sweeps }: RadarGeometry): Mesh {
  const reach = Math.max(...sweeps.map((grid) => groundDistance(site.altitude, grid.elevation, farRange(grid))));
  const ringSpacing = reach / (RINGS - 1);
  const [project, locate] = [projector(site), locator(site)];
  const nodes = Array.from({ length: SPOKES * RINGS }, (_, node) => {
    const azimuth = (Math.floor(node / RINGS) * 360) / SPOKES;
    const distance = (node % RINGS) * ringSpacing;
    const [longitude, latitude] = project(azimuth, distance);
    const turn = distance > 0 ? radians(locate(longitude, latitude).bearing - azimuth) : 0;
    return { longitude, latitude, distance, turn };
  });
  return { nodes, ringSpacing, altitude: site.altitude };
}

/** Interpolates values at the mesh's nodes to the gates of a sweep. */
export function atGates(mesh: Mesh, values: number[], grid: PolarGrid): Float32Array {
  const { azimuths, gates, elevation } = grid;
  const rings = Float64Array.from({ length: gates }, (_, gate) => {
    const distance = groundDistance(mesh.altitude, elevation, gateRange(grid, gate));
    return Math.max(0, distance / mesh.ringSpacing);
  });
  const field = new Float32Array(azimuths.length * gates);
  const alongRay = new Float64Array(RINGS);
  azimuths.forEach((azimuth, ray) => {
    const spoke = (azimuth * SPOKES) / 360;
    const [before, after] = [(Math.floor(spoke) % SPOKES) * RINGS, ((Math.floor(spoke) + 1) % SPOKES) * RINGS];
    for (let ring = 0; ring < RINGS; ring++)
      alongRay[ring] = mix(values[before + ring], values[after + ring], spoke % 1);
    for (let gate = 0; gate < gates; gate++) {
      const ring = Math.floor(rings[gate]);
      field[ray * gates + gate] = mix(alongRay[ring], alongRay[ring + 1], rings[gate] - ring);
    }
  });
  return field;
}

function mix(from: number, to: number, share: number): number {
  return from + share * (to - from);
}
