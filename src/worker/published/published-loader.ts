// Follows one published folder. This part loads on demand.
import { MOST_INDEX_BYTES, openFrame, readIndex, type PublishedFrame } from '../../published/read.js';
import { QvapError } from '../../radar/errors.js';
import { ofRadar, type RadarWarning } from '../../radar/warnings.js';
import { BoundedCache } from '../bounded-cache.js';
import { asQvapError } from '../messages/errors.js';
import type { Download } from '../network/download.js';
import { queue } from '../network/queue.js';
import type { PublishedRequest, SceneSummary } from '../protocol.js';
import { boundsAround, boundsOf, summariseRadar, type Scene } from '../scene.js';
import { chooseFrames, newestOf, type Choice, type ChosenFrame, type ListedRadar } from './choose.js';
import { PublishedScene, type OpenedFrame } from './published-scene.js';

/** The files are small, so the time goes in round trips. */
const DOWNLOADS_AT_ONCE = 24;

let scenes = 0;

interface Listing {
  radars: ListedRadar[];
  text: string;
  changed?: number;
}

export class PublishedLoader {
  private readonly inTurn = queue(DOWNLOADS_AT_ONCE);
  private readonly frames = new BoundedCache<PublishedFrame>();
  /** Frames on their way, and those that have failed since the last poll. */
  private readonly opening = new Map<string, Promise<PublishedFrame | QvapError>>();
  /** Each radar keeps its index while the page lives, as others join and leave the folder. */
  private readonly indices = new Map<string, number>();
  private poll?: { number: number; listing: Promise<Listing> };
  private listing?: Listing;
  private last?: { key: string; scene: PublishedScene };

  constructor(
    readonly url: string,
    private readonly download: Download,
    private readonly onError: (error: QvapError) => void,
  ) {}

  /** Gives the very same scene as before while nothing in view has changed. `isAside` marks one that is not shown. */
  async load(request: PublishedRequest, isAside = false): Promise<Scene> {
    if (this.poll?.number !== request.poll) {
      this.opening.clear();
      if (this.last?.scene.hasGaps) this.last = undefined;
      this.poll = { number: request.poll, listing: this.readListing() };
    }
    const { radars, changed } = await this.poll.listing;
    const choice = chooseFrames(radars, request, { now: Date.now(), indexChanged: changed });
    const results = await Promise.all(choice.frames.map((chosen) => this.open(chosen, request.cacheSize)));

    const opened: OpenedFrame[] = [];
    const warnings = choice.silent.map(silenceWarning);
    results.forEach((frame, position) => {
      const chosen = choice.frames[position];
      if (frame instanceof QvapError) warnings.push(warningOf('radar-failed', chosen.radar, frame.message));
      else opened.push({ ...chosen, frame });
    });
    if (opened.length === 0 && results.length > 0) {
      throw new QvapError('network', 'none of the radars in view could be loaded', this.name());
    }

    const summary = summarise(opened, warnings, choice, radars);
    const key = JSON.stringify([summary, opened.map(({ entry, level }) => [entry.path, level])]);
    if (this.last?.key === key) return this.last.scene;
    const scene = new PublishedScene({ ...summary, id: `published ${scenes++}` }, opened, this.onError);
    if (!isAside) this.last = { key, scene };
    return scene;
  }

  private name(): string {
    return this.url.split(/[?#]/)[0].split('/').slice(-2).join('/');
  }

  /** When a later poll fails, the last index stands, and its data go on ageing. */
  private async readListing(): Promise<Listing> {
    const before = this.listing;
    try {
      const { bytes, name, modified } = await this.download(this.url, {
        name: this.name(),
        mostBytes: MOST_INDEX_BYTES,
      });
      const text = new TextDecoder().decode(bytes);
      if (text === before?.text) return before;
      const radars = readIndex(bytes, name).radars.map((radar): ListedRadar => {
        if (!this.indices.has(radar.id)) this.indices.set(radar.id, this.indices.size);
        return { ...radar, index: this.indices.get(radar.id) as number, bounds: boundsOf(radar.site, radar.range) };
      });
      radars.sort((a, b) => a.index - b.index);
      return (this.listing = { radars, text, changed: before ? Date.now() : modified });
    } catch (error) {
      if (!before) throw error;
      this.onError(asQvapError(error));
      return before;
    }
  }

  /** A frame that fails is reported once, and tried again after the next poll. */
  private async open({ entry }: ChosenFrame, cacheSize: number): Promise<PublishedFrame | QvapError> {
    const { path } = entry;
    let frame = this.frames.get(path) ?? this.opening.get(path);
    if (!frame) {
      frame = openFrame(entry, this.fetchFile).catch((cause: unknown) => {
        const error = asQvapError(cause);
        this.onError(error);
        return error;
      });
      this.opening.set(path, frame);
    }
    const result = await frame;
    if (result instanceof QvapError) return result;
    this.opening.delete(path);
    this.frames.set(path, result, result.bytes, cacheSize);
    return result;
  }

  private readonly fetchFile = async (path: string, mostBytes: number): Promise<Uint8Array> => {
    // By text, since a custom protocol's URL need not parse.
    const url = this.url.split(/[?#]/)[0].replace(/[^/]*$/, () => encodeURI(path));
    return (await this.inTurn(() => this.download(url, { name: path, isFixed: true, mostBytes }))).bytes;
  };
}

function summarise(
  opened: OpenedFrame[],
  warnings: RadarWarning[],
  { loop }: Choice,
  all: ListedRadar[],
): Omit<SceneSummary, 'id'> {
  const published = opened.flatMap(({ frame, radar }) =>
    frame.warnings.map((warning) => ofRadar(warning, radar.index, radar.site.name)),
  );
  const credits = new Map(opened.flatMap(({ radar: { credit } }) => (credit ? [[credit.text, credit]] : [])));
  return {
    method: opened.at(0)?.frame.method ?? 'qvap',
    radars: opened.map(({ frame, radar, stale }) => ({ ...summariseRadar(radar.index, frame), stale })),
    bounds: boundsAround(all.map(({ bounds }) => bounds)),
    warningDetails: [...warnings, ...published],
    draft: false,
    published: true,
    loop,
    credits: [...credits.values()],
  };
}

function silenceWarning(radar: ListedRadar): RadarWarning {
  const since = new Date(newestOf(radar)).toISOString().slice(0, 16).replace('T', ' ');
  return warningOf('radar-silent', radar, `it has had no new data since ${since} UTC`);
}

function warningOf(code: RadarWarning['code'], { index, site }: ListedRadar, reason: string): RadarWarning {
  return { code, message: `${site.name} is not shown: ${reason}`, radar: index, radarName: site.name };
}
