import { LiveFeed, type FeedOptions } from './live-feed.js';

/** The options of a `NexradFeed`. */
export interface NexradFeedOptions extends FeedOptions {
  /** Four letters, such as KTLX. */
  station: string;
}

/**
 * A `LiveFeed` of one station's NEXRAD Level II volumes.
 *
 * @example
 * new NexradFeed({ source, station: 'KTLX' }).start();
 */
export class NexradFeed extends LiveFeed {
  constructor(options: NexradFeedOptions) {
    super({ ...options, feed: 'nexrad' });
  }
}
