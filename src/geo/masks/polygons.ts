// Polygons in longitude and latitude, as RFC 7946 wants them: cut at 180°, outer rings anticlockwise.
import { area, difference, intersect, union } from '@turf/turf';
import type { Feature, FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { degrees, radians } from '../../radar/angles.js';
import { ECCENTRICITY_SQUARED } from '../ellipsoid.js';

/** The coordinates of a MultiPolygon; empty for no area. */
export type Region = Position[][][];

function collect(regions: Region[]): FeatureCollection<MultiPolygon> {
  const features = regions.map((coordinates): Feature<MultiPolygon> => {
    return { type: 'Feature', properties: {}, geometry: { type: 'MultiPolygon', coordinates } };
  });
  return { type: 'FeatureCollection', features };
}

function regionOf(feature: Feature<Polygon | MultiPolygon> | null): Region {
  if (!feature) return [];
  return feature.geometry.type === 'Polygon' ? [feature.geometry.coordinates] : feature.geometry.coordinates;
}

export function intersection(a: Region, b: Region): Region {
  return a.length > 0 && b.length > 0 ? regionOf(intersect(collect([a, b]))) : [];
}

export function merged(regions: Region[]): Region {
  return regions.length > 1 ? regionOf(union(collect(regions))) : (regions[0] ?? []);
}

export function without(region: Region, holes: Region[]): Region {
  return holes.length > 0 ? regionOf(difference(collect([region, ...holes]))) : region;
}

/** The latitude on the sphere that keeps the ellipsoid's areas, to first order in e². */
function authalic([longitude, latitude]: Position): Position {
  return [longitude, latitude - degrees((ECCENTRICITY_SQUARED / 3) * Math.sin(2 * radians(latitude)))];
}

/** Area on WGS84, in m². Turf's sphere alone would be up to 0.9% off. */
export function trueArea(region: Region): number {
  return area({ type: 'MultiPolygon', coordinates: region.map((rings) => rings.map((ring) => ring.map(authalic))) });
}

/** Rounds to about 0.1 m, which halves the size of the GeoJSON. */
export function rounded(coordinate: number): number {
  return Math.round(coordinate * 1e6) / 1e6 + 0; // Adding 0 turns −0 into 0.
}

function shifted(line: Position[], turns: number): Position[] {
  return turns === 0 ? line : line.map(([longitude, latitude]) => [rounded(longitude - 360 * turns), latitude]);
}

/** Which copy of the world a longitude lies in. */
function worldOf(longitude: number): number {
  return Math.floor((longitude + 180) / 360);
}

/** The inside of a ring whose longitudes run on past ±180°. One that ends a turn from its start goes round a pole. */
export function insideOf(ring: Position[]): Region {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  const pole = 90 * Math.sign(first[1]);
  const closed = Math.abs(last[0] - first[0]) > 180 ? [...ring, [last[0], pole], [first[0], pole], first] : ring;
  const parts = [...new Set(closed.map(([longitude]) => worldOf(longitude)))].map((world) =>
    intersection([[shifted(closed, world)]], WORLD),
  );
  return merged(parts);
}

// prettier-ignore
const WORLD: Region = [[[[-180, -90], [180, -90], [180, 90], [-180, 90], [-180, -90]]]];

/** Cuts a line whose longitudes run on past ±180° into lines that do not. */
export function cutLine(line: Position[]): Position[][] {
  const parts: Position[][] = [];
  let part = [line[0]];
  let world = worldOf(line[0][0]);
  for (const point of line.slice(1)) {
    const next = worldOf(point[0]);
    if (next !== world) {
      const [longitude, latitude] = part[part.length - 1];
      const seam = 180 * (world + next);
      const crossing = [
        seam,
        rounded(latitude + ((point[1] - latitude) * (seam - longitude)) / (point[0] - longitude)),
      ];
      parts.push(shifted([...part, crossing], world));
      [part, world] = [[crossing], next];
    }
    part.push(point);
  }
  return [...parts, shifted(part, world)];
}
