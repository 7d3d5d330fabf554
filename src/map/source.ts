import { transfer, type Remote } from 'comlink';
import type { MaskOptions, Masks } from '../geo/masks/masks.js';
import { QvapError } from '../radar/errors.js';
import type { RadarWarning } from '../radar/warnings.js';
import { WorkerClient } from '../worker/client.js';
import { nearestStep } from '../worker/loop-step.js';
import { buffersIn } from '../worker/messages/buffers.js';
import { asQvapError, receivedError } from '../worker/messages/errors.js';
import { postableFiles, postableRadars, type FileInput, type RadarInput } from '../worker/messages/inputs.js';
import type {
  Bounds,
  ComparisonSummary,
  ExportFormat,
  ExportRequest,
  LoadRequest,
  PageCallbacks,
  PostedRadar,
  RadarPairOptions,
  RadarSummary,
  RetrievalOptions,
  SceneSummary,
  TimedProfile,
} from '../worker/protocol.js';
import type { WorkerService } from '../worker/service.js';
import { Emitter } from './emitter.js';
import { pageNetwork } from './source/page-network.js';
import { Poller } from './source/poller.js';
import { RequestState } from './source/request-state.js';
import { firstRequest, folderAt, keyOf, postable, type Request, type SourceSettings } from './source/request.js';
import type { LoadEvent, QvapEvents, QvapSourceOptions, SourceProfileOptions, SourceUser } from './source/types.js';
import { viewOf } from './source/view.js';

/**
 * Radars and their winds, held in a worker. Each layer makes its own; make one yourself to share a retrieval between
 * layers or maps. The worker runs while a layer on a map uses it.
 *
 * @example
 * const shared = new QvapSource({ radars: ['aldergrove.h5', 'victoria.h5'] });
 * left.addLayer(new QvapLayer({ id: 'winds', source: shared }));
 * right.addLayer(new SweepLayer({ id: 'velocity', source: shared }));
 */
export class QvapSource extends Emitter<QvapEvents> {
  private readonly users = new Set<SourceUser>();
  private readonly state: RequestState<Request, SceneSummary>;
  private readonly settings: SourceSettings;
  private client?: WorkerClient;
  private poller?: Poller;
  private polls = 0;
  private lastFinishedPoll = 0;
  /** Stand for the steps of a published loop, each for as long as its data stay the same. */
  private steps = new Map<string, RadarInput[]>();

  constructor(options: QvapSourceOptions = {}) {
    super();
    const { request, settings } = firstRequest(options);
    this.state = new RequestState(request);
    this.settings = settings;
  }

  /** @internal What the layers draw: the last finished load, or a draft of the running one. */
  get scene(): SceneSummary | undefined {
    return this.state.shown;
  }

  /**
   * Loads other radars, and cancels any load before it. Like every setter here, it resolves to whether what it asked
   * for came to be shown, and reports a failure through the `error` event.
   */
  setRadars(radars: RadarInput[]): Promise<boolean> {
    // A new list is a new key, so the server is asked again whether a URL's file has changed.
    return this.setFrames([Array.isArray(radars) ? [...radars] : radars]);
  }

  /** Shows and follows the published folder with this index, in place of the radars or the folder before it. */
  setPublished(url: string | URL): Promise<boolean> {
    const folder = folderAt(url);
    this.polls++;
    return this.request({ frames: [], frame: -1, retrieval: {}, folder }, (later) => later.folder === folder);
  }

  /** Sets the times of a loop, and shows one. A frame's list that was here before is not loaded again. */
  setFrames(frames: RadarInput[][], frame = frames.length - 1): Promise<boolean> {
    if (frames.length > 0) checkFrame(frames, frame);
    const radars = frames[frame];
    const { retrieval } = this.state.wanted;
    const isMetBy = (later: Request): boolean => !later.folder && later.frames[later.frame] === radars;
    return this.request({ frames: [...frames], frame, retrieval }, isMetBy);
  }

  /** Shows another frame of the loop. The last frame of a published folder moves on as new data come. */
  setFrame(frame: number): Promise<boolean> {
    if (!this.state.wanted.folder) return this.setFrames(this.getFrames(), frame);
    const request = this.atFrame(frame);
    return this.request(request, ({ folder, time }) => folder === request.folder && time === request.time);
  }

  /** The radars of each time of the loop. For a published folder, an empty list stands for each time. */
  getFrames(): RadarInput[][] {
    const { folder, frames } = this.state.wanted;
    if (!folder) return [...frames];
    const keys = this.scene?.loop?.map(({ key }) => key) ?? [];
    this.steps = new Map(keys.map((key) => [key, this.steps.get(key) ?? []]));
    return [...this.steps.values()];
  }

  /** The index of the frame on show or on its way. */
  getFrame(): number {
    const { folder, frame, time } = this.state.wanted;
    return folder ? nearestStep(this.scene?.loop ?? [], time) : frame;
  }

  /** Retrieves again with other options. Those left out stay; `undefined` restores a default. */
  setOptions(options: RetrievalOptions): Promise<boolean> {
    const { wanted } = this.state;
    const changes = Object.entries(options) as [keyof RetrievalOptions, unknown][];
    const isMetBy = ({ retrieval }: Request): boolean => changes.every(([name, value]) => retrieval[name] === value);
    return this.request({ ...wanted, retrieval: { ...wanted.retrieval, ...options } }, isMetBy);
  }

  /** The options of the retrieval that is on show or on its way. */
  getOptions(): RetrievalOptions {
    return { ...this.state.wanted.retrieval };
  }

  /** The radars on show. Of a published folder, those are the ones in view. */
  getRadars(): RadarSummary[] {
    return this.scene?.radars ?? [];
  }

  /** West, south, east and north of all the radars, for `map.fitBounds`. Published radars out of view count too. */
  getBounds(): Bounds | undefined {
    return this.scene?.bounds;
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
  async getProfile({ aircraft, frame, ...options }: SourceProfileOptions = {}): Promise<TimedProfile> {
    const reports = Array.isArray(aircraft) ? aircraft : aircraft && (await postableFiles([aircraft]))[0];
    return this.askWhenLoaded((service, id) => {
      const isShown = frame === undefined || frame === this.getFrame();
      const scene = isShown ? id : this.postable(this.atFrame(frame));
      return service.profile(scene, { ...options, aircraft: reports || undefined });
    });
  }

  /** The winds as a file. netCDF holds one radar: the first, or the one with the index `radar`. */
  export(format: ExportFormat, options: ExportRequest = {}): Promise<Blob> {
    return this.askWhenLoaded((service, id) => service.export(id, format, options));
  }

  /**
   * Sorts files of several times and radars into `frames`, holding one file at a time. An archive gives way to its
   * members. It rejects on a bad file; with `onError`, that gets the error and the file is left out.
   */
  async sortIntoFrames(
    files: FileInput[],
    { onError }: { onError?: (error: QvapError) => void } = {},
  ): Promise<FileInput[][][]> {
    const posted = await postableFiles(files);
    const sorted = await this.ask((service) => service.sortIntoFrames(transfer(posted, [...buffersIn(posted)])));
    for (const error of sorted.errors.map(receivedError)) {
      if (!onError) throw error;
      onError(error);
    }
    const all = [...files, ...sorted.members];
    return sorted.frames.map((frame) => frame.map((radar) => radar.map((position) => all[position])));
  }

  /** Stops the worker and frees its memory. Only a source used without a layer needs this. */
  close(): void {
    this.state.reset();
    this.client?.stop();
    this.poller?.stop();
    this.client = this.poller = undefined;
  }

  /** @internal */
  addUser(user: SourceUser): void {
    this.users.add(user);
    const [scene, isRunning] = [this.scene, this.state.isRunning()];
    if (!scene && !isRunning) return void this.request(this.state.wanted, () => true);
    void user.refresh().then(() => {
      if (scene && !isRunning && scene.id === this.scene?.id) user.relay('load', loadEvent(scene));
    });
    this.followView();
  }

  /** @internal */
  removeUser(user: SourceUser): void {
    if (this.users.delete(user) && this.users.size === 0) this.close();
  }

  /** @internal A map has moved, which may bring other published radars into view. */
  followView(): void {
    const { state } = this;
    if (state.wanted.folder && (state.shown ?? state.isRunning())) void this.run(state.wanted);
  }

  /** @internal */
  ask<Result>(question: (service: Remote<WorkerService>) => Promise<Result>): Promise<Result> {
    if (!this.client || this.client.failure) this.client = new WorkerClient(this.callbacks(), this.settings.workerUrl);
    return this.client.call(question);
  }

  private callbacks(): Omit<PageCallbacks, 'decoder'> {
    const { state } = this;
    return {
      ...pageNetwork(this.settings, () => [...this.users].at(0)?.map),
      progress: (load, progress) => void (state.isRunning(load) && this.announce('progress', progress)),
      draft: async (load, scene) => void (state.isRunning(load) && (await this.show(scene))),
      failed: async (error, load) =>
        void ((load === undefined || state.isRunning(load)) && this.report(receivedError(error))),
      radars: (radarsKey) => this.postRadars(radarsKey),
    };
  }

  private async askWhenLoaded<Result>(
    question: (service: Remote<WorkerService>, id: string) => Promise<Result>,
  ): Promise<Result> {
    if (!this.scene && !this.state.isRunning()) void this.request(this.state.wanted, () => true);
    await this.state.idle();
    const { scene } = this;
    if (!scene) throw new QvapError('invalid-input', 'no radar is loaded');
    return this.ask((service) => question(service, scene.id));
  }

  private atFrame(frame: number): Request {
    const { wanted } = this.state;
    checkFrame(this.getFrames(), frame);
    const loop = this.scene?.loop ?? [];
    return wanted.folder ? { ...wanted, time: loop[frame + 1] && loop[frame].time } : { ...wanted, frame };
  }

  /** `isMetBy` says whether a later request that replaces this one still shows what the caller asked for. */
  private request(request: Request, isMetBy: (later: Request) => boolean): Promise<boolean> {
    void this.run(request);
    return this.state.outcome(isMetBy);
  }

  private poll(): void {
    if (!this.state.wanted.folder || this.state.isRunning()) return;
    this.polls++;
    void this.run(this.state.wanted);
  }

  private async run(request: Request): Promise<void> {
    const { state } = this;
    const load = state.begin(request);
    if (request.folder) this.poller ??= new Poller(this.settings.pollInterval, () => this.poll());
    this.releaseOldScenes();
    const before = state.finished?.scene;
    let error: QvapError | undefined;
    try {
      const scene = await this.load(load, request);
      if (state.isRunning(load)) state.succeed(scene);
    } catch (cause) {
      error = asQvapError(cause);
      if (state.isRunning(load)) state.fail();
    }
    if (!state.isRunning(load)) return;
    const scene = state.finished?.scene;
    if (!error || scene !== this.scene) await this.show(scene);
    if (!state.isRunning(load)) return;
    // A mere move of the map is no `load`, whose listeners often move the map.
    const isNews = state.isAwaited() || !before || (this.polls > this.lastFinishedPoll && scene?.id !== before.id);
    this.lastFinishedPoll = this.polls;
    this.releaseOldScenes();
    state.end(!error);
    if (error) this.report(error);
    else if (scene && isNews) this.announce('load', loadEvent(scene));
  }

  private async load(load: number, request: Request): Promise<SceneSummary | undefined> {
    const { folder, frames, frame } = request;
    if (!folder && (frames.length === 0 || frames[frame]?.length === 0)) return undefined;
    const posted = this.postable(request);
    return this.ask((service) => service.load(load, posted));
  }

  private postable(request: Request): LoadRequest {
    const views = request.folder ? [...new Set([...this.users].map(({ map }) => map))].map(viewOf) : [];
    return postable(request, this.settings, { views, poll: this.polls, isBlank: !this.scene });
  }

  /** Also cancels whatever the worker is loading. */
  private releaseOldScenes(): void {
    const ids = [this.scene?.id, this.state.finished?.scene?.id];
    this.client?.call((service) => service.holdOnly(ids)).catch(() => undefined); // A stopped worker holds nothing.
  }

  private async postRadars(radarsKey: number): Promise<PostedRadar[]> {
    const frame = this.state.wanted.frames.find((radars) => keyOf(radars) === radarsKey);
    if (!frame) throw new QvapError('invalid-input', 'newer radars have replaced the ones that were asked about');
    const radars = await postableRadars(frame);
    return transfer(radars, [...buffersIn(radars)]);
  }

  private async show(scene?: SceneSummary): Promise<void> {
    // A poll or a move that finds nothing new leaves the layers alone.
    const isDrawn = scene?.published && scene.id === this.scene?.id;
    this.state.shown = isDrawn ? this.scene : scene;
    await Promise.all([...this.users].map((user) => (isDrawn ? user.keep() : user.refresh())));
    this.emit('change', {});
  }

  private report(error: QvapError): void {
    if (!this.announce('error', { error })) console.error(error);
  }

  /** Tells this source's listeners and its layers', and whether there were any. */
  private announce<Type extends keyof QvapEvents>(type: Type, event: QvapEvents[Type]): boolean {
    return [this.emit(type, event), ...[...this.users].map((user) => user.relay(type, event))].includes(true);
  }
}

function checkFrame(frames: unknown[], frame: number): void {
  if (!(frame in frames)) throw new QvapError('invalid-input', `there is no frame ${frame} among ${frames.length}`);
}

function loadEvent({ radars, warningDetails, method }: SceneSummary): LoadEvent {
  return { radars, warnings: warningDetails.map(({ message }) => message), warningDetails, method };
}
