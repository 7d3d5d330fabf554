// Radar files on disk, and folders that a radar may still be writing into.
import { stat } from 'node:fs/promises';
import { hasPosition, isSameSite } from '../../formats/volume/group.js';
import type { Credit } from '../../published/format.js';
import type { Site } from '../../radar/volume.js';
import { explain } from '../failure.js';
import { listFiles } from '../input/inputs.js';
import { byRadar, labelFiles, planLabelled, withNeighbours, type Labelled, type Planned } from '../input/plan.js';
import { checkRadarNames, type Retrieval } from '../retrieval.js';
import type { Threads } from '../threads/threads.js';
import { isInShare, isNamed, isNear, type Choice } from './choice.js';
import type { PublishedFolder } from './folder.js';
import { seemsWhole, tagOf, type Input, type Offer, type RadarOffers } from './offer.js';
import type { Troubles } from './troubles.js';

interface FileOptions {
  paths: string[];
  folder: PublishedFolder;
  threads: Threads;
  troubles: Troubles;
  choice: Choice;
  retrieval: Retrieval;
  site?: Site;
  credit?: Credit;
  /** Between looks, in ms. It is absent for a single run, which takes the files as they are. */
  interval?: number;
}

interface KnownFile {
  size: number;
  modified: number;
  /** Absent while it may still be growing. */
  labels?: Labelled[];
}

export class FileInput implements Input {
  private files = new Map<string, KnownFile>();
  private planned: Planned[] = [];
  private problems = new Set<string>();
  private isBusy = false;

  constructor(private readonly options: FileOptions) {}

  async look(take: (radar: RadarOffers) => Promise<void>): Promise<void> {
    const { paths, folder, threads, troubles, site, retrieval, interval } = this.options;
    if (this.isBusy) return;
    this.isBusy = true;
    const [told, problems] = [this.problems, new Set<string>()];
    const onError = (error: unknown): void => {
      if (!told.has(explain(error))) troubles.report(error);
      problems.add(explain(error));
    };
    this.problems = problems;
    try {
      if (await this.labelChanges(await listFiles(paths, onError, folder.path))) {
        const labels = [...this.files.values()].flatMap((file) => file.labels ?? []);
        const planned = withNeighbours(await planLabelled(labels, { site, threads, onError }));
        if (interval === undefined) checkRadarNames(retrieval, planned);
        this.planned = planned;
      }
      const published = await folder.radars();
      for (const volumes of byRadar(this.planned)) {
        const radar = this.offersOf(volumes, published);
        if (radar) await take(radar);
      }
    } catch (error) {
      onError(error);
    }
    this.isBusy = false;
  }

  /** Labels each new or changed file once it has stopped growing, and gives whether the volumes may have changed. */
  private async labelChanges(paths: string[]): Promise<boolean> {
    const { threads, troubles, interval } = this.options;
    const [before, now] = [this.files, new Map<string, KnownFile>()];
    const settled: string[] = [];
    for (const path of paths) {
      const { size = 0, mtimeMs: modified = 0 } = (await stat(path).catch(() => undefined)) ?? {};
      const known = before.get(path);
      const isSame = known?.size === size && known.modified === modified;
      const file = isSame ? known : { size, modified };
      now.set(path, file);
      if (file.labels || !(interval === undefined || isSame || Date.now() - modified > interval)) continue;
      file.labels = [];
      settled.push(path);
    }
    for (const label of await labelFiles(settled, { threads, onError: troubles.report })) {
      now.get(label.path)?.labels?.push(label);
    }
    this.files = now;
    return settled.length > 0 || [...before].some(([path, file]) => file.labels && now.get(path) !== file);
  }

  private offersOf(volumes: Planned[], published: (Site & { id: string })[]): RadarOffers | undefined {
    const { choice, credit, interval, retrieval, site: given } = this.options;
    const { name, site = volumes[0].stated } = volumes[0];
    const position = hasPosition(site) ? site : undefined;
    const id = published.find((radar) => isSameSite(radar, site))?.id ?? folderName(name, site);
    if (!isNamed(choice, name, id) || !isInShare(choice, id) || (position && !isNear(choice, position)))
      return undefined;

    const contents = volumes.map((volume) => this.contentsOf(volume));
    const offers = volumes.map((volume, index): Offer => ({
      time: volume.time,
      end: Math.max(volume.time, ...contents[index].times),
      tag: tagOf(contents[index].times, contents[index].sizes, retrieval, given, credit),
      isReady: interval === undefined || seemsWhole(contents, index, interval),
      load: async () => volume,
    }));
    return { id, name, position, credit, isRemote: false, volumes: offers };
  }

  /** Paths are left out, so that files may be moved or renamed without being published again. */
  private contentsOf({ files }: Planned): { times: number[]; sizes: number[]; parts: number; changed: number } {
    const known = files.map(({ path, member }) => ({ member, size: 0, modified: 0, ...this.files.get(path) }));
    const labels = known.flatMap(({ labels = [], member }) => labels.filter((label) => label.member === member));
    const times = labels.flatMap(({ scans }) => scans.map(({ time }) => time)).sort((a, b) => a - b);
    const sizes = known.map(({ size }) => size).sort((a, b) => a - b);
    return { times, sizes, parts: files.length, changed: Math.max(...known.map(({ modified }) => modified)) };
  }
}

/** Such as creu-del-vent-4160n-140e. The position tells apart radars of one name, on any machine. */
function folderName(name: string, { longitude = 0, latitude = 0 }: Partial<Site>): string {
  const letters = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = letters.slice(0, 40).match(/[a-z\d]+/g) ?? ['radar'];
  const angle = (value: number, sides: string): string => Math.round(100 * Math.abs(value)) + sides[value < 0 ? 1 : 0];
  return [...words, angle(latitude, 'ns'), angle(longitude, 'ew')].join('-');
}
