import type { LngLatLike } from 'maplibre-gl';
import type { SceneSummary } from '../worker/protocol.js';
import { colorScale, type ColorScale } from './colors.js';
import { longitudeAndLatitude } from './lng-lat.js';
import { SWEEP_DEFAULTS, type SweepDisplayOptions } from './options.js';
import { RadarLayer, type LayerSetup } from './radar-layer.js';
import { GateRenderer } from './render/gate-renderer.js';
import type { Renderer } from './render/renderer.js';
import { PlacedGates } from './sheet.js';

export type SweepLayerOptions = LayerSetup & Partial<SweepDisplayOptions>;

/** One gate on the map. */
export interface GateReading {
  /** Speeds are in m/s, whatever the layer's `units`. */
  value: number;
  /** Metres above sea level. */
  height: number;
  radar: string;
  elevation: number;
}

/**
 * The gates themselves, coloured by one field.
 *
 * @example
 * map.addLayer(new SweepLayer({ id: 'rain', source: winds.getSource(), field: 'reflectivity' }), winds.id);
 */
export class SweepLayer extends RadarLayer<SweepDisplayOptions> {
  private surfaces: PlacedGates[] = [];
  /** Lags `options.field` while the worker answers, so that old gates never take the new field's colours. */
  private shownField = this.options.field;

  constructor(options: SweepLayerOptions = {}) {
    super(SWEEP_DEFAULTS, ['sweep', 'radar', 'field', 'against'], { ...options, id: options.id ?? 'qvap-sweep' });
  }

  /** The topmost gate on show over a place. */
  queryGate(lngLat: LngLatLike): GateReading | undefined {
    const place = longitudeAndLatitude(lngLat);
    for (const surface of this.surfaces.toReversed()) {
      const hit = surface.gateOver(...place);
      const { values, site, grid } = surface.data;
      if (!hit || Number.isNaN(values[hit.index])) continue;
      if (surface.intrusion(...place, surface.locate(...place).distance) > 0) continue;
      return { value: values[hit.index], height: hit.height, radar: site.name, elevation: grid.elevation };
    }
    return undefined;
  }

  getColorScale(): ColorScale {
    return colorScale(this.options.field, this.options);
  }

  /** @internal */
  protected createRenderer(gl: WebGL2RenderingContext): Renderer {
    return new GateRenderer(gl, () => ({
      surfaces: this.surfaces,
      options: { ...this.options, field: this.shownField },
    }));
  }

  /** @internal */
  protected async fetch(scene: SceneSummary): Promise<() => void> {
    const { sweep, radar, field, against } = this.options;
    const sheets = await this.getSource().ask((service) =>
      service.gateSurfaces(scene.id, { sweep, radar }, field, against),
    );
    return () => {
      this.surfaces = sheets.flatMap(PlacedGates.sheetOf);
      this.shownField = field;
    };
  }

  /** @internal */
  protected clear(): void {
    this.surfaces = [];
  }
}
