import { beamHeight, slantRange } from '../geo/beam.js';
import type { Position } from '../geo/position.js';
import { radians } from '../radar/angles.js';
import { QvapError } from '../radar/errors.js';
import { gateRange, gridOf } from '../radar/grid.js';
import { ALDERGROVE, type RadarGeometry } from '../radar/presets.js';
import type { PolarGrid, Sweep, Volume } from '../radar/volume.js';
import { PAPER_TIME, rotatingFlow, uniformFlow, warmFrontFlow, type Flow } from './flows.js';
import { atGates, meshUnder, type Mesh } from './mesh.js';
import { brightening, rainPattern, sensitivity, spectrumWidthOf, WEAKEST_RAIN, WIDTH_PER_DBZ } from './rain.js';
import { gaussianSource } from './random.js';

/** A known wind, and how a radar sees it. With a named flow it is plain data, which a layer can send to its worker. */
export interface Simulation {
  /** One of the paper's flows, or your own. Only the warm front comes with reflectivity and spectrum width. */
  flow: 'uniform' | 'rotating' | 'warm-front' | Flow;
  /** Aldergrove by default. All radars see the same weather. */
  radar?: RadarGeometry;
  /** Standard deviation of the error of each gate's velocity, in m/s; 1 by default, as in the paper. */
  noise?: number;
  /** Whether there is no echo outside the rain. By default only the warm front has gaps. */
  gaps?: boolean;
  /** Picks the noise and the rain's pattern; 1 by default. */
  seed?: number;
  /** In ms since 1970 UTC; the paper's 2001-11-15 00:40 by default. The front and its rain move north-east. */
  time?: number;
  /** Folds the velocity at this speed, in m/s. By default nothing folds. */
  nyquist?: number;
  /** How fast the rain falls, in m/s: one speed, or one for each height above sea level. By default it floats. */
  fallSpeed?: number | ((height: number) => number);
  /** `[longitude, latitude]` of the rotating flow's centre; 80 km west and 80 km south of Aldergrove by default. */
  centre?: [number, number];
}

const DEFAULT_SEED = 1;

/**
 * What a radar would measure in a known wind.
 *
 * @example
 * const volume = simulateVolume({ flow: 'warm-front', radar: VICTORIA });
 */
export function simulateVolume(simulation: Simulation): Volume {
  const { radar = ALDERGROVE, noise = 1, seed = DEFAULT_SEED, time = PAPER_TIME, nyquist, fallSpeed } = simulation;
  const isFront = simulation.flow === 'warm-front';
  const { gaps = isFront } = simulation;
  if (!(noise >= 0)) throw new QvapError('invalid-input', `The simulated noise must be 0 or more, not ${noise}.`);
  if (nyquist !== undefined && !(nyquist > 0)) {
    throw new QvapError('invalid-input', `The simulated Nyquist velocity must be above 0, not ${nyquist}.`);
  }
  const flow = flowOf(simulation);
  const mesh = meshUnder(radar);
  const pattern = rainPattern(seed, time);
  const rain = gaps || isFront ? mesh.nodes.map((node) => pattern(node.longitude, node.latitude)) : undefined;

  const sweeps = radar.sweeps.map((grid, index): Sweep => {
    const gaussian = gaussianSource(seed, index, radar.site.longitude, radar.site.latitude, time / 1000);
    const velocity = radialVelocity(mesh, grid, flow);
    if (fallSpeed) addFall(velocity, grid, radar.site.altitude, fallSpeed);
    for (let at = 0; at < velocity.length; at++) {
      if (noise > 0) velocity[at] += noise * gaussian();
      if (nyquist) velocity[at] -= 2 * nyquist * Math.round(velocity[at] / (2 * nyquist));
    }
    const echo = rain && observeRain(mesh, grid, rain, gaps, gaussian);
    if (echo) for (let at = 0; at < velocity.length; at++) if (Number.isNaN(echo.reflectivity[at])) velocity[at] = NaN;
    return { ...gridOf(grid), time, velocity, ...(nyquist ? { nyquist } : { dealiased: true }), ...(isFront && echo) };
  });
  return { site: { ...radar.site }, sweeps, simulated: true };
}

/**
 * The true wind of a simulation, in m/s toward east and north.
 *
 * @example
 * const { u, v } = simulatedWind({ flow: 'warm-front' }, { longitude: -123, latitude: 49, height: 1500 });
 */
export function simulatedWind(simulation: Simulation, position: Position): { u: number; v: number } {
  return flowOf(simulation)(position);
}

function flowOf({ flow, centre, time = PAPER_TIME }: Simulation): Flow {
  if (typeof flow === 'function') return flow;
  if (flow === 'uniform') return uniformFlow();
  if (flow === 'rotating') return rotatingFlow(centre);
  if (flow === 'warm-front') return warmFrontFlow(time);
  throw new QvapError('invalid-input', `There is no simulated flow "${flow}". Use uniform, rotating or warm-front.`);
}

/** Eq. 1 with the beam's bearing at the gate, times cos(elevation). */
function radialVelocity(mesh: Mesh, grid: PolarGrid, flow: Flow): Float32Array {
  const reach = gateRange(grid, grid.gates) * 2;
  const [eastward, northward]: number[][] = [[], []];
  for (const { longitude, latitude, distance, turn } of mesh.nodes) {
    // A steep beam never gets over the outer nodes.
    const range = Math.min(reach, slantRange(mesh.altitude, grid.elevation, distance));
    const { u, v } = flow({ longitude, latitude, height: beamHeight(mesh.altitude, grid.elevation, range) });
    eastward.push(u * Math.cos(turn) - v * Math.sin(turn));
    northward.push(u * Math.sin(turn) + v * Math.cos(turn));
  }
  const [u, v] = [atGates(mesh, eastward, grid), atGates(mesh, northward, grid)];
  const level = Math.cos(radians(grid.elevation));
  const velocity = new Float32Array(u.length);
  grid.azimuths.forEach((azimuth, ray) => {
    const [sin, cos] = [level * Math.sin(radians(azimuth)), level * Math.cos(radians(azimuth))];
    for (let at = ray * grid.gates; at < (ray + 1) * grid.gates; at++) velocity[at] = u[at] * sin + v[at] * cos;
  });
  return velocity;
}

/** Falling rain comes toward the radar, by its speed times sin(elevation). */
function addFall(
  velocity: Float32Array,
  grid: PolarGrid,
  altitude: number,
  fall: NonNullable<Simulation['fallSpeed']>,
): void {
  for (let gate = 0; gate < grid.gates; gate++) {
    const speed = typeof fall === 'function' ? fall(beamHeight(altitude, grid.elevation, gateRange(grid, gate))) : fall;
    if (!Number.isFinite(speed))
      throw new QvapError('invalid-input', `The simulated fall speed must be a number, not ${speed}.`);
    const toward = speed * Math.sin(radians(grid.elevation));
    for (let at = gate; at < velocity.length; at += grid.gates) velocity[at] -= toward;
  }
}

function observeRain(
  mesh: Mesh,
  grid: PolarGrid,
  rainAtNodes: number[],
  gaps: boolean,
  gaussian: () => number,
): { reflectivity: Float32Array; spectrumWidth: Float32Array } {
  const rain = atGates(mesh, rainAtNodes, grid);
  const reflectivity = new Float32Array(rain.length).fill(NaN);
  const spectrumWidth = reflectivity.slice();
  for (let gate = 0; gate < grid.gates; gate++) {
    const range = gateRange(grid, gate);
    const height = beamHeight(mesh.altitude, grid.elevation, range);
    const aloft = brightening(height);
    const dryWidth = spectrumWidthOf(height, range);
    const weakest = gaps ? Math.max(WEAKEST_RAIN, sensitivity(range) - aloft) : -Infinity;
    for (let at = gate; at < rain.length; at += grid.gates) {
      const flicker = gaussian();
      const measured = rain[at] + 0.6 * flicker;
      if (measured < weakest) continue;
      reflectivity[at] = measured + aloft;
      spectrumWidth[at] = (dryWidth + WIDTH_PER_DBZ * Math.max(0, rain[at])) * (1 + 0.1 * flicker);
    }
  }
  return { reflectivity, spectrumWidth };
}
