// The published folder is the command's only state. Frames on disk are the truth, each radar's record follows from its
// frames, and the index follows from the records. So a run may die between any two steps, and several may share a folder.
import { mkdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FORMAT, FRAME_NAME, frameTime, INDEX_FILE, VERSION, type StoredIndexEntry } from '../../published/format.js';
import { checkedEntry, newestOf } from '../../published/index-file.js';
import { Untrusted } from '../../published/untrusted.js';
import { QvapError } from '../../radar/errors.js';
import { fileError } from '../failure.js';
import { writeText } from '../output/output.js';
import { isAbsence, namesIn, readFrame, removeAbandoned, removeFrame, writeFrame } from './frame-files.js';

/** A radar's entry in the index, with the frames that have left it and when they did, in ms since 1970 UTC. */
interface RadarRecord {
  radar: StoredIndexEntry;
  retired: { name: string; since: number }[];
}

export interface NewFrame {
  name: string;
  /** It replaces the frames from its own time up to this one, which held the same volume with fewer sweeps. */
  end: number;
  live: boolean;
}

export interface Retention {
  /** How many frames of each radar the index lists. */
  keep: number;
  /** How long a frame stays on disk once it has left the index, in ms. */
  grace: number;
}

const RECORD_FILE = 'radar.json';
/** Another publisher that overwrites our index checks it again as we do, so giving up loses nothing. */
const MOST_INDEX_WRITES = 5;

export class PublishedFolder {
  private readonly entries = new Map<string, { stamp: string; entry?: StoredIndexEntry }>();
  private readonly turns = new Map<string, Promise<unknown>>();
  private nextIndexing?: Promise<void>;

  constructor(
    readonly path: string,
    private readonly retention: Retention,
  ) {}

  /** Makes the folder, and refuses one whose index is somebody else's. */
  async open(): Promise<void> {
    await mkdir(this.path, { recursive: true }).catch((error: unknown) => {
      throw new QvapError('invalid-input', `cannot be made a folder: ${fileError(error, this.path).reason}`, this.path);
    });
    await readOwn(join(this.path, INDEX_FILE), () => undefined);
  }

  /** The entry of every radar in the folder, whoever published it. */
  async radars(): Promise<StoredIndexEntry[]> {
    const entries = await Promise.all((await namesIn(this.path)).map((id) => this.entryOf(id)));
    return entries.filter((entry) => entry !== undefined);
  }

  async add(id: string, frame: NewFrame, files: Map<string, Uint8Array>): Promise<void> {
    await this.inTurn(id, async () => {
      await writeFrame(join(this.path, id, frame.name), files);
      await this.updateRecord(id, frame);
    });
    await this.updateIndex();
  }

  /** Takes in a radar's unlisted frames, removes those whose grace has passed, and gives the names of the listed ones. */
  tidy(id: string): Promise<string[]> {
    return this.inTurn(id, () => this.updateRecord(id));
  }

  /** Calls that come while it is at work share one further pass. */
  updateIndex(): Promise<void> {
    return (this.nextIndexing ??= this.inTurn(INDEX_FILE, async () => {
      this.nextIndexing = undefined;
      await removeAbandoned(this.path, await namesIn(this.path));
      // Another publisher may have changed a record since we read it, so the index is right only when a write changes nothing.
      for (let write = 0; write < MOST_INDEX_WRITES; write++) {
        if (!(await replaceOwn(join(this.path, INDEX_FILE), { radars: await this.radars() }))) return;
      }
    }));
  }

  private async updateRecord(id: string, added?: NewFrame): Promise<string[]> {
    const folder = join(this.path, id);
    const record = await readOwn(join(folder, RECORD_FILE), checkedRecord);
    const names = await namesIn(folder);
    // Removal comes first, since it may be what makes room on a full disk.
    await removeAbandoned(folder, names);
    const gone = (record?.retired ?? []).filter(({ name }) => names.includes(name) && name !== added?.name);
    const retired = gone.filter(({ since }) => Date.now() - since < this.retention.grace);
    for (const frame of gone) if (!retired.includes(frame)) await removeFrame(join(folder, frame.name));

    const listed = record?.radar.frames.filter((name) => names.includes(name)) ?? [];
    const known = new Set([...listed, ...gone.map(({ name }) => name), added?.name]);
    const found: NewFrame[] = [];
    for (const name of names.filter((each) => FRAME_NAME.test(each) && !known.has(each))) {
      if (await readFrame(join(folder, name))) found.push({ name, end: frameTime(name), live: false });
    }
    const arrivals = added ? [...found, added] : found;
    const frames = arrivals.reduce(withFrame, listed).slice(-this.retention.keep);
    const newest = frames.at(-1);
    if (!newest) return [];
    const left = new Set([...listed, ...arrivals.map(({ name }) => name)].filter((name) => !frames.includes(name)));
    retired.push(...[...left].map((name) => ({ name, since: Date.now() })));

    const about =
      newest === record?.radar.frames.at(-1) ? record.radar : (await readFrame(join(folder, newest)))?.radar;
    if (!about) throw new QvapError('damaged-file', 'damaged: remove this frame', join(folder, newest));
    const live = (newest === added?.name ? added.live : record?.radar.live) || undefined;
    const { name, longitude, latitude, altitude, range, simulated, credit } = about;
    const site = { name, longitude, latitude, altitude };
    const radar = { id, ...site, range, simulated, credit, live, newest: newestOf(frames), frames };
    await replaceOwn(join(folder, RECORD_FILE), { radar, retired });
    return frames;
  }

  /** Reads a record again only once it has been replaced. A damaged one waits for its own publisher to mend it. */
  private async entryOf(id: string): Promise<StoredIndexEntry | undefined> {
    const path = join(this.path, id, RECORD_FILE);
    const found = await stat(path).catch(() => undefined);
    if (!found) return undefined;
    const stamp = [found.ino, found.size, found.mtimeMs].join();
    if (this.entries.get(id)?.stamp !== stamp) {
      const record = await readOwn(path, checkedRecord).catch(() => undefined);
      if (record?.radar.id !== id) return undefined;
      this.entries.set(id, { stamp, entry: record.radar });
    }
    return this.entries.get(id)?.entry;
  }

  private inTurn<Result>(subject: string, work: () => Promise<Result>): Promise<Result> {
    const result = (this.turns.get(subject) ?? Promise.resolve()).then(work, work);
    this.turns.set(subject, result);
    return result;
  }
}

function withFrame(frames: string[], { name, end }: NewFrame): string[] {
  const isReplaced = (time: number): boolean => time >= frameTime(name) && time <= end;
  return [...frames.filter((other) => !isReplaced(frameTime(other))), name].sort();
}

function checkedRecord(record: Untrusted): RadarRecord {
  const retired = record.at('retired').list(0, Infinity);
  return {
    radar: checkedEntry(record.at('radar')),
    retired: retired.map((frame) => ({ name: frame.at('name').name(), since: frame.at('since').number(0, 1e14) })),
  };
}

/** Gives `undefined` for a file that is absent or damaged, and throws for one that is not ours to replace. */
async function readOwn<Value>(
  path: string,
  check: (root: Untrusted, text: string) => Value,
): Promise<Value | undefined> {
  try {
    const bytes = await readFile(path);
    return check(Untrusted.parse(bytes, path), bytes.toString());
  } catch (error) {
    if (isAbsence(error) || (error instanceof QvapError && error.code === 'damaged-file')) return undefined;
    if (!(error instanceof QvapError && error.code === 'unknown-format')) throw fileError(error, path);
    throw new QvapError('invalid-input', 'another program wrote it; choose a folder of its own for the winds', path);
  }
}

/** Gives whether the file had to be written. */
async function replaceOwn(path: string, members: object): Promise<boolean> {
  const text = `${JSON.stringify({ format: FORMAT, version: VERSION, ...members })}\n`;
  if (await readOwn(path, (_, old) => old === text)) return false;
  await writeText(path, text);
  return true;
}
