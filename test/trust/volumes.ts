import { beamHeight } from '../../src/geo/beam.js';
import { radians } from '../../src/radar/angles.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { gaussianSource } from '../../src/simulate/random.js';
import { radialOf, sweepOf } from '../wind/scenes.js';

export const MIDNIGHT = Date.UTC(2020, 9, 10, 0);
export const NOON = Date.UTC(2020, 9, 10, 12);
export const WIND = { u: 12, v: -7 };
/** Metres in a degree of longitude at the radars' latitude. */
const DEGREE = 73_200;

/** Showers that drift at `drift` m/s, in rain that falls at `fall` m/s through `wind`. */
export const rain =
  ({ wind = WIND, drift = wind, fall = 6 } = {}) =>
  ({ x, y, seconds }) => {
    const [east, north] = [(x - drift.u * seconds) / 1000, (y - drift.v * seconds) / 1000];
    const showers = Math.sin(east / 3.1 + 2 * Math.sin(north / 7)) * Math.sin(north / 2.3 + 2 * Math.sin(east / 11));
    return { u: wind.u, v: wind.v, w: -fall, scatter: 0.5, dbz: 25 + 8 * showers, correlation: 0.99 };
  };

/** Birds that fly south at 12 m/s through the wind, below 3 km. */
export const birds = ({ height }) =>
  height < 3000 ? { u: WIND.u, v: WIND.v - 12, scatter: 2.2, dbz: 10, correlation: 0.6 } : undefined;

/** What a radar at 49° N, `east` metres east of 0° E, measures of `echoAt({ x, y, height, azimuth, seconds })`. */
export function scan(echoAt, options = {}) {
  const { name = 'Alpha', east = 0, elevations = [1.5], time = NOON, sign = 1, nyquist, polarimetric } = options;
  const gaussian = gaussianSource(1, east, time / 1000);
  const sweeps = elevations.map((elevation) => {
    const gateSpacing = elevation > 5 ? 250 : 1000;
    const grid = { elevation, azimuths: evenAzimuths(180), gates: 90, firstGate: gateSpacing / 2, gateSpacing };
    const [level, up] = [Math.cos(radians(elevation)), Math.sin(radians(elevation))];
    const echoes = [];
    const sweep = sweepOf((azimuth, range) => {
      const [x, y] = [east + range * level * Math.sin(radians(azimuth)), range * level * Math.cos(radians(azimuth))];
      const echo = echoAt({ x, y, azimuth, height: beamHeight(0, elevation, range), seconds: (time - NOON) / 1000 });
      echoes.push(echo);
      if (!echo) return NaN;
      const velocity =
        sign * (level * radialOf(echo.u, echo.v)(azimuth) + up * (echo.w ?? 0) + echo.scatter * gaussian());
      return nyquist ? velocity - 2 * nyquist * Math.round(velocity / (2 * nyquist)) : velocity;
    }, grid);
    const field = (key) => new Float32Array(echoes.map((echo) => echo?.[key] ?? NaN));
    const correlation = polarimetric ? field('correlation') : undefined;
    return { ...sweep, time, nyquist, dealiased: !nyquist, reflectivity: field('dbz'), correlation };
  });
  return { site: { name, longitude: east / DEGREE, latitude: 49, altitude: 0 }, sweeps };
}

/** The vectors of a radar's lowest sweep, each with the azimuth of its gate. */
export function vectorsOf(winds, radar = 0) {
  const { grid, u, v, qi, error } = winds.onSweep(radar, 0);
  const vectorAt = (at) => {
    const [azimuth, range] = [grid.azimuths[Math.floor(at / grid.gates)], (at % grid.gates) * grid.gateSpacing];
    return { azimuth, range, u: u[at], v: v[at], qi: qi[at], error: error?.[at] };
  };
  return [...u.keys()].filter((at) => !Number.isNaN(u[at])).map(vectorAt);
}

export const goodOf = (vectors) => vectors.filter(({ qi }) => qi >= 0.5);
export const missOf = ({ u, v }) => Math.hypot(u - WIND.u, v - WIND.v);

const TRUST_CODES = ['birds', 'radar-fault', 'sign-reversed', 'sign-unconfirmed'];
/** The warnings that the data are not wind, each as its radar's index and its code. */
export const alarmsOf = ({ warningDetails }) =>
  warningDetails.filter(({ code }) => TRUST_CODES.includes(code)).map(({ radar, code }) => `${radar} ${code}`);
