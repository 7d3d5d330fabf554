import { EARTH_RADIUS } from '../geo/beam.js';
import { locator } from '../geo/locate.js';
import { projector, type Position } from '../geo/position.js';
import { radians } from '../radar/angles.js';
import { ALDERGROVE } from '../radar/presets.js';

/** A wind at every place, in m/s toward true east and north. */
export type Flow = (position: Position) => { u: number; v: number };

/** When the paper's radars saw its warm front. */
export const PAPER_TIME = Date.UTC(2001, 10, 15, 0, 40);

/** Each component of 10 m/s from the south-west. */
const BREEZE = 10 / Math.SQRT2;
const VORTEX = { radius: 30_000, speed: 20 };
const FRONT = {
  height: 1500, // of the frontal zone over Aldergrove at the paper's time
  relief: 600, // by which the zone rises ahead and sinks behind
  wavelength: 900_000, // fronts follow one another, so that there is one over any site
  speed: 12, // toward the north-east
};

/** Metres east and north that the weather has moved since the paper's time. */
export function drift(time: number): number {
  return (FRONT.speed * (time - PAPER_TIME)) / 1000 / Math.SQRT2;
}

export function uniformFlow(): Flow {
  return () => ({ u: BREEZE, v: BREEZE });
}

/** The paper's Fig. 4: a cyclone in a south-westerly, by default 80 km west and 80 km south of Aldergrove. */
export function rotatingFlow(centre = projector(ALDERGROVE.site)(225, 80_000 * Math.SQRT2)): Flow {
  const locate = locator({ name: '', longitude: centre[0], latitude: centre[1], altitude: 0 });
  return ({ longitude, latitude }) => {
    const { distance, bearing } = locate(longitude, latitude);
    const radii = distance / VORTEX.radius;
    const speed = VORTEX.speed * Math.min(radii, 1 / Math.sqrt(radii));
    return { u: BREEZE - speed * Math.cos(radians(bearing)), v: BREEZE + speed * Math.sin(radians(bearing)) };
  };
}

/** The paper's Fig. 10: 10 m/s from just south of east at the ground, veering to 30 m/s from the south-west aloft. */
export function warmFrontFlow(time: number): Flow {
  const { site } = ALDERGROVE;
  const moved = drift(time);
  return ({ longitude, latitude, height }) => {
    const east = EARTH_RADIUS * Math.sin(radians(longitude - site.longitude)) * Math.cos(radians(site.latitude));
    const north = EARTH_RADIUS * radians(latitude - site.latitude);
    const ahead = (east + north - 2 * moved) / Math.SQRT2;
    const zone = FRONT.height + FRONT.relief * Math.sin((2 * Math.PI * ahead) / FRONT.wavelength);
    const level = Math.max(0, height) / zone;
    const from = radians(100 + 130 * Math.tanh(0.6 * level));
    const speed = 10 + 20 * Math.tanh((0.33 * level) ** 1.5);
    return { u: -speed * Math.sin(from), v: -speed * Math.cos(from) };
  };
}
