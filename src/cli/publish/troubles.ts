import { Refusal } from '../../feeds/bucket.js';
import { explain } from '../failure.js';
import { fail, say } from '../output/terminal.js';

/** In intervals between looks. */
const LONGEST_BACK_OFF = 8;
/** In ms: the most that a server's Retry-After is granted. */
const LONGEST_WAIT = 15 * 60_000;

/** What has gone wrong lately, by subject: a radar, a feed or the folder. Each subject backs off on its own. */
export class Troubles {
  private readonly open = new Map<string, { message: string; failures: number; until: number }>();

  constructor(
    private readonly isWatching: boolean,
    private readonly interval: number,
  ) {}

  /** A failure that another try would not cure. It makes a single run exit with 1. */
  readonly report = (error: unknown): void => (this.isWatching ? say : fail)(explain(error));

  /** A failure that may pass. It is logged unless it repeats the subject's last one. */
  note(subject: string, error: unknown, name?: string): void {
    const message = name ? `${name}: ${explain(error)}` : explain(error);
    const { failures = 0, message: last } = this.open.get(subject) ?? {};
    const backOff = (Math.min(LONGEST_BACK_OFF, 2 ** failures) - 1) * this.interval;
    this.open.set(subject, {
      message,
      failures: failures + 1,
      until: Date.now() + Math.max(backOff, askedWait(error)),
    });
    if (message !== last) this.report(this.isWatching ? `${message}; will try again` : message);
  }

  clear(subject: string): void {
    this.open.delete(subject);
  }

  isResting(subject: string): boolean {
    return Date.now() < (this.open.get(subject)?.until ?? 0);
  }
}

/** How long the server behind a failure asked to be left alone, in ms. */
export function askedWait(error: unknown): number {
  const cause = error instanceof Error ? error.cause : undefined;
  return cause instanceof Refusal ? Math.min(LONGEST_WAIT, cause.wait) : 0;
}
