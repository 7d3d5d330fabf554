import { gateToPosition } from '../../src/geo/position.js';
import { radians } from '../../src/radar/angles.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { simulateVolume } from '../../src/simulate/simulate.js';

/** A sweep whose velocity is `velocityAt(azimuth, range)`. */
export function sweepOf(velocityAt, grid = {}) {
  const { azimuths = evenAzimuths(360), gates = 60, firstGate = 500, gateSpacing = 1000, elevation = 0 } = grid;
  const velocity = new Float32Array(azimuths.length * gates).map((_, index) =>
    velocityAt(azimuths[Math.floor(index / gates)], firstGate + (index % gates) * gateSpacing),
  );
  return { time: 0, elevation, azimuths, gates, firstGate, gateSpacing, velocity, dealiased: true };
}

export const radialOf = (u, v) => (azimuth) => u * Math.sin(radians(azimuth)) + v * Math.cos(radians(azimuth));

/** A coarse radar that sees 110 km. */
export function radarAt(longitude, latitude, elevations = [0.5]) {
  const sweeps = elevations.map((elevation) => ({
    elevation,
    azimuths: evenAzimuths(180),
    gates: 110,
    firstGate: 500,
    gateSpacing: 1000,
  }));
  return { site: { name: `radar at ${longitude}`, longitude, latitude, altitude: 100 }, sweeps };
}

export const observe = (radar, flow, noise = 1) => simulateVolume({ radar, flow, noise });

/** The same volume with echo only where `hasEcho(azimuth, range)`. */
export function withEcho(volume, hasEcho) {
  const sweeps = volume.sweeps.map((sweep) => {
    const mask = sweepOf((azimuth, range) => +hasEcho(azimuth, range), sweep).velocity;
    return { ...sweep, velocity: sweep.velocity.map((value, index) => (mask[index] ? value : NaN)) };
  });
  return { ...volume, sweeps };
}

/** The position of a point on a radar's lowest beam, and the wind there. */
export function onBeam(winds, { site, sweeps }, azimuth, range) {
  const position = gateToPosition(site, { azimuth, range, elevation: sweeps[0].elevation });
  return { position, wind: winds.at(position.longitude, position.latitude, position.height) };
}

/** Points all over a radar's lowest sweep, each with its wind and that wind's miss from `flow`. */
export function survey(winds, radar, flow) {
  const points = [];
  for (let azimuth = 3; azimuth < 360; azimuth += 10) {
    for (let range = 15_000; range < 110_000; range += 10_000) {
      const { position, wind } = onBeam(winds, radar, azimuth, range);
      const truth = flow(position);
      points.push({ azimuth, ...wind, miss: wind ? Math.hypot(wind.u - truth.u, wind.v - truth.v) : NaN });
    }
  }
  return points;
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const rms = (points, name) => Math.sqrt(mean(points.map((point) => point[name] ** 2)));
export const largest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity);
