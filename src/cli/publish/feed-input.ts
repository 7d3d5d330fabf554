// The chosen radars of one feed. Each is listed on its own, so that one radar's trouble holds up no other.
import { listBucket } from '../../feeds/bucket.js';
import type { CataloguedFeed, FeedRadar } from '../../feeds/catalogue.js';
import { radarNamed, stampOf } from '../../feeds/feed.js';
import { DAY, listFiles, MINUTE, volumesOf, type FeedFile, type FeedVolume } from '../../feeds/volumes.js';
import { hasPosition } from '../../formats/volume/group.js';
import { QvapError } from '../../radar/errors.js';
import type { InputFile } from '../input/sources.js';
import type { Retrieval, SourceWithNeighbour } from '../retrieval.js';
import type { Threads } from '../threads/threads.js';
import { isInShare, isNamed, isNear, type Choice } from './choice.js';
import { Downloads, withRetries } from './downloads.js';
import type { PublishedFolder } from './folder.js';
import { seemsWhole, tagOf, type Input, type Offer, type Place, type RadarOffers } from './offer.js';
import type { Troubles } from './troubles.js';

export interface FeedOptions {
  name: string;
  feed: CataloguedFeed;
  /** Names of radars and codes of countries. Without any, every radar is taken. */
  wanted: string[];
  folder: PublishedFolder;
  threads: Threads;
  troubles: Troubles;
  choice: Choice;
  retrieval: Retrieval;
  /** Between looks, in ms. */
  interval: number;
  isWatching: boolean;
  /** How many volumes the first look should reach back for. */
  backlog: number;
  /** The radars that some feed has taken, since two may carry the same one. */
  claims: Set<string>;
}

interface FollowedRadar extends FeedRadar {
  isBusy?: boolean;
  wasListed?: boolean;
  /** The tag of its newest volume, and when that was first seen. */
  newest?: { tag?: string; since: number };
}

const LISTING_TIMEOUT = MINUTE / 2;
/** Each look lists this far back, and so finds files that came late. */
const LOOK_BACK = 30 * MINUTE;
/** No radar takes longer over a volume. Listings start on its multiples, and so never within a cycle. */
const LONGEST_CYCLE = 15 * MINUTE;
const SEARCH_INTERVAL = 15 * MINUTE;
/** Radars' listings start this many ms apart, so that a large network does not come as one burst. */
const STAGGER = 10;

export const COUNTRY = /^[a-z]{2}$/i;

export class FeedInput implements Input {
  private readonly radars = new Map<string, FollowedRadar>();
  private readonly downloads: Downloads;
  private nextSearch = 0;

  constructor(private readonly options: FeedOptions) {
    const { feed, retrieval } = options;
    this.downloads = new Downloads(feed.bucket, !feed.hasKnownSign || retrieval.method === 'analysis');
  }

  async look(take: (radar: RadarOffers) => Promise<void>): Promise<void> {
    const { troubles } = this.options;
    await this.findRadars();
    const looks = [...this.radars.values()].map(async (radar, position) => {
      const subject = `listing ${radar.name}`;
      if (radar.isBusy || troubles.isResting(subject)) return;
      radar.isBusy = true;
      try {
        await new Promise((resolve) => setTimeout(resolve, position * STAGGER));
        const offers = await this.offersOf(radar);
        troubles.clear(subject);
        if (offers) await take(offers);
      } catch (error) {
        troubles.note(subject, error, radar.name);
      }
      radar.isBusy = false;
    });
    await Promise.all(looks);
  }

  /** Radars come and go, so the search is repeated now and then. Yesterday counts too, for the minutes after midnight. */
  private async findRadars(): Promise<void> {
    const { name: feedName, feed, wanted, troubles } = this.options;
    if (Date.now() < this.nextSearch || troubles.isResting(feedName)) return;
    this.nextSearch = Date.now() + SEARCH_INTERVAL;
    const countries = wanted.filter((word) => COUNTRY.test(word)).map((word) => word.toUpperCase());
    const names = wanted.flatMap((word) => radarNamed(feed, word) ?? []);
    const needsSearch = wanted.length === 0 || countries.length > 0;
    const foldersIn = async (prefix: string): Promise<string[]> => {
      if (!needsSearch) return [];
      const folders = await this.request((signal) => listBucket(feed.bucket, { prefix, byFolder: true }, signal));
      return folders.map(({ key }) => key.slice(prefix.length, -1));
    };
    const isWanted = ({ name, country = '' }: FeedRadar): boolean =>
      feed.names.pattern.test(name) && (wanted.length === 0 || names.includes(name) || countries.includes(country));
    try {
      for (const day of [Date.now(), Date.now() - DAY]) {
        const found = (await feed.radars(stampOf(day), foldersIn)).filter(isWanted);
        found.forEach((radar) => this.add(radar));
      }
      troubles.clear(feedName);
    } catch (error) {
      this.nextSearch = 0;
      troubles.note(feedName, error, feedName);
    }
    names.forEach((name) => this.add({ name }));
  }

  private add(radar: FeedRadar): void {
    const { choice, claims } = this.options;
    const id = radar.name.toLowerCase();
    if (claims.has(id) || !isNamed(choice, id) || !isInShare(choice, id)) return;
    claims.add(id);
    if (!radar.position || isNear(choice, radar.position)) this.radars.set(id, radar);
  }

  private async offersOf(radar: FollowedRadar): Promise<RadarOffers | undefined> {
    const { feed, choice, retrieval, interval, backlog } = this.options;
    const id = radar.name.toLowerCase();
    const volumes = await this.volumesSince(radar.name, LOOK_BACK + (radar.wasListed ? 0 : backlog * LONGEST_CYCLE));
    if (volumes.length > 0 && (choice.near || retrieval.method === 'analysis')) {
      radar.position ??= await this.positionOf(id, volumes[volumes.length - 1]);
    }
    radar.wasListed = true;
    if (radar.position && !isNear(choice, radar.position)) return void this.radars.delete(id);
    if (choice.near && !radar.position) return undefined;

    const tags = volumes.map(({ files }) => tagOf(files.map(({ key, size }) => [key, size]).sort(), retrieval));
    if (radar.newest?.tag !== tags.at(-1)) radar.newest = { tag: tags.at(-1), since: Date.now() };
    const contents = volumes.map(({ files }) => ({
      parts: files.length,
      changed: Math.min(radar.newest?.since ?? 0, Math.max(...files.map(({ modified }) => modified)) || Infinity),
    }));
    const offers = volumes.map((volume, index): Offer => ({
      time: volume.time,
      end: Math.max(...volume.files.map(({ time }) => time)),
      tag: tags[index],
      isReady: seemsWhole(contents, index, interval),
      load: () => this.load(volume, volumes[index - 1]),
    }));
    return { id, name: radar.name, position: radar.position, credit: feed.credit, isRemote: true, volumes: offers };
  }

  private async volumesSince(radar: string, span: number): Promise<FeedVolume[]> {
    const { feed, retrieval } = this.options;
    const files: FeedFile[] = [];
    const start = Math.floor((Date.now() - span) / LONGEST_CYCLE) * LONGEST_CYCLE;
    // A little earlier, for the reflectivity of the first volume.
    for (let from = start - LONGEST_CYCLE / 3; from <= Date.now(); from += DAY - (from % DAY)) {
      files.push(...(await this.request((signal) => listFiles(feed, radar, from, signal))));
    }
    return volumesOf(files, retrieval.maxElevation).filter(({ time }) => time >= start);
  }

  /** From the published folder if the radar is in it, and else from one of its files. */
  private async positionOf(id: string, { files: [file] }: FeedVolume): Promise<Place | undefined> {
    const { folder, threads, choice } = this.options;
    const published = (await folder.radars()).find((radar) => radar.id === id);
    if (published) return published;
    const { items, failures } = await threads.result('label', await this.fetched(file));
    if (items[0] && hasPosition(items[0].site)) return items[0].site;
    if (!choice.near) return undefined;
    throw new QvapError('site-needed', failures[0] ?? `${file.key} does not say where the radar is`);
  }

  /** The volume before it shows the velocity's sign, but is not worth a download of its own. */
  private async load(volume: FeedVolume, before?: FeedVolume): Promise<SourceWithNeighbour> {
    const filesOf = ({ files }: FeedVolume): Promise<InputFile[]> =>
      Promise.all(files.map((file) => this.fetched(file)));
    const isAtHand = !this.options.feed.hasKnownSign && before?.files.every((file) => this.downloads.has(file));
    const earlier = before && isAtHand ? await filesOf(before).catch(() => undefined) : undefined;
    return { files: await filesOf(volume), neighbour: earlier && { files: earlier }, checksSign: true };
  }

  private async fetched(file: FeedFile): Promise<InputFile> {
    return { path: file.key, piped: await this.request(() => this.downloads.get(file)) };
  }

  private request<Result>(send: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const once = (): Promise<Result> => send(AbortSignal.timeout(LISTING_TIMEOUT));
    return this.options.isWatching ? once() : withRetries(once);
  }
}
