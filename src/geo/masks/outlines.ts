import type { Feature, FeatureCollection, Position } from 'geojson';
import { merged, type Region } from './polygons.js';

const PAIR_KINDS = ['overlap', 'overlap-3d', 'dual-doppler'];

/** An edge that only cuts a polygon at 180°, or closes it along a pole. */
function isSeam([fromLongitude, fromLatitude]: Position, [toLongitude, toLatitude]: Position): boolean {
  return (
    (Math.abs(fromLongitude) === 180 && fromLongitude === toLongitude) ||
    (Math.abs(fromLatitude) === 90 && fromLatitude === toLatitude)
  );
}

function withoutSeams(ring: Position[]): Position[][] {
  const lines: Position[][] = [];
  ring.forEach((point, index) => {
    if (index === 0 || isSeam(ring[index - 1], point)) lines.push([]);
    lines[lines.length - 1].push(point);
  });
  return lines.filter((line) => line.length > 1);
}

function regionOf({ geometry }: Feature): Region {
  if (geometry.type === 'Polygon') return [geometry.coordinates];
  return geometry.type === 'MultiPolygon' ? geometry.coordinates : [];
}

/** One feature for each kind that pairs make, with the `radars` of them all. Fills laid on each other would darken. */
function withPairsMerged(features: Feature[]): Feature[] {
  const unions = PAIR_KINDS.flatMap((kind): Feature[] => {
    const pairs = features.filter(({ properties }) => properties?.kind === kind);
    if (pairs.length < 2) return pairs;
    const radars = [...new Set(pairs.flatMap(({ properties }) => properties?.radars))];
    const coordinates = merged(pairs.map(regionOf));
    return [{ type: 'Feature', properties: { kind, radars }, geometry: { type: 'MultiPolygon', coordinates } }];
  });
  return [...features.filter(({ properties }) => !PAIR_KINDS.includes(properties?.kind)), ...unions];
}

/**
 * Masks as a map draws them. Those of pairs are merged, and each polygon gains its outline as a line with the same
 * properties. A map that strokes these shows no seam at 180°.
 */
export function maskOutlines(masks: FeatureCollection): FeatureCollection {
  const features = withPairsMerged(masks.features);
  const outlines = features.flatMap((feature): Feature[] => {
    const coordinates = regionOf(feature).flat().flatMap(withoutSeams);
    return coordinates.length > 0 ? [{ ...feature, geometry: { type: 'MultiLineString', coordinates } }] : [];
  });
  return { type: 'FeatureCollection', features: [...features, ...outlines] };
}
