import { QvapError, messageOf } from '../../radar/errors.js';
import { LIMITS } from '../../radar/limits.js';
import type { PageNetwork, PreparedRequest, ResourceKind } from '../protocol.js';
import { hasCustomProtocol, nameOf } from './urls.js';

export interface DownloadOptions {
  signal?: AbortSignal;
  /** Names the file in errors. By default the last part of its path does. */
  name?: string;
  /** `'file'` by default. */
  kind?: ResourceKind;
  /** True for a file that never changes, so that the browser's cache may answer without asking the server. */
  isFixed?: boolean;
  mostBytes?: number;
  /** Gets each piece as it comes, with the bytes so far and those expected, which are 0 when unknown. */
  onChunk?: (chunk: Uint8Array, received: number, expected: number) => void;
  /** Gets the seconds since the last bytes, once a second. */
  onSilence?: (seconds: number) => void;
}

export interface Downloaded {
  name: string;
  bytes: Uint8Array;
  /** What a custom protocol may give for a tile, in place of bytes. */
  image?: ImageBitmap;
  /** The server's `Last-Modified`, in ms since 1970 UTC. */
  modified?: number;
}

/** Rejects with a `QvapError` that names the file, or with the signal's reason. */
export type Download = (url: string, options?: DownloadOptions) => Promise<Downloaded>;

/** Seconds without bytes after which a download is given up. */
const PATIENCE = 20;
/** A custom protocol reports no progress, so this is its time for a whole radar file. */
const PROTOCOL_PATIENCE = 120;
/** Seconds before each further try. A map has many tiles and can do without one. */
const PAUSES = { file: [0.5, 2], json: [0.5, 2], tile: [0.5] };
/** A server that asks for a longer pause than this many seconds is not tried again. */
const LONGEST_PAUSE = 10;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

/** A failure that another try may not meet. */
class PassingFailure {
  constructor(
    readonly error: QvapError,
    readonly pause = 0,
  ) {}
}

/** Downloads as the page says: through its `transformRequest` and its protocols. Tests shorten `second`, in ms. */
export function downloader(page: PageNetwork, second = 1000): Download {
  let tickets = 0;

  async function throughProtocol(request: PreparedRequest, job: Attempt): Promise<Downloaded> {
    const ticket = ++tickets;
    const data = await new Promise<Uint8Array | ImageBitmap>((resolve, reject) => {
      job.signal.addEventListener('abort', () => {
        page.cancelProtocol(ticket);
        reject(job.signal.reason);
      });
      page.loadProtocol(request, job.kind, ticket).then(resolve, reject);
    });
    if (!(data instanceof Uint8Array)) return { name: job.name, bytes: new Uint8Array(), image: data };
    checkSize(data.length, job);
    return { name: job.name, bytes: data };
  }

  async function attempt(url: string, options: Omit<Attempt, 'signal'> & DownloadOptions): Promise<Downloaded> {
    const { name, kind, signal } = options;
    const stop = new AbortController();
    let patience = PATIENCE;
    let silence = 0;
    // Counted in ticks, since the clock also runs while this thread is too busy to take bytes.
    const watch = setInterval(() => {
      silence++;
      options.onSilence?.(silence);
      if (silence >= patience) stop.abort(new DOMException(`stalled: no data for ${patience} s`, 'TimeoutError'));
    }, second);
    const job: Attempt = {
      ...options,
      signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
      onChunk(...progress) {
        silence = 0;
        options.onChunk?.(...progress);
      },
    };
    try {
      const request = await page.prepare(url, kind);
      job.signal.throwIfAborted();
      if (!hasCustomProtocol(request.url)) return await throughFetch(request, job);
      if (kind === 'file') patience = PROTOCOL_PATIENCE;
      return await throughProtocol(request, job);
    } catch (error) {
      signal?.throwIfAborted();
      if (stop.signal.aborted) {
        const cause: unknown = stop.signal.reason;
        throw Object.assign(new QvapError('network', messageOf(cause), name), { cause });
      }
      if (error instanceof PassingFailure) throw error;
      if (error instanceof QvapError) throw new QvapError(error.code, error.reason, name, error.status);
      const reason = `could not be fetched; check the connection and CORS (${messageOf(error)})`;
      throw new PassingFailure(new QvapError('network', reason, name));
    } finally {
      clearInterval(watch);
      stop.abort(); // Frees the connection of a body that was left unread.
    }
  }

  return async (url, { name = nameOf(url), kind = 'file', ...options } = {}) => {
    for (let tries = 0; ; tries++) {
      try {
        return await attempt(url, { ...options, name, kind });
      } catch (failure) {
        if (!(failure instanceof PassingFailure)) throw failure;
        const pause = Math.max(PAUSES[kind][tries] ?? Infinity, failure.pause);
        if (pause > LONGEST_PAUSE) throw failure.error;
        await new Promise((resume) => setTimeout(resume, pause * second));
      }
    }
  };
}

type Attempt = DownloadOptions & Required<Pick<DownloadOptions, 'name' | 'kind' | 'signal'>>;

async function throughFetch({ url, ...init }: PreparedRequest, job: Attempt): Promise<Downloaded> {
  const { name, signal } = job;
  // Without `no-cache`, a browser guesses how long a file stays fresh, and a polled URL goes stale.
  const response = await fetch(url, { ...init, cache: init.cache ?? (job.isFixed ? 'default' : 'no-cache'), signal });
  const { status, headers } = response;
  if (!response.ok) {
    const error = new QvapError('network', `the server answered ${status}`, name, status);
    throw PASSING_STATUSES.includes(status) ? new PassingFailure(error, secondsIn(headers.get('retry-after'))) : error;
  }
  const expected = Number(headers.get('content-length'));
  checkSize(expected, job);
  const chunks: Uint8Array[] = [];
  let received = 0;
  const reader = response.body?.getReader();
  for (let chunk; (chunk = (await reader?.read())?.value); chunks.push(chunk)) {
    checkSize((received += chunk.length), job);
    job.onChunk?.(chunk, received, expected);
  }
  const bytes = new Uint8Array(received);
  chunks.reduce((start, chunk) => (bytes.set(chunk, start), start + chunk.length), 0);
  return { name, bytes, modified: Date.parse(headers.get('last-modified') ?? '') || undefined };
}

function checkSize(bytes: number, { name, mostBytes = LIMITS.fileBytes.most }: Attempt): void {
  if (bytes <= mostBytes) return;
  throw new QvapError('over-limit', `over the limit on file size, which is ${mostBytes / 2 ** 20} MiB`, name);
}

/** `Retry-After` is either seconds or a date. */
function secondsIn(retryAfter: string | null): number {
  return Number(retryAfter) || (Date.parse(retryAfter ?? '') - Date.now()) / 1000 || 0;
}
