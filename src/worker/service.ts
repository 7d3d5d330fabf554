import { transfer } from 'comlink';
import type { FeatureCollection } from 'geojson';
import type { ExportOptions } from '../export/points.js';
import { maskOutlines } from '../geo/outlines.js';
import { radarMasks, type MaskOptions, type Masks } from '../geo/masks.js';
import { QvapError } from '../radar/errors.js';
import type { WindProfile } from '../verify/profile.js';
import { buffersIn } from './buffers.js';
import { comparisonOf } from './comparisons.js';
import { findDecodersWith } from './decoders.js';
import { sortIntoFrames } from './frames.js';
import type {
  GateSurface,
  LoadRequest,
  PageCallbacks,
  SceneSummary,
  ComparisonSummary,
  ExportFormat,
  PostedFile,
  RadarPairOptions,
  Selection,
  SweepField,
  WindSurface,
} from './protocol.js';
import { exportOf, profileOf, type ProfileRequest } from './reports.js';
import { SceneLoader } from './scene-loader.js';
import type { Scene } from './scene.js';
import { gateSurfaces, sliceSurfaces, sweepSurfaces } from './surfaces.js';

/** All that the page can ask of the worker. Scenes are named by the id in their summary. */
export class WorkerService {
  private loader!: SceneLoader;

  connect(page: PageCallbacks): void {
    this.loader = new SceneLoader(page);
    findDecodersWith((name) => page.decoder(name));
  }

  /** Cancels the load before it. */
  load(load: number, request: LoadRequest): Promise<SceneSummary> {
    return this.loader.load(load, request);
  }

  holdOnly(ids: (string | undefined)[]): void {
    this.loader.holdOnly(ids);
  }

  sortIntoFrames(files: PostedFile[]): Promise<number[][][]> {
    return sortIntoFrames(files);
  }

  windSurfaces(id: string, selection: Selection, height?: number): WindSurface[][] {
    const scene = this.scene(id);
    return handOver(height === undefined ? sweepSurfaces(scene, selection) : [sliceSurfaces(scene, selection, height)]);
  }

  async gateSurfaces(id: string, selection: Selection, field: SweepField, against?: number): Promise<GateSurface[][]> {
    return handOver(await gateSurfaces(this.scene(id), selection, field, against));
  }

  masks(id: string, options: MaskOptions): Promise<Masks> {
    const { winds, terrain } = this.scene(id);
    return radarMasks(winds.volumes, { maxBlockage: winds.options.maxBlockage, ...options, terrain });
  }

  async drawnMasks(id: string, options: MaskOptions): Promise<{ drawn: FeatureCollection; warnings: string[] }> {
    const masks = await this.masks(id, options);
    return { drawn: maskOutlines(masks), warnings: masks.warnings };
  }

  async compare(id: string, options: RadarPairOptions): Promise<ComparisonSummary> {
    const { directions, ...comparison } = await comparisonOf(this.scene(id), options);
    const summaries = directions.map(({ radar, against, count, medianR }) => ({ radar, against, count, medianR }));
    return { ...comparison, directions: summaries };
  }

  profile(id: string, request: ProfileRequest): Promise<WindProfile> {
    return profileOf(this.scene(id), request);
  }

  export(id: string, format: ExportFormat, options: ExportOptions & { radar?: number }): Promise<Blob> {
    return exportOf(this.scene(id), format, options);
  }

  private scene(id: string): Scene {
    const scene = this.loader.find(id);
    if (!scene) throw new QvapError('invalid-input', 'newer radars have replaced the ones that were asked about');
    return scene;
  }
}

/** Moves a result's buffers to the page without a copy. They must be copies already. */
function handOver<Result extends object>(result: Result): Result {
  return transfer(result, [...buffersIn(result)]);
}
