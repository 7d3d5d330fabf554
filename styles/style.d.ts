import type { GeoJSONSourceSpecification, StyleSpecification } from 'maplibre-gl';

/** A quiet ground for winds. Give the sources `land` (polygons) and `borders` (lines) your own GeoJSON. */
declare const style: StyleSpecification & { sources: Record<'land' | 'borders', GeoJSONSourceSpecification> };
export default style;
