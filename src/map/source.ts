import { transfer, type Remote } from 'comlink';
import type { ExportOptions } from '../export/points.js';
import type { MaskOptions, Masks } from '../geo/masks.js';
import { QvapError } from '../radar/errors.js';
import type { Progress } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { WindProfile } from '../verify/profile.js';
import { buffersIn } from '../worker/buffers.js';
import { WorkerClient } from '../worker/client.js';
import { asQvapError } from '../worker/errors.js';
import { postableFiles, postableRadars, postableRetrieval, type FileInput, type RadarInput } from '../worker/inputs.js';
import type {
  ComparisonSummary,
  ExportFormat,
  RadarPairOptions,
  PostedRadar,
  RadarSummary,
  RetrievalOptions,
  SceneSummary,
} from '../worker/protocol.js';
import type { WorkerService } from '../worker/service.js';
import { Emitter } from './emitter.js';
import type { LoadEvent, QvapEvents, QvapSourceOptions, SourceProfileOptions, SourceUser } from './source-types.js';

/** Everything that decides which winds there are. */
interface Request {
  frames: readonly RadarInput[][];
  frame: number;
  retrieval: RetrievalOptions;
}

const DEFAULT_CACHE_SIZE = 256 * 2 ** 20;

/**
 * Radars and their winds, held in a worker. Each layer makes its own; make one yourself to share a retrieval between
 * layers or maps. The worker runs while a layer on a map uses it.
 *
 * @example
 * const source = new QvapSource({ radars: ['aldergrove.h5', 'victoria.h5'] });
 * left.addLayer(new QvapLayer({ id: 'winds', source }));
 * right.addLayer(new SweepLayer({ id: 'velocity', source }));
 */
export class QvapSource extends Emitter<QvapEvents> {
  /** @internal What the layers draw: the last finished load, or a preview of the running one. */
  scene?: SceneSummary;
  private readonly users = new Set<SourceUser>();
  private readonly keys = new WeakMap<object, number>();
  private readonly settings: Pick<QvapSourceOptions, 'cacheSize' | 'workerUrl'>;
  private wanted: Request;
  private finished?: { request: Request; scene?: SceneSummary };
  private client?: WorkerClient;
  private running?: Promise<boolean>;
  private loads = 0;
  private lastKey = 0;

  constructor({ radars, frames, cacheSize, workerUrl, ...retrieval }: QvapSourceOptions = {}) {
    super();
    const all = frames ?? (radars ? [radars] : []);
    this.wanted = { frames: [...all], frame: all.length - 1, retrieval };
    this.settings = { cacheSize, workerUrl };
  }

  /**
   * Loads other radars, and cancels any load before it. Like every setter here, it resolves to whether the request
   * came to be shown, and reports a failure through the `error` event.
   */
  setRadars(radars: RadarInput[]): Promise<boolean> {
    // A new list is a new key, so a URL is fetched again.
    return this.setFrames([Array.isArray(radars) ? [...radars] : radars]);
  }

  /** Sets the times of a loop, and shows one. A frame's list that was here before is not loaded again. */
  setFrames(frames: RadarInput[][], frame = frames.length - 1): Promise<boolean> {
    if (frames.length > 0 && !(frame in frames)) {
      throw new QvapError('invalid-input', `there is no frame ${frame} among ${frames.length}`);
    }
    return this.request({ ...this.wanted, frames: [...frames], frame });
  }

  setFrame(frame: number): Promise<boolean> {
    return this.setFrames(this.getFrames(), frame);
  }

  getFrames(): RadarInput[][] {
    return [...this.wanted.frames];
  }

  /** The index of the frame on show or on its way. */
  getFrame(): number {
    return this.wanted.frame;
  }

  /** Retrieves again with other options. Those left out stay; `undefined` restores a default. */
  setOptions(options: RetrievalOptions): Promise<boolean> {
    return this.request({ ...this.wanted, retrieval: { ...this.wanted.retrieval, ...options } });
  }

  getOptions(): RetrievalOptions {
    return { ...this.wanted.retrieval };
  }

  /** The radars on show. */
  getRadars(): RadarSummary[] {
    return this.scene?.radars ?? [];
  }

  /** What a user should know before trusting the winds on show. */
  getWarnings(): RadarWarning[] {
    return this.scene?.warningDetails ?? [];
  }

  /** True while the winds on show are an early result, which is not yet checked or refined. */
  isDraft(): boolean {
    return this.scene?.draft ?? false;
  }

  /** Coverage, range rings, overlap and other masks of the loaded radars, as GeoJSON. */
  getMasks(options: Omit<MaskOptions, 'terrain' | 'signal' | 'onProgress'> = {}): Promise<Masks> {
    return this.askWhenLoaded((service, id) => service.masks(id, options));
  }

  /** The paper's Table 1 for two of the loaded radars, in both directions. */
  compare(options: RadarPairOptions = {}): Promise<ComparisonSummary> {
    return this.askWhenLoaded((service, id) => service.compare(id, options));
  }

  /** The wind by height, near a place or along a track, beside any aircraft reports. */
  async getProfile({ aircraft, ...options }: SourceProfileOptions = {}): Promise<WindProfile> {
    const reports = Array.isArray(aircraft) ? aircraft : aircraft && (await postableFiles([aircraft]))[0];
    return this.askWhenLoaded((service, id) => service.profile(id, { ...options, aircraft: reports || undefined }));
  }

  /** The winds as a file. netCDF holds one radar: the first, or the one with the index `radar`. */
  export(format: ExportFormat, options: ExportOptions & { radar?: number } = {}): Promise<Blob> {
    return this.askWhenLoaded((service, id) => service.export(id, format, options));
  }

  /** Sorts files of several times and radars into `frames`, holding one file at a time. Rejects on a bad file. */
  async sortIntoFrames(files: FileInput[]): Promise<FileInput[][][]> {
    const posted = await postableFiles(files);
    const frames = await this.ask((service) => service.sortIntoFrames(transfer(posted, [...buffersIn(posted)])));
    return frames.map((frame) => frame.map((radar) => radar.map((position) => files[position])));
  }

  /** Stops the worker and frees its memory. Only a source used without a layer needs this. */
  close(): void {
    this.loads++;
    this.client?.stop();
    this.client = this.scene = this.running = undefined;
    if (this.finished) this.finished.scene = undefined;
  }

  /** @internal */
  addUser(user: SourceUser): void {
    this.users.add(user);
    if (!this.scene && !this.running) return void this.request(this.wanted);
    const { scene, running } = this;
    void user.refresh().then(() => {
      if (scene && !running && scene === this.scene) user.relay('load', loadEvent(scene));
    });
  }

  /** @internal */
  removeUser(user: SourceUser): void {
    if (this.users.delete(user) && this.users.size === 0) this.close();
  }

  /** @internal */
  ask<Result>(question: (service: Remote<WorkerService>) => Promise<Result>): Promise<Result> {
    if (!this.client || this.client.failure) {
      const callbacks = {
        progress: (load: number, progress: Progress) =>
          void (load === this.loads && this.announce('progress', progress)),
        preview: async (load: number, scene: SceneSummary) => void (load === this.loads && (await this.show(scene))),
        radars: (load: number) => this.postRadars(load),
      };
      this.client = new WorkerClient(callbacks, this.settings.workerUrl);
    }
    return this.client.call(question);
  }

  private async askWhenLoaded<Result>(
    question: (service: Remote<WorkerService>, id: string) => Promise<Result>,
  ): Promise<Result> {
    if (!this.scene && !this.running) void this.request(this.wanted);
    while (this.running) await this.running;
    const { scene } = this;
    if (!scene) throw new QvapError('invalid-input', 'no radar is loaded');
    return this.ask((service) => question(service, scene.id));
  }

  private request(request: Request): Promise<boolean> {
    this.wanted = request;
    this.releaseOldScenes();
    const running = this.run(++this.loads, request).finally(() => {
      if (this.running === running) this.running = undefined;
    });
    return (this.running = running);
  }

  private async run(load: number, request: Request): Promise<boolean> {
    try {
      const scene = await this.load(load, request);
      if (load !== this.loads) return false;
      this.finished = { request, scene };
      await this.show(scene);
      if (load !== this.loads) return false;
      this.releaseOldScenes();
      if (scene) this.announce('load', loadEvent(scene));
      return true;
    } catch (cause) {
      if (load !== this.loads) return false;
      this.wanted = this.finished?.request ?? request;
      if (this.scene !== this.finished?.scene) await this.show(this.finished?.scene);
      if (load === this.loads) this.releaseOldScenes();
      const error = asQvapError(cause);
      if (!this.announce('error', { error })) console.error(error);
      return false;
    }
  }

  private async load(load: number, { frames, frame, retrieval }: Request): Promise<SceneSummary | undefined> {
    if (frames.length === 0 || frames[frame]?.length === 0) return undefined;
    const request = {
      radarsKey: this.keyOf(frames[frame]),
      retrievalKey: this.keyOf(retrieval),
      terrainKey: this.keyOf(retrieval.terrain),
      retrieval: postableRetrieval(retrieval),
      // A single time has no use for what came before it.
      cacheSize: frames.length > 1 ? (this.settings.cacheSize ?? DEFAULT_CACHE_SIZE) : 0,
      // In a loop they would flicker.
      wantsPreviews: frames.length === 1 || !this.scene,
    };
    return this.ask((service) => service.load(load, request));
  }

  /** Also cancels whatever the worker is loading. */
  private releaseOldScenes(): void {
    const ids = [this.scene?.id, this.finished?.scene?.id];
    this.client?.call((service) => service.holdOnly(ids)).catch(() => undefined); // A stopped worker holds nothing.
  }

  private async postRadars(load: number): Promise<PostedRadar[]> {
    const radars = load === this.loads ? await postableRadars(this.wanted.frames[this.wanted.frame]) : [];
    return transfer(radars, [...buffersIn(radars)]);
  }

  private async show(scene?: SceneSummary): Promise<void> {
    this.scene = scene;
    await Promise.all([...this.users].map((user) => user.refresh()));
    this.emit('change', {});
  }

  /** Tells this source's listeners and its layers', and whether there were any. */
  private announce<Type extends keyof QvapEvents>(type: Type, event: QvapEvents[Type]): boolean {
    return [this.emit(type, event), ...[...this.users].map((user) => user.relay(type, event))].includes(true);
  }

  private keyOf(value: unknown): number {
    if (typeof value !== 'object' || value === null) return 0;
    if (!this.keys.has(value)) this.keys.set(value, ++this.lastKey);
    return this.keys.get(value) as number;
  }
}

function loadEvent({ radars, warningDetails, method }: SceneSummary): LoadEvent {
  return { radars, warnings: warningDetails.map(({ message }) => message), warningDetails, method };
}
