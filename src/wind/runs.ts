import { beamHeight, groundDistance } from '../geo/beam.js';
import { heightTolerance } from '../geo/gate-finder.js';
import { radians } from '../radar/angles.js';
import { checkpoint } from '../radar/checkpoint.js';
import { gateRange } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';
import type { EchoMap } from './echo-map.js';
import { trackAt, type PlacedVolume, type Track } from './plane.js';
import { firstGateOut } from './winds.js';

/**
 * A run is the mean of a few gates in a row along a beam. A sweep's runs lie in one array, `RUN_SIZE` numbers each:
 * the place on the plane, the horizontal parts of the beam's unit vector, the radial velocity, its variance among the
 * gates, their number, the area that they cover in m², and the variance that their noise leaves in the mean.
 */
export type Runs = Float32Array;
export const X = 0;
export const Y = 1;
export const HEIGHT = 2;
export const EAST = 3;
export const NORTH = 4;
export const RADIAL = 5;
export const VARIANCE = 6;
export const GATES = 7;
export const AREA = 8;
export const NOISE = 9;
export const RUN_SIZE = 10;

/** Stronger echo is hail, and says no more about the rain. */
const STRONGEST_RAIN_DBZ = 50;
/** Z ∝ R^1.6 (Marshall and Palmer), so R ∝ exp(dBZ times this). */
const RAIN_EXPONENT = Math.LN10 / 16;

/** Where rays lie closer than a run is long at this range, in metres, one of them stands for its neighbours. */
const USUAL_RANGE = 130_000;

/** One gate in so many is enough to measure the noise. */
const NOISE_STRIDE = 37;

/** In metres above sea level. */
const LOWEST = -1000;
const HIGHEST = 20_000;

/** Whether weather can be at a height. */
export function isWeather(height: number): boolean {
  return height > LOWEST && height < HIGHEST;
}

/** Ground distance and height of each gate, and the first gate that lies beyond the antenna. */
export function beamPath(
  altitude: number,
  sweep: Sweep,
): { distances: Float64Array; heights: Float64Array; first: number } {
  const ranges = new Float64Array(sweep.gates).map((_, gate) => gateRange(sweep, gate));
  return {
    distances: ranges.map((range) => groundDistance(altitude, sweep.elevation, range)),
    heights: ranges.map((range) => beamHeight(altitude, sweep.elevation, range)),
    first: firstGateOut(sweep),
  };
}

/** Averages each sweep's gates into runs of up to `length` metres, and enters them in `echo`. */
export async function averageIntoRuns(
  volume: PlacedVolume,
  echo: EchoMap,
  length: number,
  signal?: AbortSignal,
): Promise<Runs[]> {
  const sweeps = [];
  for (const sweep of volume.sweeps) {
    await checkpoint(signal);
    sweeps.push(runsOf(volume, sweep, echo, length));
  }
  return sweeps;
}

/** What the rays of one sweep share. */
interface Beams {
  velocity: Float32Array;
  reflectivity: Float32Array | undefined;
  /** For each gate, in metres: its ground distance, its height, and how far above and below that it speaks for. */
  distances: Float64Array;
  heights: Float64Array;
  tolerances: Float64Array;
  first: number;
  gatesInRun: number;
  raysInRun: number;
  /** The horizontal part of a beam's unit vector. */
  level: number;
  /** The area that a gate stands for, divided by its distance. */
  areaPerMetre: number;
  noise: number;
}

function runsOf(volume: PlacedVolume, sweep: Sweep, echo: EchoMap, length: number): Runs {
  const { gates, gateSpacing, velocity, reflectivity, azimuths, time } = sweep;
  const { distances, heights, first } = beamPath(volume.site.altitude, sweep);
  const spacing = radians(raySpacing(azimuths));
  const gatesInRun = Math.max(1, Math.floor(length / gateSpacing));
  const raysInRun = Math.max(1, Math.floor(length / (USUAL_RANGE * spacing)));
  const beams: Beams = {
    velocity,
    reflectivity,
    distances,
    heights,
    tolerances: heights.map((_, gate) => heightTolerance(sweep, gateRange(sweep, gate))),
    first,
    gatesInRun,
    raysInRun,
    level: Math.cos(radians(sweep.elevation)),
    areaPerMetre: raysInRun * spacing * gateSpacing,
    noise: gateNoise(velocity, gates),
  };
  const runs = new Float32Array(RUN_SIZE * Math.ceil(azimuths.length / raysInRun) * Math.ceil(gates / gatesInRun));
  let end = 0;
  for (let ray = 0; ray < azimuths.length; ray += raysInRun) {
    end = averageRay(beams, ray, trackAt(volume, azimuths[ray], time), echo, runs, end);
  }
  return runs.subarray(0, end);
}

/** Writes a ray's runs from `at` on, and gives the index after them. */
function averageRay(beams: Beams, ray: number, track: Track, echo: EchoMap, runs: Runs, at: number): number {
  const { velocity, reflectivity, distances, heights, tolerances, gatesInRun } = beams;
  const gates = distances.length;
  for (let start = beams.first; start < gates; start += gatesInRun) {
    const end = Math.min(gates, start + gatesInRun);
    let count = 0;
    let sum = 0;
    let squares = 0;
    let distance = 0;
    let height = 0;
    for (let gate = start; gate < end; gate++) {
      const value = velocity[ray * gates + gate];
      if (!Number.isFinite(value)) continue;
      count++;
      sum += value;
      squares += value * value;
      distance += distances[gate];
      height += heights[gate];
    }
    if (count === 0 && !reflectivity) continue;
    distance = count > 0 ? distance / count : distances[start];
    const x = track.x + distance * (track.dx + distance * track.ddx);
    const y = track.y + distance * (track.dy + distance * track.ddy);
    const tile = echo.tileAt(x, y);
    if (reflectivity) echo.looks[tile]++;
    if (count === 0) continue;

    height /= count;
    if (!isWeather(height)) continue;
    echo.bottom[tile] = Math.min(echo.bottom[tile], Math.max(LOWEST, height - tolerances[start]));
    echo.top[tile] = Math.max(echo.top[tile], Math.min(HIGHEST, height + tolerances[start]));
    // One gate stands for the run. Without a velocity it may be clutter.
    if (reflectivity && Number.isFinite(velocity[ray * gates + start])) {
      echo.rain[tile] += Math.exp(RAIN_EXPONENT * Math.min(STRONGEST_RAIN_DBZ, reflectivity[ray * gates + start])) || 0;
    }

    const east = track.dx + 2 * distance * track.ddx;
    const north = track.dy + 2 * distance * track.ddy;
    const scale = beams.level / Math.sqrt(east * east + north * north);
    runs[at + X] = x;
    runs[at + Y] = y;
    runs[at + HEIGHT] = height;
    runs[at + EAST] = scale * east;
    runs[at + NORTH] = scale * north;
    runs[at + RADIAL] = sum / count;
    runs[at + VARIANCE] = squares / count - (sum / count) ** 2;
    runs[at + GATES] = beams.raysInRun * count;
    runs[at + AREA] = count * distance * beams.areaPerMetre;
    runs[at + NOISE] = beams.noise / count;
    at += RUN_SIZE;
  }
  return at;
}

/** The variance of a gate's noise, from the mean second difference along the beams, which a smooth wind leaves at 0. */
function gateNoise(velocity: Float32Array, gates: number): number {
  let sum = 0;
  let count = 0;
  for (let at = 1; at < velocity.length - 1; at += NOISE_STRIDE) {
    const bend = Math.abs(velocity[at - 1] - 2 * velocity[at] + velocity[at + 1]);
    if (!Number.isFinite(bend) || (at + 1) % gates < 2) continue;
    sum += bend;
    count++;
  }
  // For normal noise the second difference has 6 times its variance, and a mean size of √(2/π) standard deviations.
  return (Math.PI / 12) * (sum / count) ** 2 || 0;
}

/** The usual angle between rays, in degrees. */
function raySpacing(azimuths: Float32Array): number {
  const steps = azimuths.subarray(1).map((azimuth, ray) => azimuth - azimuths[ray]);
  return steps.sort()[Math.floor(0.75 * steps.length)] || 1;
}
