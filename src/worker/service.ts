import { transfer } from 'comlink';
import type { FeatureCollection } from 'geojson';
import type { MaskOptions, Masks } from '../geo/masks/masks.js';
import { QvapError } from '../radar/errors.js';
import { buffersIn } from './messages/buffers.js';
import { postableError } from './messages/errors.js';
import { downloader, type Download } from './network/download.js';
import { bytesOf } from './network/files.js';
import { findDecodersWith } from './on-demand/decoders.js';
import type {
  ComparisonSummary,
  ExportFormat,
  ExportRequest,
  GateSurface,
  LoadRequest,
  PageCallbacks,
  PostedFile,
  ProfileRequest,
  PublishedRequest,
  RadarPairOptions,
  SceneSummary,
  Selection,
  SortedFiles,
  SweepField,
  TimedProfile,
  WindSurface,
} from './protocol.js';
import type { PublishedLoader } from './published/published-loader.js';
import type { SceneLoader } from './radars.js';
import type { Scene } from './scene.js';
import { gateSurfaces, windSurfaces } from './surfaces.js';

/** All that the page can ask of the worker. Scenes are named by the id in their summary. */
export class WorkerService {
  private page!: PageCallbacks;
  private download!: Download;
  private loader?: SceneLoader;
  private folder?: PublishedLoader;
  /** What the page may be drawing. */
  private readonly held = new Map<string, Scene>();
  private running?: AbortController;

  connect(page: PageCallbacks): void {
    this.page = page;
    this.download = downloader(page);
    findDecodersWith((name) => page.decoder(name));
  }

  /** Cancels the load before it. `load` numbers it in the calls to the page. */
  async load(load: number, request: LoadRequest): Promise<SceneSummary> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    const hold = (scene: Scene): SceneSummary => {
      signal.throwIfAborted();
      this.held.set(scene.summary.id, scene);
      return scene.summary;
    };
    if ('url' in request) return hold(await this.loadPublished(request));
    this.folder = undefined;
    const loader = await this.sceneLoader();
    const scene = await loader.load(request, {
      signal,
      onProgress: (progress) => this.page.progress(load, progress),
      onError: (error) => this.page.failed(postableError(error), load),
      onDraft: request.wantsDrafts ? (draft) => this.page.draft(load, hold(draft)) : undefined,
    });
    return hold(scene);
  }

  /** Cancels any load, and lets go of all scenes but these. */
  holdOnly(ids: (string | undefined)[]): void {
    this.running?.abort();
    for (const id of this.held.keys()) if (!ids.includes(id)) this.held.delete(id);
    this.loader?.holdOnly(ids);
  }

  async sortIntoFrames(files: PostedFile[]): Promise<SortedFiles> {
    return (await import('./radars.js')).sortIntoFrames(files, this.download);
  }

  async windSurfaces(id: string, selection: Selection, height = selection.height): Promise<WindSurface[][]> {
    return handOver(await windSurfaces(this.scene(id), { ...selection, height }));
  }

  async gateSurfaces(id: string, selection: Selection, field: SweepField, against?: number): Promise<GateSurface[][]> {
    return handOver(await gateSurfaces(this.scene(id), selection, field, against));
  }

  masks(id: string, options: MaskOptions): Promise<Masks> {
    return this.scene(id).masks(options);
  }

  async drawnMasks(id: string, options: MaskOptions): Promise<{ drawn: FeatureCollection; warnings: string[] }> {
    const scene = this.scene(id);
    const [masks, { maskOutlines }] = await Promise.all([scene.masks(options), import('./masks.js')]);
    // Whether published radars overlap depends on which of them happen to be in view.
    return { drawn: maskOutlines(masks), warnings: scene.summary.published ? [] : masks.warnings };
  }

  async compare(id: string, options: RadarPairOptions): Promise<ComparisonSummary> {
    const { directions, ...comparison } = await this.scene(id).compare(options);
    const summaries = directions.map(({ radar, against, count, medianR }) => ({ radar, against, count, medianR }));
    return { ...comparison, directions: summaries };
  }

  /** Of a scene that is held, or of one that is loaded for this alone and cancels nothing. */
  async profile(of: string | LoadRequest, { radar, aircraft, ...options }: ProfileRequest): Promise<TimedProfile> {
    const scene = await (typeof of === 'string' ? this.scene(of) : this.loadAside(of));
    const warnings: string[] = [];
    if (aircraft && !Array.isArray(aircraft)) {
      const { readAircraftCsv } = await import('../verify/aircraft/read.js');
      const onWarning = (warning: string): void => void warnings.push(warning);
      aircraft = readAircraftCsv(await bytesOf(aircraft, this.download), { ...options, onWarning });
    }
    const profile = await scene.profile({ ...options, aircraft }, radar);
    const time = Math.max(...scene.summary.radars.map((each) => each.time));
    return { ...profile, time, warnings: [...new Set([...warnings, ...profile.warnings])] };
  }

  async export(id: string, format: ExportFormat, options: ExportRequest): Promise<Blob> {
    const scene = this.scene(id);
    return (await import('./exports.js')).exportOf(scene, format, options);
  }

  private async sceneLoader(): Promise<SceneLoader> {
    const { SceneLoader } = await import('./radars.js');
    return (this.loader ??= new SceneLoader(this.download, (radarsKey) => this.page.radars(radarsKey)));
  }

  private async loadAside(request: LoadRequest): Promise<Scene> {
    if ('url' in request) return this.loadPublished(request, true);
    // With a signal, the job pauses now and then for the page's other questions.
    return (await this.sceneLoader()).load(request, { signal: new AbortController().signal }, true);
  }

  private async loadPublished(request: PublishedRequest, isAside = false): Promise<Scene> {
    const { PublishedLoader } = await import('./published/published-loader.js');
    if (this.folder?.url !== request.url) {
      const folder = new PublishedLoader(request.url, this.download, (error) => {
        if (folder === this.folder) void this.page.failed(postableError(error));
      });
      this.folder = folder;
    }
    return this.folder.load(request, isAside);
  }

  private scene(id: string): Scene {
    const scene = this.held.get(id);
    if (!scene) throw new QvapError('invalid-input', 'newer radars have replaced the ones that were asked about');
    return scene;
  }
}

/** Moves a result's buffers to the page without a copy. They must be copies already. */
function handOver<Result extends object>(result: Result): Result {
  return transfer(result, [...buffersIn(result)]);
}
