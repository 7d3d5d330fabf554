// One projection of proj4, since the whole library would take 47 kB of the 120 that the package may weigh.
import * as azimuthalEquidistant from 'proj4/lib/projections/aeqd.js';
import { degrees, radians, wrap180, wrap360 } from '../radar/angles.js';
import type { Site } from '../radar/volume.js';
import { beamHeight, beamThrough, groundDistance } from './beam.js';
import { ECCENTRICITY_SQUARED, SEMI_MAJOR_AXIS } from './ellipsoid.js';
import { locator } from './locate.js';

/** A point on a beam. */
export interface BeamPoint {
  /** Degrees clockwise from true north. */
  azimuth: number;
  /** Degrees above the horizon. */
  elevation: number;
  /** Metres along the beam. */
  range: number;
}

/** A point in the air. */
export interface Position {
  /** Degrees east, on WGS84. */
  longitude: number;
  /** Degrees north, on WGS84. */
  latitude: number;
  /** Metres above sea level. */
  height: number;
}

/** Gives `[longitude, latitude]` at a ground distance along the WGS84 geodesic that leaves a site at an azimuth. */
export function projector(site: Site): (azimuth: number, distance: number) => [number, number] {
  const projection = {
    projName: 'aeqd',
    long0: radians(site.longitude),
    lat0: radians(site.latitude),
    x0: 0,
    y0: 0,
    a: SEMI_MAJOR_AXIS,
    es: ECCENTRICITY_SQUARED,
  };
  azimuthalEquidistant.init.call(projection);
  return (azimuth, distance) => {
    const offset = { x: distance * Math.sin(radians(azimuth)), y: distance * Math.cos(radians(azimuth)) };
    const { x, y } = azimuthalEquidistant.inverse.call(projection, offset);
    return [wrap180(degrees(x)), degrees(y)];
  };
}

/**
 * Where a gate is, and the beam's `bearing` from true north there.
 *
 * @example
 * const { longitude, latitude, height } = gateToPosition(site, { azimuth: 90, elevation: -0.3, range: 44_500 });
 */
export function gateToPosition(site: Site, { azimuth, elevation, range }: BeamPoint): Position & { bearing: number } {
  const distance = groundDistance(site.altitude, elevation, range);
  const [longitude, latitude] = projector(site)(azimuth, distance);
  // At the antenna itself, and before it, there is no chord to take a bearing from.
  const bearing = distance < 1 ? wrap360(azimuth) : locator(site)(longitude, latitude).bearing;
  return { longitude, latitude, height: beamHeight(site.altitude, elevation, range), bearing };
}

/**
 * The inverse of `gateToPosition`: the beam that passes through a point.
 *
 * @example
 * const { azimuth, elevation, range } = positionToGate(site, { longitude: -123.2, latitude: 49.2, height: 1500 });
 */
export function positionToGate(site: Site, { longitude, latitude, height }: Position): BeamPoint {
  const { azimuth, distance } = locator(site)(longitude, latitude);
  return { azimuth, ...beamThrough(site.altitude, distance, height) };
}
