import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { FEEDS } from '../../feeds/catalogue.js';
import { radarNamed } from '../../feeds/feed.js';
import { QvapError } from '../../radar/errors.js';
import { say } from '../output/terminal.js';
import { retrievalOf } from '../retrieval.js';
import { Threads } from '../threads/threads.js';
import { FeedInput } from './feed-input.js';
import { FileInput } from './file-input.js';
import { DEFAULTS, withPublishFlags, type PublishFlags } from './flags.js';
import { PublishedFolder } from './folder.js';
import type { Input, RadarOffers } from './offer.js';
import { Publisher } from './publisher.js';
import { Troubles } from './troubles.js';

/** What the inputs and the publisher have in common. */
interface Run {
  folder: PublishedFolder;
  threads: Threads;
  troubles: Troubles;
  /** Between looks, in ms. */
  interval: number;
  isWatching: boolean;
}

/** Work waits up to this many ms for the first look, so that the first analyses have their neighbours too. */
const FIRST_LOOK = 5000;

export function publishCommand(): Command {
  const command = new Command('publish').description('write winds as static files for a map, once or as radars scan');
  return withPublishFlags(command).action(publish);
}

async function publish(paths: string[], flags: PublishFlags): Promise<void> {
  checkFlags(paths, flags);
  const isWatching = flags.watch === true;
  const keep = flags.keep ?? (isWatching || flags.feed ? DEFAULTS.keep : Infinity);
  const interval = 1000 * (flags.interval ?? DEFAULTS.interval[flags.feed ? 'feed' : 'folder']);
  const folder = new PublishedFolder(flags.output, { keep, grace: 1000 * flags.grace });
  const run = {
    folder,
    interval,
    isWatching,
    threads: new Threads(flags.jobs),
    troubles: new Troubles(isWatching, interval),
  };
  if (flags.terrain !== undefined) await run.threads.result('checkTerrain', flags.terrain);
  await folder.open();
  if (flags.reindex) return folder.updateIndex();

  const feedBacklog = isWatching ? 1 : (flags.keep ?? 1);
  const settings = {
    retrieval: retrievalOf(flags),
    jobs: flags.jobs,
    keep,
    feedBacklog,
    isQuiet: flags.quiet === true,
  };
  const publisher = new Publisher({ ...run, ...settings });
  const inputs = inputsOf(paths, flags, run, feedBacklog);
  if (isWatching) return watch(inputs, publisher, run);

  await Promise.all(inputs.map((input) => input.look((radar) => publisher.take(radar))));
  await publisher.finish();
  const isEmpty = (await folder.radars()).length === 0;
  if (!isEmpty) await folder.updateIndex();
  if (process.exitCode) return;
  if (publisher.counts.radars === 0 && !flags.share) refuse('no radar was found that fits the choice');
  if (isEmpty && !flags.share) refuse('no volume was found to publish');
  if (publisher.counts.frames === 0 && !flags.quiet) say('nothing new to publish');
}

function checkFlags(paths: string[], { feed = [], bucket = [], ...flags }: PublishFlags): void {
  if (flags.reindex && paths.length > 0) refuse('--reindex takes no files');
  if (!flags.reindex && paths.length + feed.length === 0) refuse('give radar files, folders of them, or --feed');
  if (flags.within !== undefined && !flags.near) refuse('--within needs --near');
  if (flags.site && paths.length === 0) refuse('--site places a radar file, and none was given');
  if (flags.credit && paths.length === 0) refuse('--credit is for files; a feed brings its own');
  const names = new Set(feed.map(({ name }) => name));
  for (const mirror of bucket) {
    if (mirror.feed ? !names.has(mirror.feed) : names.size !== 1)
      refuse('--bucket needs its --feed; with several, write FEED=URL');
  }
}

function inputsOf(paths: string[], flags: PublishFlags, run: Run, backlog: number): Input[] {
  const { radar, near, within = DEFAULTS.within, share, site } = flags;
  const common = { ...run, choice: { radar, near, within, share }, retrieval: retrievalOf(flags) };
  const claims = new Set<string>();
  const inputs = (flags.feed ?? []).flatMap(({ name, wanted: named }): Input[] => {
    const bucket = flags.bucket?.findLast((mirror) => (mirror.feed ?? name) === name)?.url ?? FEEDS[name].bucket;
    const feed = { ...FEEDS[name], bucket };
    const wanted = named.length > 0 ? named : (radar ?? []).filter((each) => radarNamed(feed, each));
    return radar && wanted.length === 0 ? [] : [new FeedInput({ ...common, name, feed, wanted, backlog, claims })];
  });
  const credit = flags.credit ? { text: flags.credit } : undefined;
  const interval = run.isWatching ? run.interval : undefined;
  return paths.length > 0 ? [...inputs, new FileInput({ ...common, paths, site, credit, interval })] : inputs;
}

/** Never waits for a look to end, so that a stalled one holds up nothing else. */
async function watch(inputs: Input[], publisher: Publisher, { folder, troubles, interval }: Run): Promise<never> {
  let hasBegun = false;
  const take = async (radar: RadarOffers): Promise<void> => {
    await publisher.take(radar);
    if (hasBegun) publisher.work();
  };
  for (let round = 0; ; round++) {
    const looked = Promise.all(inputs.map((input) => input.look(take)));
    if (round === 0) {
      void looked.then(() => publisher.counts.radars > 0 || say('no radar has been found yet; waiting'));
      void Promise.race([looked, sleep(FIRST_LOOK)]).then(() => {
        hasBegun = true;
        publisher.work();
      });
    }
    await folder.updateIndex().then(
      () => troubles.clear('the index'),
      (error: unknown) => troubles.note('the index', error),
    );
    await sleep(interval);
  }
}

function refuse(reason: string): never {
  throw new QvapError('invalid-input', reason);
}
