import { gridOf } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';
import { beamPath, isWeather } from './cells.js';
import type { EchoMap } from './echo-map.js';
import type { PlacedVolume, Plane, Track } from './plane.js';
import type { SweepWinds, Wind, WindLookup } from './winds.js';

/** The error at which `qi` is 0.5, in m/s: about that of QVAP's winds at QI ≥ 0.5 on real rain. */
const HALF_QUALITY_ERROR = 6;
const KNOTS_ACROSS_TILE = 4;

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
        if (!echo.covers(x, y, height) || !sample(x, y, height, values) || !(values[2] < least)) continue;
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

/** The field at each gate that has a velocity. It is smooth, so gates between knots along the beam are interpolated. */
function sampleSweep({ sample, echo }: WindField, volume: PlacedVolume, sweep: Sweep): SweepWinds {
  const { distances, heights, first } = beamPath(volume.site.altitude, sweep);
  const { gates, velocity } = sweep;
  const [u, v, qi, error] = Array.from({ length: 4 }, () => new Float32Array(velocity.length).fill(NaN));
  const stride = Math.max(1, Math.floor(echo.step / KNOTS_ACROSS_TILE / sweep.gateSpacing));
  let [near, far] = [new Float64Array(3), new Float64Array(3)];
  const sampleGate = ({ x, y, dx, dy, ddx, ddy }: Track, gate: number, wind: Float64Array): void => {
    const along = distances[gate];
    const found =
      isWeather(heights[gate]) &&
      sample(x + along * (dx + along * ddx), y + along * (dy + along * ddy), heights[gate], wind);
    if (!found) wind.fill(NaN);
  };

  for (let ray = 0; ray < sweep.azimuths.length; ray++) {
    const track = volume.trackAt(sweep.azimuths[ray]);
    let nearGate = -1;
    let farGate = -1;
    for (let gate = first, index = ray * gates + first; gate < gates; gate++, index++) {
      if (!Number.isFinite(velocity[index])) continue;
      if (gate >= farGate) {
        if (gate === farGate) [near, far] = [far, near];
        else sampleGate(track, gate, near);
        nearGate = gate;
        farGate = Math.min(gates - 1, gate + stride);
        sampleGate(track, farGate, far);
      }
      // Where the field ends before the next knot, the last one stands.
      const next = Number.isNaN(far[0]) ? near : far;
      const share = (gate - nearGate) / (farGate - nearGate || 1);
      u[index] = near[0] + share * (next[0] - near[0]);
      v[index] = near[1] + share * (next[1] - near[1]);
      qi[index] = qualityOfError((error[index] = near[2] + share * (next[2] - near[2])));
    }
  }
  return { grid: gridOf(sweep), u, v, qi, error };
}
