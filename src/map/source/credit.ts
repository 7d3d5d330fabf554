import type { Map as MapLibreMap } from 'maplibre-gl';
import type { Credit } from '../../published/read.js';

/**
 * Puts the data's credits in the map's attribution, or takes them out. MapLibre shows only the attribution of sources
 * that its own layers use, so this keeps an empty source and layer, both named `id`.
 */
export function showCredits(map: MapLibreMap, id: string, credits: Credit[] = []): void {
  const attribution = credits.map(markupOf).join(' | ');
  const source = map.getSource(id);
  if ((source?.attribution ?? '') === attribution) return;
  if (map.getLayer(id)) map.removeLayer(id);
  if (source) map.removeSource(id);
  if (!attribution) return;
  map.addSource(id, { type: 'geojson', data: { type: 'FeatureCollection', features: [] }, attribution, maxzoom: 0 });
  map.addLayer({ id, type: 'line', source: id });
}

/** An attribution is HTML, and a credit's text must stay text. */
function markupOf({ text, url }: Credit): string {
  const element = document.createElement(url ? 'a' : 'span');
  return Object.assign(element, { textContent: text }, url && { href: url, target: '_blank', rel: 'noopener' })
    .outerHTML;
}
