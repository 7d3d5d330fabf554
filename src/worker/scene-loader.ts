import type { Terrain } from '../geo/terrain/terrain.js';
import type { JobOptions, Volume } from '../radar/volume.js';
import { DEFAULT_MAX_ELEVATION, retrieveWinds } from '../wind/retrieve.js';
import type { Winds } from '../wind/winds.js';
import { BoundedCache } from './bounded-cache.js';
import { bytesIn } from './buffers.js';
import type { LoadRequest, PageCallbacks, RetrievalOptions, SceneSummary } from './protocol.js';
import { readRadars } from './read-radars.js';
import { summarise, type Scene } from './scene.js';
import { openTerrain } from './terrain.js';
import { thinned } from './thin.js';

/** `u`, `v`, QI, three factors and the filtered velocity, each the size of the velocity. */
const WIND_FIELDS = 7;

/** Turns requests into scenes, one at a time, and remembers recent ones for a time loop. */
export class SceneLoader {
  private readonly cache = new BoundedCache<Scene>();
  /** What the page may be drawing, which the cache's limit must not touch. */
  private held: Scene[] = [];
  private terrain?: { key: number; opened: Terrain };
  private running?: AbortController;

  constructor(private readonly page: PageCallbacks) {}

  find(id: string): Scene | undefined {
    return this.held.find((scene) => scene.summary.id === id) ?? this.cache.get(id);
  }

  /** Cancels any load, and lets go of all scenes but these. */
  holdOnly(ids: (string | undefined)[]): void {
    this.running?.abort();
    this.held = this.held.filter((scene) => ids.includes(scene.summary.id));
  }

  async load(load: number, request: LoadRequest): Promise<SceneSummary> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    const id = `${request.radarsKey}/${request.retrievalKey}`;
    const scene = this.find(id) ?? (await this.build(id, load, request, signal));
    signal.throwIfAborted();
    const velocities = scene.winds.volumes.map((volume) => volume.sweeps.map((sweep) => sweep.velocity));
    const bytes = bytesIn([scene.winds.measured, scene.winds.volumes]) + WIND_FIELDS * bytesIn(velocities);
    this.cache.set(id, scene, bytes, request.cacheSize);
    this.held.push(scene);
    return scene.summary;
  }

  private async build(id: string, load: number, request: LoadRequest, signal: AbortSignal): Promise<Scene> {
    const job: JobOptions = { signal, onProgress: (progress) => this.page.progress(load, progress) };
    const terrain = await this.terrainFor(request, job);
    const options = { ...request.retrieval, terrain, ...job };
    const unchecked = { ...options, method: 'qvap' as const, qvap: { ...options.qvap, check: false } };
    let previews = 0;
    const preview = async (winds: Winds): Promise<void> => {
      signal.throwIfAborted();
      const summary = summarise(`${id}/preview ${load}.${previews++}`, winds, true);
      this.held.push({ summary, winds, terrain });
      await this.page.preview(load, summary);
    };

    const measured = await this.volumesFor(load, request, job, async (first) => {
      await preview(await retrieveWinds([thinned(first)], { ...unchecked, onProgress: undefined }));
    });
    if (request.wantsPreviews && options.method === 'analysis') await preview(await retrieveWinds(measured, unchecked));
    const winds = await retrieveWinds(measured, { ...options, onDraft: request.wantsPreviews ? preview : undefined });
    return { summary: summarise(id, winds), request, winds, terrain };
  }

  private async volumesFor(
    load: number,
    { radarsKey, retrieval, wantsPreviews }: LoadRequest,
    job: JobOptions,
    showFirstSweep: (first: Volume) => Promise<void>,
  ): Promise<Volume[]> {
    const maxElevation = highestElevation(retrieval);
    const same = this.held.find(
      ({ request }) => request?.radarsKey === radarsKey && highestElevation(request.retrieval) >= maxElevation,
    );
    if (same) return same.winds.measured;
    const radars = await this.page.radars(load);
    const onFirstSweep = wantsPreviews && radars.length === 1 ? showFirstSweep : undefined;
    return readRadars(radars, { ...job, maxElevation, onFirstSweep });
  }

  private async terrainFor({ retrieval, terrainKey }: LoadRequest, job: JobOptions): Promise<Terrain | undefined> {
    if (!retrieval.terrain) return undefined;
    if (this.terrain?.key !== terrainKey)
      this.terrain = { key: terrainKey, opened: await openTerrain(retrieval.terrain, job) };
    return this.terrain.opened;
  }
}

function highestElevation(retrieval: RetrievalOptions): number {
  return retrieval.maxElevation ?? DEFAULT_MAX_ELEVATION;
}
