import type { LngLatLike, Map as MapLibreMap } from 'maplibre-gl';
import type { MaskOptions, Masks } from '../geo/masks.js';
import { directionFrom } from '../radar/angles.js';
import { windOfGate, type Wind } from '../wind/winds.js';
import type { SceneSummary, SweepChoice } from '../worker/protocol.js';
import { colorScale, type ColorScale } from './colors.js';
import { longitudeAndLatitude } from './lng-lat.js';
import { MaskOverlay, type MaskKeyEntry } from './mask-overlay.js';
import { WIND_DEFAULTS, type WindDisplayOptions } from './options.js';
import { RadarLayer, type LayerSetup } from './radar-layer.js';
import type { Renderer } from './render/renderer.js';
import { WindRenderer } from './render/wind-renderer.js';
import { PlacedSurface, windOver, type Sheet } from './sheet.js';

export type QvapLayerOptions = LayerSetup & Partial<WindDisplayOptions>;

/** A wind on the map, with where it was measured. */
export interface WindReading extends Wind {
  /** m/s. */
  speed: number;
  /** Where it comes from, in degrees clockwise from true north. */
  direction: number;
  /** Metres above sea level. */
  height: number;
  /** The radar and its sweep's elevation; absent in a slice. */
  radar?: string;
  elevation?: number;
}

/**
 * Winds from Doppler radar files, retrieved in a worker and drawn as vectors coloured by their quality index.
 *
 * @example
 * const winds = new QvapLayer({ id: 'winds', radars: ['aldergrove.h5', 'victoria.h5'] });
 * map.on('load', () => map.addLayer(winds));
 */
export class QvapLayer extends RadarLayer<WindDisplayOptions> {
  private sheets: Sheet[] = [];
  private overlay?: MaskOverlay;

  constructor(options: QvapLayerOptions = {}) {
    super(WIND_DEFAULTS, ['sweep', 'radar', 'height', 'masks'], { ...options, id: options.id ?? 'qvap-winds' });
  }

  /** Hides vectors of lower quality. */
  setMinQi(minQi: number): this {
    return this.setOptions({ minQi });
  }

  /** Shows a sweep, or several, in place of a slice. */
  setSweep(sweep: SweepChoice): this {
    return this.setOptions({ sweep, height: undefined });
  }

  /** The wind on show over a place, from the first chosen sweep that has one at or above `minQi`. */
  queryWind(lngLat: LngLatLike): WindReading | undefined {
    const [longitude, latitude] = longitudeAndLatitude(lngLat);
    for (const sheet of this.sheets) {
      const hit = windOver(sheet, longitude, latitude, this.options.minQi);
      const wind = hit && windOfGate(hit.surface.fields, hit.index);
      if (!wind) continue;
      const { site, grid, height } = hit.surface;
      const origin = height === undefined ? { radar: site.name, elevation: grid.elevation } : {};
      const { u, v } = wind;
      return { ...wind, speed: Math.hypot(u, v), direction: directionFrom(u, v), height: hit.height, ...origin };
    }
    return undefined;
  }

  /** The masks of the sweep or slice on show, as GeoJSON. */
  getMasks(): Promise<Masks> {
    return this.getSource().getMasks(this.maskOptions());
  }

  getColorScale(): ColorScale {
    return colorScale(this.colorBy(), this.options);
  }

  /** @internal The filled kinds of mask that are on the map, for a legend. */
  maskKey(): MaskKeyEntry[] {
    return this.overlay?.key() ?? [];
  }

  /** @internal */
  protected createRenderer(gl: WebGL2RenderingContext, map: MapLibreMap): Renderer {
    return new WindRenderer(gl, map, () => ({ sheets: this.sheets, options: this.options, colorBy: this.colorBy() }));
  }

  /** @internal */
  protected async fetch(scene: SceneSummary): Promise<() => void> {
    const source = this.getSource();
    const { sweep, radar, height, masks } = this.options;
    const wantsMasks = masks === 'auto' ? scene.radars.length > 1 || !!source.getOptions().terrain : masks !== false;
    const [surfaces, found] = await Promise.all([
      source.ask((service) => service.windSurfaces(scene.id, { sweep, radar }, height)),
      wantsMasks ? source.ask((service) => service.drawnMasks(scene.id, this.maskOptions())) : undefined,
    ]);
    return () => {
      this.sheets = surfaces.map((sheet) => sheet.map((surface) => new PlacedSurface(surface)));
      this.warnings = found?.warnings ?? [];
      if (this.map) (this.overlay ??= new MaskOverlay(this.map, this.id)).show(found?.drawn);
    };
  }

  /** @internal */
  protected clear(): void {
    this.sheets = [];
    this.overlay?.show(undefined);
    this.overlay = undefined;
  }

  /** @internal */
  protected override restore(): void {
    super.restore();
    this.overlay?.restore();
  }

  /** QVAP states no error, so its vectors show their QI until a method that does has run. */
  private colorBy(): WindDisplayOptions['colorBy'] {
    const { colorBy } = this.options;
    return colorBy === 'error' && this.getSource().scene?.method === 'qvap' ? 'qi' : colorBy;
  }

  private maskOptions(): MaskOptions {
    const { sweep, height, masks } = this.options;
    return { sweep: sweep === 'all' ? 0 : [sweep].flat()[0], height, kinds: Array.isArray(masks) ? masks : undefined };
  }
}
