// What two radars see together, in the polar coordinates of the first.
import { degrees, radians, wrap360 } from '../../radar/angles.js';
import type { Site } from '../../radar/volume.js';
import { EARTH_RADIUS, beamHeight, slantRange } from '../beam.js';
import { locator } from '../locate.js';
import { trace } from './contour.js';
import { underSweep, type Footprint, type Sight } from './coverage.js';
import type { Region } from './polygons.js';
import { placeShapes } from './shapes.js';

interface FromOther {
  azimuth: number;
  distance: number;
  /** The cosine of the angle at which the two beams cross. */
  crossing: number;
}

/**
 * Gives a place of one radar as another sees it. The baseline is taken on the ellipsoid and the triangle solved on a
 * sphere, which is several times as fast as going through longitude and latitude.
 */
export function triangulator(site: Site, other: Site): (azimuth: number, distance: number) => FromOther {
  const baseline = locator(site)(other.longitude, other.latitude);
  const [baseSin, baseCos] = [Math.sin(baseline.distance / EARTH_RADIUS), Math.cos(baseline.distance / EARTH_RADIUS)];
  return (azimuth, distance) => {
    const turn = radians(azimuth - baseline.azimuth);
    const [sin, cos, turnCos] = [Math.sin(distance / EARTH_RADIUS), Math.cos(distance / EARTH_RADIUS), Math.cos(turn)];
    const across = sin * Math.sin(turn);
    const along = baseCos * sin * turnCos - baseSin * cos;
    const apartSin = Math.sqrt(across * across + along * along);
    return {
      azimuth: wrap360(baseline.bearing + degrees(Math.atan2(across, along))),
      distance: EARTH_RADIUS * Math.asin(apartSin),
      crossing: (baseCos * sin - baseSin * cos * turnCos) / apartSin,
    };
  };
}

/** Within `reach` of the first site, where the beams cross at `leastAngle` or more from parallel. */
export function crossingLobes(site: Site, other: Site, reach: number, leastAngle: number): Region {
  const fromOther = triangulator(site, other);
  const limit = Math.cos(radians(leastAngle));
  return placeShapes(
    site,
    trace(reach, (azimuth, distance) => distance < reach && Math.abs(fromOther(azimuth, distance).crossing) <= limit),
  );
}

/** Where the other radar measures at the height of a sweep (Fig. 12). */
export function sweepMeeting(site: Site, sweep: Footprint, other: Site, otherSees: Sight): Region {
  const fromOther = triangulator(site, other);
  const isUnder = underSweep(sweep);
  const { elevation } = sweep.grid;
  const shapes = trace(sweep.far, (azimuth, distance) => {
    if (!isUnder(azimuth, distance)) return false;
    const place = fromOther(azimuth, distance);
    const height = beamHeight(site.altitude, elevation, slantRange(site.altitude, elevation, distance));
    return otherSees(place.azimuth, place.distance, height);
  });
  return placeShapes(site, shapes);
}
