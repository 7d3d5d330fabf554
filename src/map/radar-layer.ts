import type { CustomLayerInterface, CustomRenderMethodInput, Map as MapLibreMap } from 'maplibre-gl';
import { QvapError } from '../radar/errors.js';
import { withCode, type RadarWarning } from '../radar/warnings.js';
import { asQvapError } from '../worker/messages/errors.js';
import type { RadarInput } from '../worker/messages/inputs.js';
import type { RadarSummary, SceneSummary } from '../worker/protocol.js';
import { attach, noteLayerOrder } from './attachment.js';
import type { ColorScale } from './colors.js';
import { Emitter } from './emitter.js';
import { checkDisplayOptions, type DisplayOptions } from './options.js';
import { Camera } from './render/camera.js';
import { Ground } from './render/ground.js';
import type { Renderer } from './render/renderer.js';
import { QvapSource } from './source.js';
import { showCredits } from './source/credit.js';
import type { QvapEvents, QvapSourceOptions, SourceUser } from './source/types.js';

/** What both layers take besides their display options: an id, and a shared `source` or the options for one of their own. */
export interface LayerSetup extends QvapSourceOptions {
  /** The layer's id on the map. */
  id?: string;
  /** A source to share with other layers. Without it the layer makes its own. */
  source?: QvapSource;
}

/** What `QvapLayer` and `SweepLayer` have in common: a source, options, events and a life on a map. */
export abstract class RadarLayer<Options extends DisplayOptions>
  extends Emitter<QvapEvents>
  implements CustomLayerInterface
{
  /** The layer's id on the map. */
  readonly id: string;
  /** For MapLibre. */
  readonly type = 'custom';
  /** For MapLibre. */
  readonly renderingMode = '3d';
  /** @internal */
  protected map?: MapLibreMap;
  /** @internal */
  protected options: Options;
  /** @internal The layer's own, to go with the source's in `load`. */
  protected warnings: string[] = [];
  private readonly radarSource: QvapSource;
  private user?: SourceUser;
  private renderer?: Renderer;
  private ground?: Ground;
  private detach?: () => void;
  private refreshes = 0;
  private latestRefresh = Promise.resolve();

  /** @internal */
  constructor(
    private readonly defaults: Options,
    /** The options that need other data from the worker when they change. */
    private readonly dataOptions: (keyof Options)[],
    { id, source, ...rest }: LayerSetup & { id: string },
  ) {
    super();
    const entries = Object.entries(rest);
    const display = Object.fromEntries(entries.filter(([name]) => name in defaults));
    const others = entries.filter(([name, value]) => !(name in defaults) && value !== undefined);
    if (source && others.length > 0) {
      throw new QvapError('invalid-input', `a layer with a shared source takes no \`${others[0][0]}\``);
    }
    this.id = id;
    this.options = this.merged(defaults, display as Partial<Options>);
    this.radarSource = source ?? new QvapSource(Object.fromEntries(others));
  }

  /** The radars and their retrieval. Give it to another layer as `source` to share them. */
  getSource(): QvapSource {
    return this.radarSource;
  }

  /** Short for `getSource().setRadars(radars)`. */
  setRadars(radars: RadarInput[]): Promise<boolean> {
    return this.radarSource.setRadars(radars);
  }

  /** Short for `getSource().getRadars()`. */
  getRadars(): RadarSummary[] {
    return this.radarSource.getRadars();
  }

  /** The source's warnings about the winds on show, and the layer's own about its masks. */
  getWarnings(): RadarWarning[] {
    const ofSource = this.radarSource.getWarnings();
    const own = this.warnings.filter((warning) => !ofSource.some(({ message }) => message === warning));
    return [...ofSource, ...withCode('masks', own)];
  }

  /** The display options, with the defaults filled in. */
  getOptions(): Options {
    return { ...this.options };
  }

  /** Changes how the layer looks; no wind is retrieved again. Options left out stay; `undefined` restores a default. */
  setOptions(changes: Partial<Options>): this {
    const before = this.options;
    this.options = this.merged(before, changes);
    const differs = (name: keyof Options): boolean => String(before[name]) !== String(this.options[name]);
    if (this.map && this.dataOptions.some(differs)) void this.refresh();
    this.changed();
    return this;
  }

  /** What the colours mean, for a legend. */
  abstract getColorScale(): ColorScale;

  /** MapLibre calls this when the layer is added. */
  onAdd(map: MapLibreMap, gl: WebGLRenderingContext | WebGL2RenderingContext): void {
    if (!('texStorage2D' in gl)) throw new QvapError('webgl', 'radar layers need WebGL 2');
    if (this.map && this.map !== map) {
      throw new QvapError(
        'invalid-input',
        `layer ${this.id} is on another map; make a second one that shares its source`,
      );
    }
    if (this.map) return; // Back after a change of style or a lost context.
    this.map = map;
    this.ground = new Ground(map);
    this.detach = attach(map, { layer: this, onRestored: () => this.restore(), onMapRemoved: () => this.leave() });
    map.on('moveend', this.onMove);
    this.user = {
      map,
      refresh: () => this.refresh(),
      keep: () => this.untilShown().then(() => void this.emit('change', {})),
      relay: (type, event) => this.relay(type, event),
    };
    this.radarSource.addUser(this.user);
  }

  /** MapLibre calls this when the layer is removed. */
  onRemove(_map: MapLibreMap, gl: WebGLRenderingContext | WebGL2RenderingContext): void {
    // MapLibre also calls this when the context is lost. Then the layer keeps its data and waits to be put back.
    if (gl.isContextLost()) this.dropRenderer();
    else this.leave();
  }

  /** MapLibre calls this for each frame. */
  render(gl: WebGLRenderingContext | WebGL2RenderingContext, input: CustomRenderMethodInput): void {
    if (!this.map || !this.ground) return;
    noteLayerOrder(this.map);
    this.renderer ??= this.createRenderer(gl as WebGL2RenderingContext, this.map);
    const { altitude, sweep } = this.options;
    const isStack = sweep === 'all' || (Array.isArray(sweep) && sweep.length > 1);
    const isRaised = altitude === 'auto' ? isStack || this.ground.hasTerrain() : altitude === 'beam';
    // Only terrain should hide a beam. The bare globe's depth is too coarse, and the shaders know the horizon.
    if (!this.ground.hasTerrain()) gl.disable(gl.DEPTH_TEST);
    const isWhole = this.renderer.draw({ camera: new Camera(this.map, input), ground: this.ground, isRaised });
    // Unlike `triggerRepaint`, this also holds back the map's `idle`, on which people take screenshots.
    if (!isWhole) this.map._update();
  }

  /** @internal */
  protected abstract createRenderer(gl: WebGL2RenderingContext, map: MapLibreMap): Renderer;

  /** @internal Asks the worker for what the options need, and gives the function that puts it on show. */
  protected abstract fetch(scene: SceneSummary): Promise<() => void>;

  /** @internal Forgets all data. */
  protected abstract clear(): void;

  /** @internal */
  protected restore(): void {
    this.showCredits();
    this.map?.triggerRepaint();
  }

  private refresh(): Promise<void> {
    this.latestRefresh = this.fetchAndShow(++this.refreshes);
    return this.untilShown();
  }

  /** Resolves when the newest refresh is on show, which may be one that has yet to begin. */
  private async untilShown(): Promise<void> {
    for (let awaited; awaited !== this.latestRefresh; await awaited) awaited = this.latestRefresh;
  }

  private async fetchAndShow(refresh: number): Promise<void> {
    const { scene } = this.radarSource;
    try {
      const show = scene ? await this.fetch(scene) : (): void => this.clear();
      if (refresh !== this.refreshes) return;
      show();
      this.showCredits();
      await this.renderer?.prepare?.();
      this.changed();
    } catch (cause) {
      if (refresh !== this.refreshes || scene !== this.radarSource.scene) return;
      const error = asQvapError(cause);
      if (!this.emit('error', { error })) console.error(error);
    }
  }

  private relay<Type extends keyof QvapEvents>(type: Type, event: QvapEvents[Type]): boolean {
    if (!('warnings' in event)) return this.emit(type, event);
    const warningDetails = this.getWarnings();
    return this.emit(type, { ...event, warnings: warningDetails.map(({ message }) => message), warningDetails });
  }

  private readonly onMove = (): void => this.radarSource.followView();

  private showCredits(credits = this.radarSource.scene?.credits): void {
    const id = `${this.id}-credit`;
    // Between styles the map has no layers, and the new style calls `restore`.
    if (this.map?.style && (this.map.getLayer(this.id) ?? this.map.getLayer(id))) showCredits(this.map, id, credits);
  }

  private changed(): void {
    this.map?.triggerRepaint();
    this.emit('change', {});
  }

  private merged(base: Options, changes: Partial<Options>): Options {
    const options = { ...base };
    for (const name of Object.keys(changes) as (keyof Options & string)[]) {
      if (!(name in this.defaults)) {
        throw new QvapError(
          'invalid-input',
          `the layer has no option \`${name}\`; those of the retrieval are on getSource()`,
        );
      }
      options[name] = changes[name] ?? this.defaults[name];
    }
    checkDisplayOptions(options);
    return options;
  }

  private dropRenderer(): void {
    this.renderer?.dispose();
    this.renderer = undefined;
  }

  private leave(): void {
    this.refreshes++;
    this.dropRenderer();
    this.clear();
    this.detach?.();
    this.ground?.dispose();
    this.map?.off('moveend', this.onMove);
    this.showCredits([]);
    if (this.user) this.radarSource.removeUser(this.user);
    this.map = this.ground = this.detach = this.user = undefined;
    this.emit('change', {});
  }
}
