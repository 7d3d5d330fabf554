import { beamHeight, groundDistance } from '../geo/beam.js';
import { projector, type Position } from '../geo/position.js';
import { radians } from '../radar/angles.js';
import { gateRange } from '../radar/grid.js';
import type { Site } from '../radar/volume.js';
import { windOfGate, type SweepWinds, type Wind } from '../wind/winds.js';

export interface WindSample extends Position {
  wind: Wind;
}

/** A sweep's winds at their gates, by ray and gate: one for each square of `spacing` metres, or all at 0. */
export function* sampleSweep(site: Site, fields: SweepWinds, spacing: number): Generator<WindSample> {
  const { grid } = fields;
  const project = projector(site);
  for (const index of spacing > 0 ? spacedGates(site, fields, spacing) : fields.u.keys()) {
    const wind = windOfGate(fields, index);
    if (!wind) continue;
    const range = gateRange(grid, index % grid.gates);
    const azimuth = grid.azimuths[Math.floor(index / grid.gates)];
    const [longitude, latitude] = project(azimuth, groundDistance(site.altitude, grid.elevation, range));
    yield { longitude, latitude, height: beamHeight(site.altitude, grid.elevation, range), wind };
  }
}

/** A square's best gate so far, and its squared distance from the centre. */
interface Nearest {
  square: number;
  index: number;
  offset: number;
}

/** Of the gates with a wind in each square on the ground, the one nearest to its centre. */
function spacedGates(site: Site, { grid, u }: SweepWinds, spacing: number): Int32Array {
  const side = Math.max(spacing, 1);
  const distances = Float64Array.from(
    { length: grid.gates },
    (_, gate) => groundDistance(site.altitude, grid.elevation, gateRange(grid, gate)) / side,
  );
  const columns = 2 * Math.ceil(Math.max(distances[grid.gates - 1], -distances[0])) + 1;
  const nearest = new Map<number, Nearest>();
  for (let ray = 0; ray < grid.azimuths.length; ray++) {
    const east = Math.sin(radians(grid.azimuths[ray]));
    const north = Math.cos(radians(grid.azimuths[ray]));
    // A ray stays in one square for several gates, which need only one look-up.
    let best: Nearest | undefined;
    for (let gate = 0, index = ray * grid.gates; gate < grid.gates; gate++, index++) {
      if (Number.isNaN(u[index])) continue;
      const x = distances[gate] * east;
      const y = distances[gate] * north;
      const column = Math.round(x);
      const row = Math.round(y);
      const square = row * columns + column;
      const offset = (x - column) ** 2 + (y - row) ** 2;
      if (best?.square !== square) best = nearest.get(square);
      if (!best) nearest.set(square, (best = { square, index, offset }));
      if (offset >= best.offset) continue;
      best.index = index;
      best.offset = offset;
    }
  }
  return Int32Array.from(nearest.values(), ({ index }) => index).sort();
}
