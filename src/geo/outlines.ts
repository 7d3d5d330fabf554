import type { Feature, FeatureCollection, Position } from 'geojson';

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

/** Adds each polygon's outline as a line with the same properties. A map that strokes these shows no seam at 180°. */
export function maskOutlines({ features }: FeatureCollection): FeatureCollection {
  const outlines = features.flatMap(({ geometry, properties }): Feature[] => {
    if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') return [];
    const rings = geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat();
    return [
      { type: 'Feature', properties, geometry: { type: 'MultiLineString', coordinates: rings.flatMap(withoutSeams) } },
    ];
  });
  return { type: 'FeatureCollection', features: [...features, ...outlines] };
}
