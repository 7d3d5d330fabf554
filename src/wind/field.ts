import { gridOf } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';
import { beamPath } from './cells.js';
import type { EchoMap } from './echo-map.js';
import type { PlacedVolume, Plane } from './plane.js';
import type { SweepWinds, Wind, WindLookup } from './winds.js';

/** The error at which `qi` is 0.5, in m/s: about that of QVAP's winds at QI ≥ 0.5 on real rain. */
const HALF_QUALITY_ERROR = 6;

/** `qi` for the methods that state an error: 1 for none, 0.9 at 2 m/s, 0.5 at 6 and 0.2 at 12. */
export function qualityOfError(error: number): number {
  return 1 / (1 + (error / HALF_QUALITY_ERROR) ** 2);
}

/** A wind that is known throughout the air, rather than on sweeps. */
export interface WindField {
  plane: Plane;
  echo: EchoMap;
  /** Writes u, v and the error at a point in or near the echo, and says whether there is a wind. */
  sample: (x: number, y: number, height: number, wind: Float64Array) => boolean;
}

/** `radars` holds each volume with the field that it lies in. Where fields overlap, the least error wins. */
export function fieldLookup(radars: { volume: PlacedVolume; field: WindField }[]): WindLookup {
  const fields = [...new Set(radars.map(({ field }) => field))];
  const sampled = radars.map((): SweepWinds[] => []);
  const values = new Float64Array(3);
  return {
    at(longitude, latitude, height) {
      let best: Wind | undefined;
      let least = Infinity;
      for (const { plane, echo, sample } of fields) {
        const x = plane.x(longitude);
        const y = plane.y(latitude);
        if (!echo.covers(x, y, height) || !sample(x, y, height, values) || values[2] >= least) continue;
        least = values[2];
        best = { u: values[0], v: values[1], qi: qualityOfError(least), error: least };
      }
      return best;
    },
    onSweep(index, sweep) {
      const { volume, field } = radars[index];
      return (sampled[index][sweep] ??= sampleSweep(field, volume, volume.sweeps[sweep]));
    },
  };
}

/** The field at each gate that has a velocity. */
function sampleSweep({ sample }: WindField, volume: PlacedVolume, sweep: Sweep): SweepWinds {
  const { distances, heights, first } = beamPath(volume.site.altitude, sweep);
  const { gates, velocity } = sweep;
  const [u, v, qi, error] = Array.from({ length: 4 }, () => new Float32Array(velocity.length).fill(NaN));
  const values = new Float64Array(3);
  for (let ray = 0; ray < sweep.azimuths.length; ray++) {
    const { x, y, dx, dy, ddx, ddy } = volume.trackAt(sweep.azimuths[ray]);
    for (let gate = first, index = ray * gates + first; gate < gates; gate++, index++) {
      if (!Number.isFinite(velocity[index])) continue;
      const along = distances[gate];
      if (!sample(x + along * (dx + along * ddx), y + along * (dy + along * ddy), heights[gate], values)) continue;
      u[index] = values[0];
      v[index] = values[1];
      error[index] = values[2];
      qi[index] = qualityOfError(values[2]);
    }
  }
  return { grid: gridOf(sweep), u, v, qi, error };
}
