import { groundDistance } from '../geo/beam.js';
import { projector } from '../geo/position.js';
import type { Terrain } from '../geo/terrain/terrain.js';
import { wrap180 } from '../radar/angles.js';
import { farRange } from '../radar/grid.js';
import type { PolarGrid, Site } from '../radar/volume.js';
import { startOf } from '../verify/time.js';
import type { Winds } from '../wind/winds.js';
import type { LoadRequest, RadarSummary, SceneSummary } from './protocol.js';

/** One retrieval with all that went into it. */
export interface Scene {
  summary: SceneSummary;
  /** Absent from a preview. */
  request?: LoadRequest;
  winds: Winds;
  terrain?: Terrain;
}

export function summarise(id: string, winds: Winds, draft = false): SceneSummary {
  const radars = winds.volumes.map((volume, position): RadarSummary => {
    const { site, sweeps } = volume;
    return {
      index: position,
      site,
      time: startOf(volume),
      simulated: volume.simulated === true,
      sweeps: sweeps.map((sweep, index) => ({
        elevation: sweep.elevation,
        time: sweep.time,
        range: farRange(sweep),
        nyquist: sweep.nyquist,
        cleaning: winds.cleaning[position]?.[index],
      })),
      bounds: boundsOf(site, reachOf(site, sweeps)),
    };
  });
  return { id, method: winds.method, radars, warningDetails: winds.warningDetails, draft };
}

/** The farthest ground distance of any sweep. */
export function reachOf(site: Site, sweeps: PolarGrid[]): number {
  return Math.max(...sweeps.map((sweep) => groundDistance(site.altitude, sweep.elevation, farRange(sweep))));
}

function boundsOf(site: Site, reach: number): RadarSummary['bounds'] {
  const project = projector(site);
  const ring = Array.from({ length: 72 }, (_, step) => project(5 * step, reach));
  const longitudes = ring.map(([longitude]) => site.longitude + wrap180(longitude - site.longitude));
  const latitudes = ring.map(([, latitude]) => latitude);
  return [Math.min(...longitudes), Math.min(...latitudes), Math.max(...longitudes), Math.max(...latitudes)];
}
