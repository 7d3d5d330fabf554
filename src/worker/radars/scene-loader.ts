import { isSameSite } from '../../formats/volume/group.js';
import type { Terrain } from '../../geo/terrain/terrain.js';
import type { QvapError } from '../../radar/errors.js';
import type { JobOptions, Volume } from '../../radar/volume.js';
import { startOf } from '../../verify/time.js';
import type { WindOptions } from '../../wind/retrieve.js';
import { BoundedCache } from '../bounded-cache.js';
import { bytesIn } from '../messages/buffers.js';
import type { Download } from '../network/download.js';
import type { PostedRadar, RadarsRequest } from '../protocol.js';
import type { Scene } from '../scene.js';
import { fetchRadars, fingerprintOf, type FetchedRadar } from './fetch-radars.js';
import { readRadars, type Reading } from './read-radars.js';
import { retrieveRadars, withLowSweeps } from './retrieve-radars.js';
import { RetrievedScene, type Retrieved } from './retrieved-scene.js';
import { thinnedLowestSweep } from './thin.js';

/** One load, as the page follows it. */
export interface SceneJob extends JobOptions {
  /** Gets each early scene. Resolves when the page has taken what it draws. */
  onDraft?: (draft: Scene) => Promise<void>;
  /** Gets the error of each bad file or radar, except the one with which a load of no good radar rejects. */
  onError?: (error: QvapError) => Promise<void> | void;
}

/** A finished scene, with what can spare a later load some work. */
interface Loaded {
  scene: RetrievedScene;
  request: RadarsRequest;
  reading: Reading;
  fingerprint?: string;
}

/** `u`, `v`, QI, the error, three factors and the filtered velocity, each the size of the velocity. */
const FIELDS_PER_GATE = 8;

/** Turns radars into scenes, and remembers recent ones for a time loop. */
export class SceneLoader {
  private readonly cache = new BoundedCache<Loaded>();
  /** What the page may be showing, which the cache's limit must not touch. */
  private shown: Loaded[] = [];
  private terrain?: { key: number; opened: Terrain };
  private drafts = 0;

  constructor(
    private readonly download: Download,
    private readonly postedRadars: (radarsKey: number) => Promise<PostedRadar[]>,
  ) {}

  /** Lets go of all scenes but these, and those in the cache. */
  holdOnly(ids: (string | undefined)[]): void {
    this.shown = this.shown.filter(({ scene }) => ids.includes(scene.summary.id));
  }

  /** `isAside` marks a scene that is only asked about, and never shown. */
  async load(request: RadarsRequest, job: SceneJob, isAside = false): Promise<Scene> {
    job.signal?.throwIfAborted();
    const id = `${request.radarsKey}/${request.retrievalKey}`;
    const known = this.held().find(({ scene }) => scene.summary.id === id);
    const loaded = known ?? (await this.build(id, request, job));
    job.signal?.throwIfAborted();
    const { volumes } = loaded.scene.retrieved.winds;
    const velocities = volumes.map(({ sweeps }) => sweeps.map(({ velocity }) => velocity));
    const measured = loaded.reading.radars.map(({ volume }) => volume);
    this.cache.set(id, loaded, bytesIn([measured, volumes]) + FIELDS_PER_GATE * bytesIn(velocities), request.cacheSize);
    if (!isAside && !this.shown.includes(loaded)) this.shown.push(loaded);
    return loaded.scene;
  }

  private async build(id: string, request: RadarsRequest, job: SceneJob): Promise<Loaded> {
    const { signal, onProgress } = job;
    const options = { ...request.retrieval, terrain: await this.terrainFor(request, job), signal, onProgress };
    const last = this.shown.at(-1);
    const show = async (draft: Retrieved): Promise<void> => {
      signal?.throwIfAborted();
      // A newer scan replaces checked winds in one step, and not by way of drafts.
      if (last && last.request.radarsKey !== request.radarsKey && hasSameSites(last.scene.retrieved, draft)) return;
      await job.onDraft?.(new RetrievedScene(`${id}/draft ${this.drafts++}`, draft, true));
    };
    const showFirstArrows = job.onDraft && ((reading: Reading) => firstArrows(reading, options, show));

    const same = this.held().find((each) => each.request.radarsKey === request.radarsKey);
    const { reading, fingerprint } = same ?? (await this.read(request, job, showFirstArrows));
    const usable = withLowSweeps(reading, options.maxElevation);
    const errors = usable.failures.map(({ error }) => error);
    const fatal = usable.radars.length === 0 ? errors.pop() : undefined;
    signal?.throwIfAborted();
    for (const error of errors.slice(same ? reading.failures.length : 0)) await job.onError?.(error);
    if (fatal) throw fatal;

    const unchanged = this.held().find(
      (each) => each.reading === reading && each.request.retrievalKey === request.retrievalKey,
    );
    const retrieved = unchanged?.scene.retrieved ?? (await retrieveRadars(usable, options, job.onDraft && show));
    return { scene: new RetrievedScene(id, retrieved), request, reading, fingerprint };
  }

  private async read(
    { radarsKey, retrieval }: RadarsRequest,
    { signal, onProgress }: SceneJob,
    showFirstArrows?: (reading: Reading) => Promise<void>,
  ): Promise<Pick<Loaded, 'reading' | 'fingerprint'>> {
    const onStragglers =
      showFirstArrows && (async (arrived: FetchedRadar[]) => showFirstArrows(await readRadars(arrived, { signal })));
    const posted = await this.postedRadars(radarsKey);
    const entries = await fetchRadars(posted, this.download, { signal, onProgress, onStragglers });
    const fingerprint = fingerprintOf(entries);
    // A file may have been unreadable only because its decoder did not arrive, so a reading with failures is not reused.
    const isUnchanged = (each: Loaded): boolean =>
      each.fingerprint === fingerprint && each.reading.failures.every(({ error }) => error.status !== undefined);
    const unchanged = fingerprint && this.held().find(isUnchanged);
    if (unchanged) return unchanged;

    let shown = 0;
    const onFirstSweep = async (volume: Volume): Promise<void> => {
      if (shown++ === 0) await showFirstArrows?.({ radars: [{ index: 0, volume }], failures: [] });
    };
    const hasIndices = [retrieval.corrections ?? []].flat().some((each) => typeof each?.radar === 'number');
    const isEarly = showFirstArrows && startsWithRadarZero(entries[0], hasIndices);
    const reading = await readRadars(entries, { signal, onProgress, onFirstSweep: isEarly ? onFirstSweep : undefined });
    if (shown === 0 || reading.radars.length > 1) await showFirstArrows?.(reading);
    for (const radar of reading.radars) radar.previous ??= this.otherTimeOf(radar.volume);
    return { reading, fingerprint };
  }

  private held(): Loaded[] {
    return [...this.shown, ...this.cache.values()];
  }

  /** The nearest in time of the other scans of a radar that are held. */
  private otherTimeOf(volume: Volume): Volume | undefined {
    const apart = (other: Volume): number => Math.abs(startOf(other) - startOf(volume));
    return this.held()
      .flatMap(({ reading }) => reading.radars.map((radar) => radar.volume))
      .filter((other) => isSameSite(other.site, volume.site) && apart(other) > 0)
      .sort((a, b) => apart(a) - apart(b))
      .at(0);
  }

  private async terrainFor({ retrieval, terrainKey }: RadarsRequest, job: JobOptions): Promise<Terrain | undefined> {
    if (!retrieval.terrain) return undefined;
    if (this.terrain?.key !== terrainKey) {
      const { openTerrain } = await import('../terrain/terrain.js');
      this.terrain = { key: terrainKey, opened: await openTerrain(retrieval.terrain, this.download, job) };
    }
    return this.terrain.opened;
  }
}

/** Shows unchecked QVAP on a few gates of each radar's lowest sweep. */
async function firstArrows(
  reading: Reading,
  options: WindOptions,
  show: (draft: Retrieved) => Promise<void>,
): Promise<void> {
  const { radars, failures } = withLowSweeps(reading, options.maxElevation);
  if (radars.length === 0) return;
  const thinned = radars.map(({ index, volume }) => ({ index, volume: thinnedLowestSweep(volume) }));
  const quick = { method: 'qvap', qvap: { ...options.qvap, check: false }, onProgress: undefined } as const;
  await show(await retrieveRadars({ radars: thinned, failures }, { ...options, ...quick }));
}

/**
 * Whether the first sweep that is read may be taken for that of radar 0. Among loose files that is only likely, which
 * will do unless corrections go by index.
 */
function startsWithRadarZero(entry: FetchedRadar, mustBeSure: boolean): boolean {
  if (!('files' in entry) || !entry.files[0]?.bytes) return false;
  return !(mustBeSure && entry.areLoose && entry.files.length > 1);
}

function hasSameSites({ winds: shown }: Retrieved, { winds: next }: Retrieved): boolean {
  return next.volumes.every(({ site }) => shown.volumes.some((volume) => isSameSite(volume.site, site)));
}
