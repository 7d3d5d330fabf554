import { degrees, radians, wrap360 } from '../radar/angles.js';
import type { Site } from '../radar/volume.js';
import { ECCENTRICITY_SQUARED, SEMI_MAJOR_AXIS } from './ellipsoid.js';

/** A place on the ground as a radar sees it. */
export interface GroundPolar {
  /** Of the place from the radar. */
  azimuth: number;
  /** Along the ground. */
  distance: number;
  /** The beam's direction at the place, from true north there. */
  bearing: number;
}

/**
 * Gives any place's azimuth and distance from a site. This runs for every arrow and particle, so it follows the
 * ellipsoid's normal section, which has a closed form and stays within 1 m of the geodesic out to 500 km.
 */
export function locator(site: Site): (longitude: number, latitude: number) => GroundPolar {
  const siteSin = Math.sin(radians(site.latitude));
  const siteCos = Math.cos(radians(site.latitude));
  const siteNormal = normalRadius(siteSin);
  const siteMeridian = (siteNormal * (1 - ECCENTRICITY_SQUARED)) / (1 - ECCENTRICITY_SQUARED * siteSin ** 2);

  return (longitude, latitude) => {
    const sin = Math.sin(radians(latitude));
    const cos = Math.cos(radians(latitude));
    const turnSin = Math.sin(radians(longitude - site.longitude));
    const turnCos = Math.cos(radians(longitude - site.longitude));
    const normal = normalRadius(sin);
    // The chord, in Earth-centred axes with x through the site's meridian.
    const x = normal * cos * turnCos - siteNormal * siteCos;
    const y = normal * cos * turnSin;
    const z = (1 - ECCENTRICITY_SQUARED) * (normal * sin - siteNormal * siteSin);
    const north = z * siteCos - x * siteSin;
    // Euler's radius of curvature in this direction turns the chord into an arc.
    const northShare = (north * north) / (north * north + y * y) || 0;
    const radius = 1 / (northShare / siteMeridian + (1 - northShare) / siteNormal);
    return {
      azimuth: wrap360(degrees(Math.atan2(y, north))),
      distance: 2 * radius * Math.asin(Math.min(1, Math.sqrt(x * x + y * y + z * z) / (2 * radius))),
      bearing: wrap360(degrees(Math.atan2(y * turnCos - x * turnSin, z * cos - (x * turnCos + y * turnSin) * sin))),
    };
  };
}

function normalRadius(sinLatitude: number): number {
  return SEMI_MAJOR_AXIS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude * sinLatitude);
}
