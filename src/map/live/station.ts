import type { Feed } from '../../feeds/feed.js';
import { DAY, listFiles, volumesOf, type FeedFile } from '../../feeds/volumes.js';

/** A volume in the bucket. Its velocity comes first among its files. */
export interface LiveVolume {
  time: number;
  urls: string[];
}

/** The newest volumes of one radar of a feed. */
export class Station {
  /** Oldest first, without those that could not be read. */
  frames: LiveVolume[] = [];
  private files: FeedFile[] = [];
  private count = 0;
  private readonly unreadable = new Set<string>();

  constructor(
    private readonly feed: Feed,
    private readonly name: string,
    private readonly most: number,
  ) {}

  /** Yesterday counts until today has enough, so a volume that arrives after midnight is not missed. */
  async update(signal: AbortSignal): Promise<void> {
    const { feed, name, most } = this;
    const since = this.count === most ? this.files[0].time : 0;
    const found = new Map(this.files.map((file) => [file.key, file]));
    const today = Math.floor(Date.now() / DAY) * DAY;
    let volumes = volumesOf([]);
    for (const day of [today, today - DAY]) {
      for (const file of await listFiles(feed, name, Math.max(day, since), signal)) found.set(file.key, file);
      volumes = volumesOf([...found.values()]).slice(-most);
      if (volumes.length === most && volumes[0].time >= today) break;
    }
    signal.throwIfAborted();
    this.count = volumes.length;
    this.files = volumes.flatMap(({ files }) => files);
    this.frames = volumes.flatMap(({ time, files }) => {
      const urls = files.filter(({ key }) => !this.unreadable.has(key)).map(({ key }) => `${feed.bucket}/${key}`);
      return this.unreadable.has(files[0].key) ? [] : [{ time, urls }];
    });
  }

  /** Leaves the file of this name out of the frames from the next update on, if it is one of ours. */
  drop(file: string): void {
    for (const { key } of this.files) if (`/${key}`.endsWith(`/${file}`)) this.unreadable.add(key);
  }
}
