// The coordinate systems that terrain may come in. Datums are taken for WGS84.
import * as transverseMercator from 'proj4/lib/projections/tmerc_approx.js';
import { radians, wrap180 } from '../../radar/angles.js';
import { ECCENTRICITY_SQUARED, SEMI_MAJOR_AXIS } from '../ellipsoid.js';

export type Projection = (longitude: number, latitude: number) => [number, number];

export const EQUATOR = 2 * Math.PI * SEMI_MAJOR_AXIS;

export const webMercator: Projection = (longitude, latitude) => [
  SEMI_MAJOR_AXIS * radians(longitude),
  SEMI_MAJOR_AXIS * Math.atanh(Math.sin(radians(latitude))),
];

/** The EPSG code of a series' zone 0, its first and last zones, and its false northing. */
const UTM_SERIES = [
  [32_600, 1, 60, 0], // WGS84
  [32_700, 1, 60, 1e7],
  [26_900, 1, 23, 0], // NAD83
  [25_800, 28, 38, 0], // ETRS89
  [28_300, 48, 58, 1e7], // GDA94
  [7800, 46, 59, 1e7], // GDA2020
  [16_000, 1, 60, 0], // The projections alone, with any datum
  [16_100, 1, 60, 1e7],
];

/** Degrees from the central meridian. Farther out the projection's series is not to be trusted. */
const WIDEST_ZONE = 20;

/** The UTM zone of an EPSG code, if it is one. */
export function utm(code: number): Projection | undefined {
  const series = UTM_SERIES.find(([zero, first, last]) => code >= zero + first && code <= zero + last);
  if (!series) return undefined;
  const meridian = 6 * (code - series[0]) - 183;
  const zone = {
    long0: 0,
    lat0: 0,
    x0: 500_000,
    y0: series[3],
    k0: 0.9996,
    a: SEMI_MAJOR_AXIS,
    es: ECCENTRICITY_SQUARED,
    ep2: ECCENTRICITY_SQUARED / (1 - ECCENTRICITY_SQUARED),
  };
  transverseMercator.init.call(zone);
  return (longitude, latitude) => {
    const fromMeridian = wrap180(longitude - meridian);
    if (Math.abs(fromMeridian) > WIDEST_ZONE) return [NaN, NaN];
    const { x, y } = transverseMercator.forward.call(zone, {
      x: radians(fromMeridian),
      y: radians(latitude),
    });
    return [x, y];
  };
}
