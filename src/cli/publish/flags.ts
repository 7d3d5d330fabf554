import { Command, InvalidArgumentError, Option } from 'commander';
import { FEEDS } from '../../feeds/catalogue.js';
import { radarNamed } from '../../feeds/feed.js';
import type { Site } from '../../radar/volume.js';
import { integerFrom, jobsOption, numberFrom, parseLength, parsePlace } from '../options.js';
import { withRetrievalOptions, type Retrieval } from '../retrieval.js';
import type { Choice } from './choice.js';
import { COUNTRY } from './feed-input.js';

export interface PublishFlags extends Retrieval, Omit<Choice, 'within'> {
  output: string;
  feed?: { name: string; wanted: string[] }[];
  bucket?: { feed?: string; url: string }[];
  within?: number;
  watch?: boolean;
  keep?: number;
  /** Both are in seconds. */
  interval?: number;
  grace: number;
  credit?: string;
  reindex?: boolean;
  site?: Site;
  jobs: number;
  quiet?: boolean;
}

export const DEFAULTS = {
  /** Frames of each radar: about an hour. */
  keep: 12,
  /** Seconds between looks. */
  interval: { feed: 30, folder: 5 },
  /** Seconds. It covers a page's poll, the caches on the way, and a slow download. */
  grace: 600,
  /** Metres from the place of `--near`. */
  within: 300_000,
};

const FEED_NAMES = Object.keys(FEEDS).join(', ');

export function withPublishFlags(command: Command): Command {
  const { keep, interval, grace, within } = DEFAULTS;
  const seconds = numberFrom(0.05, 86_400);
  command
    .argument('[files...]', 'radar files, or folders of them')
    .requiredOption('-o, --output <folder>', 'the folder to publish into')
    .option('--feed <feed[:radars]>', `${FEED_NAMES}; as in nexrad:KTLX,KINX or europe:NO; may be repeated`, addFeed)
    .option('--radar <names>', 'only the radars of these names, with commas between them', addNames)
    .option('--near <lon,lat>', 'only the radars near this place', parsePlace)
    .option('--within <length>', `how near, such as 150km (default: ${within / 1000}km)`, parseLength)
    .option('--share <i/n>', 'only this share of the radars, such as 2/4 on the second of four machines', parseShare)
    .option('-w, --watch', 'go on for ever, publishing new volumes as they come')
    .option('--keep <count>', `frames of each radar (default: ${keep}; all, for files without --watch)`, integerFrom(1))
    .option('--interval <seconds>', `between looks (default: ${interval.feed}; ${interval.folder} for files)`, seconds)
    .option('--grace <seconds>', 'how long a frame stays once it has left the index', numberFrom(0, 1e7), grace)
    .option('--credit <text>', "whom the files' data come from, for the map's attribution")
    .option('--bucket <[feed=]url>', "a mirror in place of the feed's public bucket; may be repeated", addBucket)
    .addOption(new Option('--reindex', 'only list the radars that are in the folder').conflicts(['feed', 'watch']));
  return withRetrievalOptions(command).addOption(jobsOption()).option('-q, --quiet', 'log only warnings and errors');
}

function addNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  return [...earlier, ...names.filter(Boolean)];
}

function addFeed(text: string, earlier: PublishFlags['feed'] = []): PublishFlags['feed'] {
  const [word, ...rest] = text.split(':');
  const name = word.toLowerCase();
  if (!Object.hasOwn(FEEDS, name)) throw new InvalidArgumentError(`The feeds are ${FEED_NAMES}.`);
  const wanted = addNames(rest.join(':'));
  const stray = wanted.find((each) => !COUNTRY.test(each) && !radarNamed(FEEDS[name], each));
  // An empty list, as from an unset variable in a script, must not start the download of a whole network.
  if (stray === undefined && (rest.length === 0 || wanted.length > 0)) return [...earlier, { name, wanted }];
  const { example } = FEEDS[name].names;
  throw new InvalidArgumentError(`After the colon give radars, such as ${example}, or countries of two letters.`);
}

function addBucket(text: string, earlier: PublishFlags['bucket'] = []): PublishFlags['bucket'] {
  const [, feed, url] = /^(?:(\w+)=)?(https?:\/\/[^\s?#]+?)\/*$/i.exec(text) ?? [];
  if (URL.canParse(url) && (!feed || Object.hasOwn(FEEDS, feed))) return [...earlier, { feed, url }];
  throw new InvalidArgumentError('Give a URL that begins with http, after FEED= if there are several feeds.');
}

function parseShare(text: string): Choice['share'] {
  const [number, of] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (number >= 1 && number <= of) return { number, of };
  throw new InvalidArgumentError('Give a share from 1/N to N/N, such as 2/4.');
}
