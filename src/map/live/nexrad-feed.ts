import { QvapError } from '../../radar/errors.js';
import { asQvapError } from '../../worker/errors.js';
import type { RadarInput } from '../../worker/inputs.js';
import { Emitter } from '../emitter.js';
import type { QvapSource } from '../source.js';
import { listDay, type ListedVolume } from './bucket.js';

export interface NexradFeedOptions {
  /** The feed sets this source's frames. */
  source: QvapSource;
  /** Four letters, such as KTLX. */
  station: string;
  /** How many of the newest volumes to keep as frames; 6 by default. */
  volumes?: number;
  /** Milliseconds between looks at the bucket; a minute by default. */
  interval?: number;
  /** The URL of a mirror or proxy, in place of the public bucket. */
  bucket?: string | URL;
}

export interface FeedStatus {
  /** `quiet`: the bucket answers, but has no volume from the last half hour. */
  state: 'stopped' | 'connecting' | 'live' | 'quiet' | 'retrying' | 'offline';
  /** The source's frames, oldest first. Times are in ms since 1970 UTC. */
  volumes: { url: string; time: number }[];
  /** Why it is `retrying` or `offline`. */
  error?: QvapError;
  /** When it will look again. */
  nextTry?: number;
}

/** The source knows a frame by the identity of its list, and does not load it again. */
type HeldVolume = ListedVolume & { frame: [url: string]; isBad?: boolean };

const PUBLIC_BUCKET = 'https://unidata-nexrad-level2.s3.amazonaws.com';
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
/** The slowest scan takes 10 minutes, and reaches the bucket a few minutes after it ends. */
const QUIET_AFTER = 30 * MINUTE;
const LISTING_TIMEOUT = MINUTE / 2;
/** Waits after a failure, as shares of the interval. Each is twice the one before. */
const BACK_OFF = { first: 1 / 32, longest: 2 };

/**
 * Follows a NEXRAD station's newest volumes in the public bucket. Nothing is fetched before `start`.
 *
 * @example
 * const source = new QvapSource();
 * map.addLayer(new QvapLayer({ source }));
 * new NexradFeed({ source, station: 'KTLX' }).on('status', ({ state }) => console.log(state)).start();
 */
export class NexradFeed extends Emitter<{ status: FeedStatus }> {
  private readonly options: Required<NexradFeedOptions> & { bucket: string };
  private status: Omit<FeedStatus, 'volumes'> = { state: 'stopped' };
  private held: HeldVolume[] = [];
  private look?: AbortController;
  private timer?: ReturnType<typeof setTimeout>;
  private failures = 0;
  private mustReload = false;

  constructor({ source, station, volumes = 6, interval = MINUTE, bucket = PUBLIC_BUCKET }: NexradFeedOptions) {
    super();
    demand(source?.setFrames !== undefined, '`source` must be a QvapSource');
    demand(/^[a-z\d]{4}$/i.test(station ?? ''), '`station` must be four letters, such as KTLX');
    demand(Number.isInteger(volumes) && volumes > 0, '`volumes` must be a whole number, 1 or more');
    demand(interval > 0 && interval <= DAY, '`interval` must be above 0 ms, and at most a day');
    const root = String(bucket).replace(/\/$/, '');
    this.options = { source, station: station.toUpperCase(), volumes, interval, bucket: root };
  }

  start(): this {
    if (this.status.state !== 'stopped') return this;
    this.options.source.on('error', this.onSourceError);
    for (const type of ['online', 'offline']) globalThis.addEventListener?.(type, this.poll);
    this.failures = 0;
    void this.poll();
    return this.report({ state: 'connecting' });
  }

  /** The source keeps its frames. */
  stop(): this {
    if (this.status.state === 'stopped') return this;
    this.options.source.off('error', this.onSourceError);
    for (const type of ['online', 'offline']) globalThis.removeEventListener?.(type, this.poll);
    this.cancel();
    return this.report({ state: 'stopped' });
  }

  getStatus(): FeedStatus {
    const frames = this.options.source.getFrames();
    const volumes = this.held.filter(({ frame }) => frames.includes(frame));
    return { ...this.status, volumes: volumes.map(({ frame: [url], time }) => ({ url, time })) };
  }

  private readonly poll = async (): Promise<void> => {
    this.cancel();
    const look = (this.look = new AbortController());
    this.timer = setTimeout(() => look.abort(new Error('no answer')), LISTING_TIMEOUT);
    try {
      const newest = await this.findNewest(look.signal);
      if (look !== this.look) return;
      this.held = newest;
      // A slow download must not stop the feed, nor count as a failure.
      clearTimeout(this.timer);
      this.timer = setTimeout(this.poll, this.options.interval);
      await this.updateSource();
      if (look !== this.look) return;
      this.failures = 0;
      const isLive = this.held.some(({ time, isBad }) => !isBad && Date.now() - time < QUIET_AFTER);
      this.wait(this.options.interval, { state: isLive ? 'live' : 'quiet' });
    } catch (error) {
      if (look === this.look) this.fail(asQvapError(error));
    }
  };

  /** Yesterday counts until today has enough, so a volume that arrives after midnight is not missed. */
  private async findNewest(signal: AbortSignal): Promise<HeldVolume[]> {
    const { bucket, station, volumes } = this.options;
    const after = this.held.length === volumes ? this.held[0].key : undefined;
    const found = new Map(this.held.map((volume) => [volume.key, volume]));
    const today = Math.floor(Date.now() / DAY) * DAY;
    for (const day of [today, today - DAY]) {
      for (const volume of await listDay(day, { bucket, station, after, signal })) {
        if (!found.has(volume.key)) found.set(volume.key, { ...volume, frame: [`${bucket}/${volume.key}`] });
      }
      if ([...found.values()].filter(({ time }) => time >= today).length >= volumes) break;
    }
    return [...found.values()].sort((a, b) => a.time - b.time).slice(-volumes);
  }

  /** Moves on to the newest volume, unless the user is looking at an earlier one. */
  private async updateSource(): Promise<void> {
    const { source } = this.options;
    const frames: RadarInput[][] = this.held.filter(({ isBad }) => !isBad).map(({ frame }) => frame);
    const before = source.getFrames();
    const isSame = frames.length === before.length && frames.every((frame, index) => frame === before[index]);
    if (isSame && !this.mustReload) return;
    this.mustReload = false;
    const shown = source.getFrame();
    const isLookingBack = shown < before.length - 1 && before.some((frame) => frames.includes(frame));
    const frame = isLookingBack ? Math.max(0, frames.indexOf(before[shown])) : frames.length - 1;
    await source.setFrames(frames, frame);
  }

  /** A volume that did not arrive is tried again; one that cannot be read is dropped. */
  private readonly onSourceError = ({ error }: { error: QvapError }): void => {
    const volume = this.held.find(({ key }) => key.endsWith(`/${error.file}`));
    if (volume && error.code !== 'network' && error.code !== 'worker') volume.isBad = true;
    if (!volume && this.options.source.getRadars().length > 0) return;
    this.mustReload = true;
    this.fail(error);
  };

  private fail(error: QvapError): void {
    const share = Math.min(BACK_OFF.first * 2 ** this.failures++, BACK_OFF.longest);
    const state = globalThis.navigator?.onLine === false ? 'offline' : 'retrying';
    this.wait(share * this.options.interval, { state, error });
  }

  private wait(delay: number, status: Omit<FeedStatus, 'volumes'>): void {
    this.cancel();
    this.timer = setTimeout(this.poll, delay);
    this.report({ ...status, nextTry: Date.now() + delay });
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.look?.abort();
    this.look = undefined;
  }

  private report(status: Omit<FeedStatus, 'volumes'>): this {
    this.status = status;
    this.emit('status', this.getStatus());
    return this;
  }
}

function demand(holds: boolean, reason: string): void {
  if (!holds) throw new QvapError('invalid-input', reason);
}
