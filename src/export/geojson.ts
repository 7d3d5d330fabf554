import type { Feature, FeatureCollection, Point } from 'geojson';
import type { Winds } from '../wind/winds.js';
import { DEFAULT_SPACING, windPoints, type ExportOptions, type WindPoint, type WindProperties } from './points.js';
import { provenanceOf, type Provenance } from './provenance.js';

/** Winds as GeoJSON. The member `qvap` says how they were made. */
export interface WindCollection extends FeatureCollection<Point, WindProperties> {
  /** The format's version, the method, its options and its warnings. */
  qvap: Provenance;
}

/**
 * The winds as points at their gates.
 *
 * @example
 * map.addSource('winds', { type: 'geojson', data: windsToGeoJson(winds, { minQi: 0.5, spacing: 5000, sweep: 0 }) });
 */
export function windsToGeoJson(winds: Winds, options: ExportOptions = {}): WindCollection {
  const features = Array.from(windPoints(winds, options), pointFeature);
  return { type: 'FeatureCollection', features, qvap: pointProvenance(winds, options) };
}

export function pointFeature({ longitude, latitude, properties }: WindPoint): Feature<Point, WindProperties> {
  return { type: 'Feature', geometry: { type: 'Point', coordinates: [longitude, latitude] }, properties };
}

export function pointProvenance(winds: Winds, options: ExportOptions): Provenance {
  const { minQi = 0, spacing = DEFAULT_SPACING, sweep } = options;
  return provenanceOf(winds, { minQi, spacing, ...(sweep === undefined ? {} : { sweep }) });
}
