import type { LngLatLike } from 'maplibre-gl';
import type { Bounds, GateSurface, SceneSummary, SweepField } from '../worker/protocol.js';
import { coloringOf, colorScale, fittedTop, QUANTITIES, type Coloring, type ColorScale } from './colors.js';
import { Words } from './locale/words.js';
import { longitudeAndLatitude } from './lng-lat.js';
import { SWEEP_DEFAULTS, type SweepDisplayOptions } from './options.js';
import { RadarLayer, type LayerSetup } from './radar-layer.js';
import { GateRenderer } from './render/gate-renderer.js';
import type { Renderer } from './render/renderer.js';
import { PlacedGates } from './sheet.js';
import { echoBounds, extremesOf, sampled } from './survey.js';

/** The options of a `SweepLayer`: its id, where its gates come from, and how they look. */
export type SweepLayerOptions = LayerSetup & Partial<SweepDisplayOptions>;

/** One gate on the map. */
export interface GateReading {
  /** Speeds are in m/s, whatever the layer's `units`. Divergence and vorticity are per second. */
  value: number;
  /** Metres above sea level. */
  height: number;
  /** The radar's name. */
  radar: string;
  /** Of the sweep, in degrees. */
  elevation: number;
  /** True if it comes from a published radar whose data are old. */
  stale?: boolean;
}

/** These are as final in a draft as later. All other fields come from the winds. */
const MEASURED: SweepField[] = ['velocity', 'raw-velocity', 'reflectivity', 'spectrum-width', 'observed'];

/**
 * The gates themselves, coloured by one field.
 *
 * @example
 * map.addLayer(new SweepLayer({ id: 'rain', source: winds.getSource(), field: 'reflectivity' }), winds.id);
 */
export class SweepLayer extends RadarLayer<SweepDisplayOptions> {
  private surfaces: PlacedGates[] = [];
  /** Lags `options.field` while the worker answers, so that old gates never take the new field's colours. */
  private shown: { field: SweepField; top?: number; isDraft: boolean } = { field: this.options.field, isDraft: false };

  constructor(options: SweepLayerOptions = {}) {
    super(SWEEP_DEFAULTS, ['sweep', 'radar', 'field', 'against'], { ...options, id: options.id ?? 'qvap-sweep' });
  }

  /** The topmost gate on show over a place. */
  queryGate(lngLat: LngLatLike): GateReading | undefined {
    const place = longitudeAndLatitude(lngLat);
    for (const surface of this.surfaces.toReversed()) {
      const hit = surface.gateOver(...place);
      const { values, site, grid, stale } = surface.data;
      if (!hit || Number.isNaN(values[hit.index])) continue;
      if (Math.max(...surface.intrusions(...place, surface.locate(...place).distance)) > 0) continue;
      return {
        value: values[hit.index],
        height: hit.height,
        radar: site.name,
        elevation: grid.elevation,
        ...(stale && { stale }),
      };
    }
    return undefined;
  }

  /** What the colours mean, for a legend of your own. */
  getColorScale(): ColorScale {
    return colorScale(this.coloring(), this.options.units, new Words(this.map));
  }

  /**
   * The box around the gates on show, for `map.fitBounds`; around the radars' coverage if there are none. It is
   * `undefined` until a radar has loaded.
   */
  getEchoBounds(): Bounds | undefined {
    const surfaces = this.surfaces.map(({ data }) => data);
    return echoBounds(surfaces, ({ values }, index) => !Number.isNaN(values[index]), this.getRadars());
  }

  /** @internal */
  coloring(field = this.options.field): Coloring {
    return coloringOf(field, this.options, field === this.shown.field ? this.shown.top : undefined);
  }

  /** @internal Whether the gates are grey because their winds are not yet checked. */
  showsDraft(): boolean {
    return this.shown.isDraft;
  }

  /** @internal */
  protected createRenderer(gl: WebGL2RenderingContext): Renderer {
    return new GateRenderer(gl, () => ({
      surfaces: this.surfaces,
      coloring: this.coloring(this.shown.field),
      opacity: this.options.opacity,
      isDraft: this.shown.isDraft,
    }));
  }

  /** @internal */
  protected async fetch(scene: SceneSummary): Promise<() => void> {
    const source = this.getSource();
    const { sweep, radar, field, against } = this.options;
    const ask = (name: SweepField): Promise<GateSurface[][]> =>
      source.ask((service) => service.gateSurfaces(scene.id, { sweep, radar }, name, against));
    const sheets = await ask(field);
    // Projected winds are there to be compared with the observed ones, so they take the same scale.
    const scaleSetters = field === 'projected' ? await ask('observed') : QUANTITIES[field].lowestTop ? sheets : [];
    return () => {
      this.surfaces = sheets.flatMap(PlacedGates.sheetOf);
      const [, peak] = extremesOf(sampled(scaleSetters.flat(), ({ values }, index) => Math.abs(values[index])));
      const before = field === this.shown.field && source.getFrames().length > 1 ? this.shown.top : undefined;
      this.shown = { field, top: fittedTop(field, peak, before), isDraft: scene.draft && !MEASURED.includes(field) };
    };
  }

  /** @internal */
  protected clear(): void {
    this.surfaces = [];
  }
}
