import { transfer } from 'comlink';
import { radarMasks, type MaskOptions, type Masks } from '../geo/masks.js';
import { QvapError } from '../radar/errors.js';
import { buffersIn } from './buffers.js';
import { findDecodersWith } from './decoders.js';
import type {
  GateSurface,
  LoadRequest,
  PageCallbacks,
  SceneSummary,
  SweepChoice,
  SweepField,
  WindSurface,
} from './protocol.js';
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

  windSurfaces(id: string, sweep: SweepChoice, height?: number): WindSurface[][] {
    const scene = this.scene(id);
    return handOver(height === undefined ? sweepSurfaces(scene, sweep) : [sliceSurfaces(scene, height)]);
  }

  gateSurfaces(id: string, sweep: SweepChoice, field: SweepField): GateSurface[] {
    return handOver(gateSurfaces(this.scene(id), sweep, field));
  }

  masks(id: string, options: MaskOptions): Promise<Masks> {
    const { winds } = this.scene(id);
    return radarMasks(winds.volumes, options);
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
