import { beamHeight } from '../../src/geo/beam.js';
import { radians } from '../../src/radar/angles.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { gaussianSource } from '../../src/simulate/random.js';

export const GATES = 160;
export const SITE = { name: 'Test', longitude: 0, latitude: 45, altitude: 0 };

/** A field of 360 rays out to 80 km, from a function of each gate's place. */
export function field(valueAt, elevation = 1) {
  return Float32Array.from({ length: 360 * GATES }, (_, at) => {
    const [azimuth, range] = [Math.floor(at / GATES) + 0.5, ((at % GATES) + 0.5) * 500];
    const [sin, cos] = [Math.sin(radians(azimuth)), Math.cos(radians(azimuth))];
    const height = beamHeight(0, elevation, range);
    return valueAt({ at, azimuth, range, sin, cos, x: range * sin, y: range * cos, height });
  });
}

export function sweepOf(velocity, more = {}) {
  const grid = { elevation: 1, azimuths: evenAzimuths(360), gates: GATES, firstGate: 250, gateSpacing: 500 };
  return { time: 0, ...grid, velocity, ...more };
}

/** A westerly with 0.7 m/s of noise. */
export function westerly(speed, seed = 1) {
  const gaussian = gaussianSource(seed);
  return field(({ sin }) => speed * sin + 0.7 * gaussian());
}

export const fold = (velocity, nyquist) => velocity.map((v) => v - 2 * nyquist * Math.round(v / (2 * nyquist)));

/** The share of the gates that `where` marks with 1 for which `test` holds. */
export function shareWhere(where, test) {
  let [marked, passed] = [0, 0];
  where.forEach((mark, at) => {
    if (!mark) return;
    marked++;
    if (test(at)) passed++;
  });
  return passed / marked;
}

/** The share of the truth's gates that `velocity` has, and has right. */
export const shareRight = (velocity, truth) =>
  shareWhere(
    truth.map((value) => !Number.isNaN(value)),
    (at) => Math.abs(velocity[at] - truth[at]) < 0.1,
  );
