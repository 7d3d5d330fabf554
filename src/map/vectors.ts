// What a vector says, and how far to believe it.
import { radians } from '../radar/angles.js';

/** How a storm moves. */
export interface StormMotion {
  /** Where it comes from, in degrees clockwise from true north. */
  direction: number;
  /** In m/s. */
  speed: number;
}

/** Below this QI a vector's error is of the order of 10 m/s or more, whatever the method. */
const LOWEST_TELLING_QI = 0.3;

/** Eastward and northward, in m/s. */
export function componentsOf({ direction, speed }: StormMotion = { direction: 0, speed: 0 }): [u: number, v: number] {
  return [-speed * Math.sin(radians(direction)), -speed * Math.cos(radians(direction))];
}

/** True if the wind might as well blow another way: its QI is poor, or its error is larger than itself. */
export function isUncertain(speed: number, qi: number, error = 0): boolean {
  return qi < LOWEST_TELLING_QI || error > speed;
}
