import type { LngLatLike, Map as MapLibreMap } from 'maplibre-gl';
import type { MaskOptions, Masks } from '../geo/masks/masks.js';
import { directionFrom } from '../radar/angles.js';
import { windOfGate, type Wind } from '../wind/winds.js';
import type { Bounds, SceneSummary, SweepChoice, WindSurface } from '../worker/protocol.js';
import { coloringOf, colorScale, fittedTop, type Coloring, type ColorScale } from './colors.js';
import { longitudeAndLatitude } from './lng-lat.js';
import { Words } from './locale/words.js';
import type { MaskKeyEntry, MaskOverlay } from './masks/overlay.js';
import { WIND_DEFAULTS, type WindDisplayOptions } from './options.js';
import { RadarLayer, type LayerSetup } from './radar-layer.js';
import type { Renderer } from './render/renderer.js';
import { WindRenderer, type WindState } from './render/wind-renderer.js';
import { PlacedSurface, windOver, type Sheet } from './sheet.js';
import { echoBounds, extremesOf, sampled } from './survey.js';
import { componentsOf, isUncertain, type StormMotion } from './vectors.js';

/** The options of a `QvapLayer`: its id, where its winds come from, and how they look. */
export type QvapLayerOptions = LayerSetup & Partial<WindDisplayOptions>;

/** A wind on the map, over the ground, with where it was measured. */
export interface WindReading extends Wind {
  /** m/s. */
  speed: number;
  /** Where it comes from, in degrees clockwise from true north. */
  direction: number;
  /** Metres above sea level. */
  height: number;
  /** The radar's name; absent in a slice. */
  radar?: string;
  /** Of the radar's sweep, in degrees; absent in a slice. */
  elevation?: number;
  /** True if its direction is not known: QI is below 0.3, or the error is larger than the speed. */
  uncertain: boolean;
  /** True if it comes from a published radar whose data are old. */
  stale?: boolean;
  /** The wind less the layer's `stormMotion`, if it has one. */
  stormRelative?: Pick<WindReading, 'u' | 'v' | 'speed' | 'direction' | 'uncertain'>;
}

/** The outlines of more radars than this are a tangle, and take seconds to work out. */
const MOST_MASKED_RADARS = 8;
/** In metres. Each radar of a network gets at most three rings, or they would be a net over the map. */
const NETWORK_RING_SPACINGS = [20_000, 50_000, 100_000, 200_000];
const GOOD_QI = 0.5;

/**
 * Winds from Doppler radar files, retrieved in a worker and drawn as vectors coloured by their quality index.
 *
 * @example
 * const winds = new QvapLayer({ id: 'winds', radars: ['aldergrove.h5', 'victoria.h5'] });
 * map.on('load', () => map.addLayer(winds));
 */
export class QvapLayer extends RadarLayer<WindDisplayOptions> {
  private sheets: Sheet[] = [];
  private isDraft = false;
  private topSpeed?: number;
  private overlay?: MaskOverlay;
  /** Counts fetches, so that only the newest is drawn. */
  private requests = 0;
  /** Where the radars of the masks on show stand. */
  private maskedSites = '';

  constructor(options: QvapLayerOptions = {}) {
    super(WIND_DEFAULTS, ['sweep', 'radar', 'height', 'masks', 'maskRadars'], {
      ...options,
      id: options.id ?? 'qvap-winds',
    });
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
      const { site, grid, height, stale } = hit.surface;
      const origin = height === undefined ? { radar: site.name, elevation: grid.elevation } : {};
      const { stormMotion } = this.options;
      return {
        ...wind,
        ...seenFrom(undefined, wind),
        height: hit.height,
        ...origin,
        ...(stale && { stale }),
        ...(stormMotion && { stormRelative: seenFrom(stormMotion, wind) }),
      };
    }
    return undefined;
  }

  /** The masks of the sweep or slice on show, as GeoJSON. */
  getMasks(): Promise<Masks> {
    return this.getSource().getMasks(this.maskOptions());
  }

  /** What the colours mean, for a legend of your own. */
  getColorScale(): ColorScale {
    return colorScale(this.coloring(), this.options.units, new Words(this.map));
  }

  /**
   * The box around the winds on show, for `map.fitBounds`; around the radars' coverage if there are none. It is
   * `undefined` until a radar has loaded.
   */
  getEchoBounds(): Bounds | undefined {
    const { minQi } = this.options;
    return echoBounds(this.surfaces(), ({ fields }, index) => fields.qi[index] >= minQi, this.getRadars());
  }

  /** @internal */
  coloring(): Coloring {
    const { colorBy } = this.options;
    const lacksErrors = colorBy === 'error' && !this.isDraft && this.surfaces().some(({ fields }) => !fields.error);
    return coloringOf(lacksErrors ? 'qi' : colorBy, this.options, this.topSpeed);
  }

  /** @internal Whether the vectors are grey because they are not yet checked. */
  showsDraft(): boolean {
    return this.isDraft;
  }

  /** @internal The median of the good winds on show: a first guess at how a storm moves. */
  medianWind(): StormMotion {
    const [u, v] = (['u', 'v'] as const)
      .map((name) => this.goodValues(({ fields }, index) => fields[name][index]))
      .map((sorted) => sorted[sorted.length >> 1] ?? 0);
    return { direction: directionFrom(u, v), speed: Math.hypot(u, v) };
  }

  /** @internal */
  drawsMasks(): boolean {
    const { masks } = this.options;
    return masks === 'auto' ? this.getRadars().length > 1 || !!this.getSource().getOptions().terrain : masks !== false;
  }

  /** @internal The filled kinds of mask that are on the map, for a legend. */
  maskKey(): MaskKeyEntry[] {
    return this.overlay?.key() ?? [];
  }

  /** @internal */
  protected createRenderer(gl: WebGL2RenderingContext, map: MapLibreMap): Renderer {
    const state = (): WindState => ({
      sheets: this.sheets,
      options: this.options,
      coloring: this.coloring(),
      isDraft: this.isDraft,
    });
    return new WindRenderer(gl, map, state);
  }

  /** @internal */
  protected async fetch(scene: SceneSummary): Promise<() => void> {
    const request = ++this.requests;
    const { sweep, radar, height } = this.options;
    const surfaces = await this.getSource().ask((service) => service.windSurfaces(scene.id, { sweep, radar }, height));
    if (request !== this.requests) return () => undefined;
    this.showVectors(surfaces, scene.draft); // They do not wait for the masks.
    return this.fetchMasks(scene);
  }

  /** @internal */
  protected clear(): void {
    this.requests++;
    this.sheets = [];
    this.isDraft = false;
    this.dropMasks();
  }

  /** @internal */
  protected override restore(): void {
    super.restore();
    this.overlay?.restore();
  }

  private surfaces(): WindSurface[] {
    return this.sheets.flat().map(({ data }) => data);
  }

  private goodValues(valueAt: (surface: WindSurface, index: number) => number): Float64Array {
    return sampled(this.surfaces(), (surface, index) =>
      surface.fields.qi[index] >= GOOD_QI ? valueAt(surface, index) : NaN,
    );
  }

  private showVectors(surfaces: WindSurface[][], isDraft: boolean): void {
    this.sheets = surfaces.map((sheet) => sheet.map((surface) => new PlacedSurface(surface)));
    this.isDraft = isDraft;
    const [, peak] = extremesOf(this.goodValues(({ fields: { u, v } }, index) => Math.hypot(u[index], v[index])));
    this.topSpeed = fittedTop('speed', peak, this.getSource().getFrames().length > 1 ? this.topSpeed : undefined);
    this.map?.triggerRepaint();
  }

  /** Gives the function that draws them. A draft asks for none, which would hold up its check. */
  private async fetchMasks(scene: SceneSummary): Promise<() => void> {
    const sites = JSON.stringify(scene.radars.map(({ site }) => site));
    if (!this.drawsMasks() || (scene.draft && sites !== this.maskedSites)) return () => this.dropMasks();
    if (scene.draft) return () => undefined;
    const [{ drawn, warnings }, { MaskOverlay }] = await Promise.all([
      this.getSource().ask((service) => service.drawnMasks(scene.id, this.maskOptions())),
      import('./masks/overlay.js'),
    ]);
    return () => {
      [this.warnings, this.maskedSites] = [warnings, sites];
      if (this.map) (this.overlay ??= new MaskOverlay(this.map, this.id, new Words(this.map))).show(drawn);
    };
  }

  private dropMasks(): void {
    this.warnings = [];
    this.overlay?.show(undefined);
    this.overlay = undefined;
  }

  private maskOptions(): MaskOptions {
    const { sweep, height, masks, maskRadars } = this.options;
    const all = this.getRadars();
    const radars = all.filter(({ index }) => maskRadars?.includes(index) ?? true);
    const usual: MaskOptions['kinds'] = masks === 'auto' && radars.length > MOST_MASKED_RADARS ? ['site'] : undefined;
    const reach = Math.max(...radars.map(({ sweeps }) => sweeps[0]?.range ?? 0));
    return {
      sweep: sweep === 'all' ? 0 : [sweep].flat()[0],
      height,
      kinds: Array.isArray(masks) ? masks : usual,
      radars: maskRadars && radars.map((radar) => all.indexOf(radar)),
      ringSpacing: radars.length > 2 ? NETWORK_RING_SPACINGS.find((spacing) => reach < 3.5 * spacing) : undefined,
    };
  }
}

/** A wind as it is felt on something that moves, or on the ground. */
function seenFrom(motion: StormMotion | undefined, wind: Wind): NonNullable<WindReading['stormRelative']> {
  const [ownU, ownV] = componentsOf(motion);
  const [u, v] = [wind.u - ownU, wind.v - ownV];
  const speed = Math.hypot(u, v);
  return { u, v, speed, direction: directionFrom(u, v), uncertain: isUncertain(speed, wind.qi, wind.error) };
}
