import { groundDistance } from '../../geo/beam.js';
import { projector } from '../../geo/position.js';
import { evenAzimuths, gateRange } from '../../radar/grid.js';
import { WIND_FIELDS, type SweepWinds, type Winds } from '../../wind/winds.js';
import { reachOf } from '../scene.js';

/** The analysis resolves about a kilometre, and its slices have cells of half that, as far as `MOST_CELLS` allows. */
const FINE = { rays: 720, gateSpacing: 500, mostGates: 400 };
/** The other methods smooth over many kilometres. */
const COARSE = { rays: 360, gateSpacing: 1000, mostGates: 160 };
/** For all the radars of a slice together, unless that would be coarser than `COARSE`. */
const MOST_CELLS = 900_000;

/** The winds at a height above sea level, on a level grid around one radar. */
export function sliceAround(winds: Winds, position: number, height: number, isFine: boolean): SweepWinds {
  const { site, sweeps } = winds.volumes[position];
  const affordable = Math.floor(MOST_CELLS / winds.volumes.length / FINE.rays);
  const { rays, gateSpacing: finest, mostGates } = isFine && affordable >= COARSE.mostGates ? FINE : COARSE;
  const reach = reachOf(site, sweeps);
  const gates = Math.min(Math.ceil(reach / finest), mostGates, Math.max(affordable, COARSE.mostGates));
  const gateSpacing = reach / gates;
  const grid = { elevation: 0, azimuths: evenAzimuths(rays), gates, firstGate: gateSpacing / 2, gateSpacing };

  const empty = (): Float32Array => new Float32Array(rays * gates).fill(NaN);
  const slice: SweepWinds = { grid, u: empty(), v: empty(), qi: empty() };
  const project = projector(site);
  for (let gate = 0; gate < gates; gate++) {
    const distance = groundDistance(site.altitude, 0, gateRange(grid, gate));
    // Near the radar the rays crowd, and neighbours that lie within half a cell share one look-up.
    const stride = Math.max(1, Math.floor((gateSpacing * rays) / (4 * Math.PI * distance)));
    for (let ray = 0; ray < rays; ray += stride) {
      const end = Math.min(rays, ray + stride);
      const wind = winds.at(...project((180 * (ray + end)) / rays, distance), height);
      if (!wind) continue;
      for (const name of WIND_FIELDS) {
        const value = wind[name];
        if (value === undefined) continue;
        const field = (slice[name] ??= empty());
        for (let each = ray; each < end; each++) field[each * gates + gate] = value;
      }
    }
  }
  return slice;
}
