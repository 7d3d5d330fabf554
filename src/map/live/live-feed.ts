import { radarNamed } from '../../feeds/feed.js';
import { finland } from '../../feeds/services/finland.js';
import { nexrad } from '../../feeds/services/nexrad.js';
import { nexrad3 } from '../../feeds/services/nexrad3.js';
import { DAY, MINUTE } from '../../feeds/volumes.js';
import { frameAt, loopTimes } from '../../published/loop.js';
import { QvapError } from '../../radar/errors.js';
import { asQvapError } from '../../worker/messages/errors.js';
import { Emitter } from '../emitter.js';
import type { QvapSource } from '../source.js';
import { Station } from './station.js';

/** The options that every feed takes. */
export interface FeedOptions {
  /** The feed sets this source's frames. */
  source: QvapSource;
  /** How many of the newest times to keep as frames; 6 by default. */
  volumes?: number;
  /** Milliseconds between looks at the bucket; a minute by default. */
  interval?: number;
  /** The URL of a mirror or proxy, in place of the public bucket. */
  bucket?: string | URL;
}

/** The options of a `LiveFeed`. */
export interface LiveFeedOptions extends FeedOptions {
  /** NEXRAD Level II, NEXRAD Level III or Finland's radars. */
  feed: 'nexrad' | 'nexrad3' | 'finland';
  /** A radar's name in the feed, such as KTLX or fianj, or a list of neighbours to show together. */
  station: string | string[];
}

/** How a feed is doing. */
export interface FeedStatus {
  /** It is `quiet` when the bucket answers, but has no volume from the last half hour. */
  state: 'stopped' | 'connecting' | 'live' | 'quiet' | 'retrying' | 'offline';
  /** The source's frames, oldest first, each with its first file and its time in ms since 1970 UTC. */
  volumes: { url: string; time: number }[];
  /** Why it is `retrying` or `offline`. */
  error?: QvapError;
  /** When it will look again. */
  nextTry?: number;
}

interface Step {
  time: number;
  urls: string[];
  /** Each radar's files. The source knows a frame by the identity of this list, and does not load it again. */
  frame: (string | string[])[];
}

/** The feeds that let a page read them. */
const FEEDS = { nexrad, nexrad3, finland };
/** The slowest scan takes 10 minutes, and reaches the bucket a few minutes after it ends. */
const QUIET_AFTER = 30 * MINUTE;
const LISTING_TIMEOUT = MINUTE / 2;
/** Waits after a failure, as shares of the interval. Each is twice the one before. */
const BACK_OFF = { first: 1 / 32, longest: 2 };

/**
 * Follows radars' newest volumes in a public bucket, as the frames of a source. Nothing is fetched before `start`.
 *
 * @example
 * const live = new QvapSource();
 * map.addLayer(new QvapLayer({ source: live }));
 * const feed = new LiveFeed({ source: live, feed: 'nexrad3', station: ['KTLX', 'KINX'] });
 * feed.on('status', ({ state }) => console.log(state)).start();
 */
export class LiveFeed extends Emitter<{ status: FeedStatus }> {
  private readonly options: Required<Pick<LiveFeedOptions, 'source' | 'volumes' | 'interval'>>;
  private readonly stations: Station[];
  private status: Omit<FeedStatus, 'volumes'> = { state: 'stopped' };
  private steps: Step[] = [];
  private look?: AbortController;
  private timer?: ReturnType<typeof setTimeout>;
  private failures = 0;
  /** The steps that did not load, whose lists must be made anew for the source to try again. */
  private readonly failed = new WeakSet<Step>();

  constructor({ source, feed, station, volumes = 6, interval = MINUTE, bucket }: LiveFeedOptions) {
    super();
    demand(source?.setFrames !== undefined, '`source` must be a QvapSource');
    demand(Object.hasOwn(FEEDS, feed), `\`feed\` must be one of ${Object.keys(FEEDS).join(', ')}`);
    const service = { ...FEEDS[feed], bucket: String(bucket ?? FEEDS[feed].bucket).replace(/\/$/, '') };
    const names = new Set([station].flat().map((name) => radarNamed(service, `${name}`) ?? ''));
    demand(names.size > 0 && !names.has(''), `\`station\` must be a name such as ${service.names.example}`);
    demand(Number.isInteger(volumes) && volumes > 0, '`volumes` must be a whole number, 1 or more');
    demand(interval > 0 && interval <= DAY, '`interval` must be above 0 ms, and at most a day');
    this.options = { source, volumes, interval };
    this.stations = [...names].map((name) => new Station(service, name, volumes));
  }

  /** Begins to look at the bucket. */
  start(): this {
    if (this.status.state !== 'stopped') return this;
    this.options.source.on('error', this.onSourceError);
    for (const type of ['online', 'offline']) globalThis.addEventListener?.(type, this.poll);
    this.failures = 0;
    void this.poll();
    return this.report({ state: 'connecting' });
  }

  /** Stops looking. The source keeps its frames. */
  stop(): this {
    if (this.status.state === 'stopped') return this;
    this.options.source.off('error', this.onSourceError);
    for (const type of ['online', 'offline']) globalThis.removeEventListener?.(type, this.poll);
    this.cancel();
    return this.report({ state: 'stopped' });
  }

  /** What the last `status` event said. */
  getStatus(): FeedStatus {
    const frames = this.options.source.getFrames();
    const steps = this.steps.filter(({ frame }) => frames.includes(frame));
    return { ...this.status, volumes: steps.map(({ urls: [url], time }) => ({ url, time })) };
  }

  private readonly poll = async (): Promise<void> => {
    this.cancel();
    const look = (this.look = new AbortController());
    this.timer = setTimeout(() => look.abort(new Error('no answer')), LISTING_TIMEOUT);
    try {
      const listings = await Promise.allSettled(this.stations.map((station) => station.update(look.signal)));
      if (look !== this.look) return;
      // A slow download must not stop the feed, nor count as a failure.
      clearTimeout(this.timer);
      this.timer = setTimeout(this.poll, this.options.interval);
      const failures = listings.filter((listing) => listing.status === 'rejected');
      // One station's trouble does not hold up its neighbours.
      if (failures.length < listings.length) await this.updateSource();
      if (failures[0]) throw failures[0].reason;
      if (look !== this.look) return;
      this.failures = 0;
      const isLive = this.steps.some(({ time }) => Date.now() - time < QUIET_AFTER);
      this.wait(this.options.interval, { state: isLive ? 'live' : 'quiet' });
    } catch (error) {
      if (look === this.look) this.fail(asQvapError(error));
    }
  };

  /** Moves on to the newest time, unless the user is looking at an earlier one. */
  private async updateSource(): Promise<void> {
    const { source, volumes } = this.options;
    const before = source.getFrames();
    const earlier = before.slice(0, -1)[source.getFrame()];
    const lookedAt = this.steps.find(({ frame }) => frame === earlier);
    const times = loopTimes(this.stations).slice(-volumes);
    this.steps = times.map((time) => this.stepAt(time));
    const frames = this.steps.map(({ frame }) => frame);
    if (frames.length === before.length && frames.every((frame, index) => frame === before[index])) return;
    const kept = lookedAt ? times.findIndex((time) => time >= lookedAt.time) : -1;
    await source.setFrames(frames, kept < 0 ? frames.length - 1 : kept);
  }

  private stepAt(time: number): Step {
    const radars = this.stations.flatMap((station) => frameAt(station, time, QUIET_AFTER) ?? []);
    const urls = radars.flatMap((radar) => radar.urls);
    const known = this.steps.find((step) => `${step.urls}` === `${urls}` && !this.failed.has(step));
    return known ?? { time, urls, frame: radars.map((radar) => (radar.urls.length > 1 ? radar.urls : radar.urls[0])) };
  }

  /** A file that did not arrive is tried again; one that cannot be read is dropped. */
  private readonly onSourceError = ({ error }: { error: QvapError }): void => {
    const { code, file = '' } = error;
    const steps = this.steps.filter(({ urls }) => urls.some((url) => url.endsWith(`/${file}`)));
    if (steps.length === 0 && this.options.source.getRadars().length > 0) return;
    for (const step of steps.length > 0 ? steps : this.steps) this.failed.add(step);
    if (code !== 'network' && code !== 'worker') for (const station of this.stations) station.drop(file);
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
