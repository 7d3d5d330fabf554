import type { FeatureCollection } from 'geojson';
import type { ExpressionSpecification, GeoJSONSource, LayerSpecification, Map as MapLibreMap } from 'maplibre-gl';
import type { MaskKind } from '../geo/masks.js';

// Middle tones, which show on light and dark maps alike and belong to none of the vectors' ramps.
const GREY = '#7d8896';
const AREA_COLORS: [MaskKind, string][] = [
  ['overlap', '#e8883a'],
  ['overlap-3d', '#d4508e'],
  ['dual-doppler', '#3d9be0'],
];

const isKind = (...kinds: MaskKind[]): ExpressionSpecification => ['in', ['get', 'kind'], ['literal', kinds]];

function maskLayers(layerId: string, source: string): LayerSpecification[] {
  const areas = isKind(...AREA_COLORS.map(([kind]) => kind));
  const color = ['match', ['get', 'kind'], ...AREA_COLORS.flat(), GREY] as unknown as ExpressionSpecification;
  const layer = (
    name: string,
    filter: ExpressionSpecification,
  ): { id: string; source: string; filter: ExpressionSpecification } => ({
    id: `${layerId}-${name}`,
    source,
    filter,
  });
  return [
    {
      ...layer('blockage', isKind('blockage')),
      type: 'fill',
      paint: { 'fill-color': '#69707d', 'fill-opacity': 0.35 },
    },
    { ...layer('overlap', areas), type: 'fill', paint: { 'fill-color': color, 'fill-opacity': 0.13 } },
    {
      ...layer('rings', isKind('ring')),
      type: 'line',
      paint: { 'line-color': GREY, 'line-width': 0.8, 'line-opacity': 0.55, 'line-dasharray': [3, 4] },
    },
    { ...layer('coverage', isKind('coverage')), type: 'line', paint: { 'line-color': GREY, 'line-width': 1.3 } },
    { ...layer('overlap-edge', areas), type: 'line', paint: { 'line-color': color, 'line-width': 1.6 } },
    {
      ...layer('sites', isKind('site')),
      type: 'circle',
      paint: {
        'circle-radius': 4.5,
        'circle-color': '#d6363c',
        'circle-stroke-color': '#fff',
        'circle-stroke-width': 2,
      },
    },
  ];
}

/** Draws masks under a wind layer with MapLibre's own layers, which drape over terrain and can be restyled. */
export class MaskOverlay {
  private readonly sourceId: string;
  private readonly layers: LayerSpecification[];
  private masks?: FeatureCollection;

  constructor(
    private readonly map: MapLibreMap,
    private readonly layerId: string,
  ) {
    this.sourceId = `${layerId}-masks`;
    this.layers = maskLayers(layerId, this.sourceId);
  }

  show(masks: FeatureCollection | undefined): void {
    this.masks = masks && { type: 'FeatureCollection', features: masks.features };
    this.restore();
  }

  /** Brings the map's style in line. Between styles there is nothing to do; the new one calls this again. */
  restore(): void {
    const { map, masks } = this;
    if (!map.style) return;
    const source = map.getSource<GeoJSONSource>(this.sourceId);
    if (!masks) {
      for (const { id } of this.layers) if (map.getLayer(id)) map.removeLayer(id);
      if (source) map.removeSource(this.sourceId);
    } else if (map.getLayer(this.layerId)) {
      if (source) void source.setData(masks);
      else map.addSource(this.sourceId, { type: 'geojson', data: masks });
      for (const layer of this.layers) if (!map.getLayer(layer.id)) map.addLayer(layer, this.layerId);
    }
  }
}
