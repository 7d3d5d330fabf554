import type { FeatureCollection } from 'geojson';
import type { ExpressionSpecification, GeoJSONSource, LayerSpecification, Map as MapLibreMap } from 'maplibre-gl';
import type { MaskKind } from '../../geo/masks/masks.js';
import type { Words } from '../locale/words.js';
import { MaskLabels } from './labels.js';

type FilledKind = Exclude<MaskKind, 'site' | 'ring' | 'coverage'>;

// Middle tones, which show on light and dark maps alike and belong to none of the vectors' ramps.
const GREY = '#7d8896';
const AREA_COLORS: [FilledKind, string][] = [
  ['overlap', '#e8883a'],
  ['overlap-3d', '#d4508e'],
  ['dual-doppler', '#3d9be0'],
];
const SHADOW = '#7b52c9';

export interface MaskKeyEntry {
  kind: FilledKind;
  color: string;
}

/** Outlines come as lines of their own, which leave out a polygon's seam at 180°. */
const GEOMETRIES = { fill: 'Polygon', line: 'LineString', circle: 'Point' };

const isKind = (kinds: MaskKind[]): ExpressionSpecification => ['in', ['get', 'kind'], ['literal', kinds]];

/** Sites are small and have no names until this zoom, below which a whole country's would bury the winds. */
const NAMED_ZOOM = 5;
const byZoom = (far: number, near: number): unknown[] => ['step', ['zoom'], far, NAMED_ZOOM, near];

function maskLayers(layerId: string, source: string): LayerSpecification[] {
  const areas = AREA_COLORS.map(([kind]) => kind);
  const color = ['match', ['get', 'kind'], ...AREA_COLORS.flat(), GREY];
  const layer = (name: string, type: keyof typeof GEOMETRIES, kinds: MaskKind[], paint: object): LayerSpecification => {
    const filter = ['all', isKind(kinds), ['in', GEOMETRIES[type], ['geometry-type']]];
    return { id: `${layerId}-${name}`, source, type, filter, paint } as LayerSpecification;
  };
  const labels = (name: string, kind: MaskKind, layout: object): LayerSpecification => {
    const icon: object = { 'icon-image': ['get', 'label'], ...layout };
    return {
      id: `${layerId}-${name}`,
      source,
      type: 'symbol',
      minzoom: NAMED_ZOOM,
      filter: ['all', isKind([kind]), ['has', 'label']],
      layout: icon,
    } as LayerSpecification;
  };
  // One pair's lens should stand out. The overlaps of a network cover most of the map, and must not tint it.
  const opacity = ['case', ['>', ['length', ['get', 'radars']], 2], 0.05, 0.13];
  // A name stands on the side of its site that faces away from the others, so that close neighbours keep theirs.
  const side = ['case', ['get', 'isNorth'], ['literal', [0, -15]], ['literal', [0, 15]]];
  return [
    layer('blockage', 'fill', ['blockage'], { 'fill-color': SHADOW, 'fill-opacity': 0.28, 'fill-antialias': false }),
    layer('overlap', 'fill', areas, { 'fill-color': color, 'fill-opacity': opacity, 'fill-antialias': false }),
    layer('rings', 'line', ['ring'], { 'line-color': GREY, 'line-opacity': 0.55, 'line-dasharray': [3, 4] }),
    layer('coverage', 'line', ['coverage'], { 'line-color': GREY, 'line-width': 1.3 }),
    layer('overlap-edge', 'line', areas, { 'line-color': color, 'line-width': 1.6 }),
    layer('sites', 'circle', ['site'], {
      'circle-radius': byZoom(2, 4.5),
      'circle-color': '#d6363c',
      'circle-stroke-color': '#fff',
      'circle-stroke-width': byZoom(1, 2),
    }),
    labels('ring-labels', 'ring', {}),
    labels('site-labels', 'site', { 'icon-offset': side, 'icon-padding': 0 }),
  ];
}

/**
 * Draws masks with MapLibre's own layers, which drape over terrain, keep labels apart and can be restyled. They lie
 * under a wind layer, so nothing of theirs hides a vector.
 */
export class MaskOverlay {
  private readonly sourceId: string;
  private readonly layers: LayerSpecification[];
  private readonly labels: MaskLabels;
  private masks?: FeatureCollection;

  constructor(
    private readonly map: MapLibreMap,
    private readonly layerId: string,
    words: Words,
  ) {
    this.sourceId = `${layerId}-masks`;
    this.layers = maskLayers(layerId, this.sourceId);
    this.labels = new MaskLabels(map, this.sourceId, words);
  }

  show(masks: FeatureCollection | undefined): void {
    this.masks = masks;
    this.restore();
  }

  key(): MaskKeyEntry[] {
    const filled: [FilledKind, string][] = [...AREA_COLORS, ['blockage', SHADOW]];
    const drawn = new Set(this.masks?.features.map(({ properties }) => properties?.kind));
    return filled.filter(([kind]) => drawn.has(kind)).map(([kind, color]) => ({ kind, color }));
  }

  /** Brings the map's style in line. Between styles there is nothing to do; the new one calls this again. */
  restore(): void {
    const { map, masks } = this;
    if (!map.style) return;
    const source = map.getSource<GeoJSONSource>(this.sourceId);
    if (!masks) {
      for (const { id } of this.layers) if (map.getLayer(id)) map.removeLayer(id);
      if (source) map.removeSource(this.sourceId);
      this.labels.remove();
    } else if (map.getLayer(this.layerId)) {
      const data = this.labels.label(masks);
      if (source) void source.setData(data);
      else map.addSource(this.sourceId, { type: 'geojson', data, tolerance: 0.1 });
      for (const layer of this.layers) if (!map.getLayer(layer.id)) map.addLayer(layer, this.layerId);
    }
  }
}
