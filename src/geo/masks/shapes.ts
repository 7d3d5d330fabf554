// Shapes drawn around a radar, and how they are laid on the Earth.
import type { Position } from 'geojson';
import { degrees, radians, wrap180 } from '../../radar/angles.js';
import type { Site } from '../../radar/volume.js';
import { projector } from '../position.js';
import { cutLine, insideOf, rounded, without, type Region } from './polygons.js';

/** Metres east and north of a site, in its azimuthal equidistant projection. */
export type Offset = [east: number, north: number];
/** An outer ring, anticlockwise, then its holes, clockwise. Rings do not repeat their first point. */
export type Shape = Offset[][];

/** Degrees between an arc's points: its chords stay within 0.015% of the radius. */
const ARC_STEP = 2;
/** An edge through a pole never gets short in longitude. */
const MOST_HALVINGS = 12;

/** GeoJSON's edges are straight in longitude and latitude, so long ones would bend off course. */
function isTooLong(metres: number, longitudes: number): boolean {
  return Math.abs(longitudes) > (metres > 4000 ? 0.25 : 3);
}

export function offsetAt(azimuth: number, distance: number): Offset {
  return [distance * Math.sin(radians(azimuth)), distance * Math.cos(radians(azimuth))];
}

/** Clockwise, with both ends. */
export function arc(from: number, to: number, distance: number): Offset[] {
  const steps = Math.ceil((to - from) / ARC_STEP);
  return Array.from({ length: steps + 1 }, (_, step) => offsetAt(from + ((to - from) * step) / steps, distance));
}

/** Anticlockwise. */
export function circle(radius: number): Offset[] {
  return arc(0, 360, radius).slice(1).reverse();
}

/** A ring as a closed line without jumps: its longitudes run on past ±180°. */
function place(site: Site, ring: Offset[]): Position[] {
  const project = projector(site);
  const locate = ([east, north]: Offset): Position =>
    project(degrees(Math.atan2(east, north)), Math.hypot(east, north));
  const line = [locate(ring[0]).map(rounded)];
  const extend = (from: Offset, to: Offset, halvings: number): void => {
    const [longitude, latitude] = locate(to).map(rounded);
    const last = line[line.length - 1];
    const step = wrap180(longitude - last[0]);
    if (isTooLong(Math.hypot(to[0] - from[0], to[1] - from[1]), step) && halvings < MOST_HALVINGS) {
      const middle: Offset = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      extend(from, middle, halvings + 1);
      extend(middle, to, halvings + 1);
    } else if (step !== 0 || latitude !== last[1]) {
      line.push([rounded(last[0] + step), latitude]);
    }
  };
  ring.forEach((from, index) => extend(from, ring[(index + 1) % ring.length], 0));
  return line;
}

export function placeShapes(site: Site, shapes: Shape[]): Region {
  return shapes.flatMap((shape) => {
    const rings = shape.map((ring) => place(site, ring));
    if (rings[0].length < 4) return [];
    const isWhole = rings.every((ring) => ring.every(([longitude]) => Math.abs(longitude) < 180));
    return isWhole ? [rings] : without(insideOf(rings[0]), rings.slice(1).map(insideOf));
  });
}

export function placeCircle(site: Site, radius: number): Position[][] {
  return cutLine(place(site, circle(radius)));
}
