import type { JobOptions, Volume } from '../radar/volume.js';
import { DEFAULT_MAX_ELEVATION, retrieveWinds } from '../wind/retrieve.js';
import type { Winds } from '../wind/winds.js';
import { BoundedCache } from './bounded-cache.js';
import { bytesIn } from './buffers.js';
import type { LoadRequest, PageCallbacks, RetrievalOptions, SceneSummary } from './protocol.js';
import { readRadars } from './read-radars.js';
import { summarise, type Scene } from './scene.js';

/** `u`, `v`, QI, three factors and the filtered velocity, each the size of the velocity. */
const WIND_FIELDS = 7;

/** Turns requests into scenes, one at a time, and remembers recent ones for a time loop. */
export class SceneLoader {
  private readonly cache = new BoundedCache<Scene>();
  /** The last finished scene and the running load's previews. The page may be drawing any, so none is evicted. */
  private shown: Scene[] = [];
  private last?: { request: LoadRequest; scene: Scene };
  private running?: AbortController;

  constructor(private readonly page: PageCallbacks) {}

  find(id: string): Scene | undefined {
    return this.shown.find((scene) => scene.summary.id === id) ?? this.cache.get(id);
  }

  async load(load: number, request: LoadRequest): Promise<SceneSummary> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    const id = `${request.radarsKey}/${request.retrievalKey}`;
    this.shown = this.shown.filter((scene, position) => scene === this.last?.scene || position === 0);

    const scene = this.find(id) ?? (await this.build(id, load, request, signal));
    signal.throwIfAborted();
    const velocities = scene.winds.volumes.map((volume) => volume.sweeps.map((sweep) => sweep.velocity));
    const bytes = bytesIn([scene.winds.measured, scene.winds.volumes]) + WIND_FIELDS * bytesIn(velocities);
    this.cache.set(id, scene, bytes, request.cacheSize);
    this.last = { request, scene };
    this.shown = [scene];
    return scene.summary;
  }

  private async build(id: string, load: number, request: LoadRequest, signal: AbortSignal): Promise<Scene> {
    const job: JobOptions = { signal, onProgress: (progress) => this.page.progress(load, progress) };
    const options = { ...request.retrieval, ...job };
    let previews = 0;
    const preview = async (winds: Winds): Promise<void> => {
      signal.throwIfAborted();
      const summary = summarise(`${id}/preview ${load}.${previews++}`, winds);
      this.shown.unshift({ summary, winds });
      await this.page.preview(load, summary);
    };

    const measured = await this.volumesFor(load, request, job, async (first) => {
      await preview(await retrieveWinds([first], { ...options, method: 'qvap', onProgress: undefined }));
    });
    if (options.method === 'analysis') await preview(await retrieveWinds(measured, { ...options, method: 'qvap' }));
    const winds = await retrieveWinds(measured, options);
    return { summary: summarise(id, winds), winds };
  }

  private async volumesFor(
    load: number,
    { radarsKey, retrieval }: LoadRequest,
    job: JobOptions,
    showFirstSweep: (first: Volume) => Promise<void>,
  ): Promise<Volume[]> {
    const maxElevation = highestElevation(retrieval);
    const { last } = this;
    if (last?.request.radarsKey === radarsKey && highestElevation(last.request.retrieval) >= maxElevation) {
      return last.scene.winds.measured;
    }
    const radars = await this.page.radars(load);
    const onFirstSweep = radars.length === 1 ? showFirstSweep : undefined;
    return readRadars(radars, { ...job, maxElevation, onFirstSweep });
  }
}

function highestElevation(retrieval: RetrievalOptions): number {
  return retrieval.maxElevation ?? DEFAULT_MAX_ELEVATION;
}
