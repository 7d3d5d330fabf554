import { radians } from '../../radar/angles.js';
import { rayFinder } from '../../radar/grid.js';
import type { Sweep } from '../../radar/volume.js';
import { verdictOf } from './verdict.js';

/** Degrees. In lower sweeps the wind's divergence hides the fall. */
const LEAST_ELEVATION = 8;
/** Metres above the antenna. Lower gates see the ground in side lobes, and higher ones the outflow of storms. */
const LOWEST = 500;
const HIGHEST = 6000;
const LAYER_DEPTH = 500;
/** A layer is sampled at this many gates on this many pairs of opposite rays, and this share must have echo. */
const LAYER_GATES = 3;
const DIAMETERS = 30;
const LEAST_COVER = 0.4;
/** In dBZ. Weaker echo may be insects or cloud, which do not fall. */
const WEAKEST = 10;
/** What widespread precipitation shows besides its fall: a divergence per second, and an updraught in m/s. */
const DIVERGENCE = 1e-4;
const UPDRAUGHT = 0.4;
/** m/s. No rain falls faster. */
const FASTEST_FALL = 11;
/** Stands in for the Nyquist velocity where nothing folds. */
const NO_FOLD = 100;
/** A verdict needs this many layers that stand clear of their error. */
const LEAST_LAYERS = 3;

/** 1 if the precipitation in steep sweeps falls, −1 if it seems to rise, and 0 if they do not tell. */
export function signByFall(sweeps: Sweep[]): number {
  let falling = 0;
  let rising = 0;
  for (const sweep of sweeps.filter(({ elevation }) => elevation >= LEAST_ELEVATION)) {
    const findRay = rayFinder(sweep.azimuths);
    const diameters = Array.from({ length: DIAMETERS }, (_, at) =>
      [0, 180].map((turn) => findRay((180 * at) / DIAMETERS + turn)),
    ).filter((rays) => !rays.includes(-1));
    for (let height = LOWEST; height < HIGHEST; height += LAYER_DEPTH) {
      const speed = verticalSpeed(sweep, diameters, height);
      falling += +(speed < 0);
      rising += +(speed > 0);
    }
  }
  return verdictOf(falling, rising, LEAST_LAYERS);
}

/**
 * The upward speed of the echo in the layer above a height, or 0 unless it is twice its error. The wind cancels in
 * the sum of two opposite gates, which leaves 2 w sin(elevation). Sums are averaged round the fold, so the velocities
 * need no unfolding.
 */
function verticalSpeed(sweep: Sweep, diameters: number[][], bottom: number): number {
  const { gates, velocity, reflectivity, nyquist = NO_FOLD } = sweep;
  const sine = Math.sin(radians(sweep.elevation));
  const first = Math.ceil((bottom / sine - sweep.firstGate) / sweep.gateSpacing);
  const end = Math.min(gates, ((bottom + LAYER_DEPTH) / sine - sweep.firstGate) / sweep.gateSpacing);
  let [real, imaginary, count, tried] = [0, 0, 0, 0];
  for (let gate = Math.max(0, first); gate < end; gate += Math.ceil((end - first) / LAYER_GATES)) {
    tried += DIAMETERS;
    for (const [ray, opposite] of diameters) {
      const [a, b] = [ray * gates + gate, opposite * gates + gate];
      const phase = (Math.PI * (velocity[a] + velocity[b])) / nyquist;
      if (Number.isNaN(phase) || (reflectivity && !(Math.min(reflectivity[a], reflectivity[b]) >= WEAKEST))) continue;
      real += Math.cos(phase);
      imaginary += Math.sin(phase);
      count++;
    }
  }
  if (!(count / tried >= LEAST_COVER)) return 0;

  const perPhase = nyquist / (2 * Math.PI * sine);
  const speed = perPhase * Math.atan2(imaginary, real);
  const scatter = perPhase * Math.sqrt(2 * Math.abs(Math.log(Math.hypot(real, imaginary) / count)));
  const spreading = (DIVERGENCE * (bottom + LAYER_DEPTH / 2) * (1 / sine ** 2 - 1)) / 2;
  const error = Math.hypot(UPDRAUGHT, spreading, scatter / 3);
  const nextFold = 2 * Math.PI * perPhase - Math.abs(speed);
  return Math.abs(speed) > 2 * error && Math.abs(speed) < FASTEST_FALL && nextFold > FASTEST_FALL ? speed : 0;
}
