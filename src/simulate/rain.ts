import { EARTH_RADIUS } from '../geo/beam.js';
import { degrees, radians } from '../radar/angles.js';
import { ALDERGROVE } from '../radar/presets.js';
import { drift } from './flows.js';
import { smoothNoise } from './random.js';

/** Size in metres and strength in dB of the rain's patterns, from shields down to ragged edges. */
const PATTERNS = [
  [75_000, 13],
  [31_000, 8],
  [13_000, 4.5],
  [5_000, 2.5],
];
/** Added to the seed, so that the default one rains on the overlap of the paper's radars. */
const FIRST_PATTERN = 5;
const MEAN_RAIN = 24;
const MELTING = { height: 1900, depth: 250, brightening: 7 };
/** dB a metre, in the snow above the melting layer. */
const FADE = 0.0028;
/** In dBZ. Where the rain at the ground is weaker there is a gap. */
export const WEAKEST_RAIN = 17;
/** m/s of spectrum width that heavier rain adds. */
export const WIDTH_PER_DBZ = 0.03;

/** Reflectivity of stratiform rain at the ground, in dBZ. The pattern is fixed to the Earth and drifts with time. */
export function rainPattern(seed: number, time: number): (longitude: number, latitude: number) => number {
  const moved = degrees(drift(time) / EARTH_RADIUS);
  const movedEast = moved / Math.cos(radians(ALDERGROVE.site.latitude));
  return (longitude, latitude) => {
    const [turn, tilt] = [radians(longitude - movedEast), radians(latitude - moved)];
    const x = EARTH_RADIUS * Math.cos(tilt) * Math.cos(turn);
    const y = EARTH_RADIUS * Math.cos(tilt) * Math.sin(turn);
    const z = EARTH_RADIUS * Math.sin(tilt);
    let rain = MEAN_RAIN;
    for (const [size, strength] of PATTERNS)
      rain += strength * smoothNoise(FIRST_PATTERN + seed, x / size, y / size, z / size);
    return rain;
  };
}

/** dB by which reflectivity at a height exceeds that at the ground: a bright band, and fading snow above it. */
export function brightening(height: number): number {
  const above = height - MELTING.height;
  return MELTING.brightening * Math.exp(-((above / MELTING.depth) ** 2)) - FADE * Math.max(0, above);
}

/** The weakest echo, in dBZ, that the radar detects at a range. */
export function sensitivity(range: number): number {
  return 8 + 20 * Math.log10(Math.max(1, range) / 100_000);
}

/** Spectrum width in m/s: turbulence near the ground, and shear across the widening beam. */
export function spectrumWidthOf(height: number, range: number): number {
  return 0.6 + 0.7 * Math.exp(-Math.max(0, height) / 1200) + range / 150_000;
}
