import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, type StoredObject } from '../../feeds/bucket.js';
import { messageOf, QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { askedWait } from './troubles.js';

/** A download fails after this many ms without a byte. */
const LONGEST_STALL = 20_000;
/** Files are held for the next volume and for neighbours, which need them within two cycles. */
const HELD = { time: 12 * 60_000, bytes: 384 * 2 ** 20 };
/** In ms. A single run has no next look, so it waits and asks again. */
const RETRY_WAITS = [500, 2000];
const LONGEST_RETRY_WAIT = 30_000;

/** Fetches a bucket's files, and holds recent ones if asked to. */
export class Downloads {
  private readonly held = new Map<string, { bytes: Promise<Uint8Array>; size: number; until: number }>();

  constructor(
    private readonly bucket: string,
    private readonly holds: boolean,
  ) {}

  has(file: StoredObject): boolean {
    return this.held.has(identityOf(file));
  }

  get(file: StoredObject): Promise<Uint8Array> {
    const known = this.held.get(identityOf(file));
    if (known) return known.bytes;
    const bytes = download(this.bucket, file);
    let total = file.size;
    for (const [identity, { size, until }] of this.held) {
      if (Date.now() > until) this.held.delete(identity);
      else total += size;
    }
    if (this.holds && total <= HELD.bytes) {
      this.held.set(identityOf(file), { bytes, size: file.size, until: Date.now() + HELD.time });
      bytes.catch(() => this.held.delete(identityOf(file)));
    }
    return bytes;
  }
}

/** Tries a request again after a failure of the network. */
export async function withRetries<Result>(request: () => Promise<Result>): Promise<Result> {
  for (const wait of RETRY_WAITS) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof QvapError && error.code === 'network') || askedWait(error) > LONGEST_RETRY_WAIT)
        throw error;
      await sleep(Math.max(wait, askedWait(error)));
    }
  }
  return request();
}

function identityOf({ key, size }: StoredObject): string {
  return `${key} ${size}`;
}

async function download(bucket: string, { key, size }: StoredObject): Promise<Uint8Array> {
  const stall = new AbortController();
  const timer = setTimeout(() => stall.abort(new Error('the download stalled')), LONGEST_STALL);
  try {
    const response = await fetch(`${bucket}/${key}`, { signal: stall.signal });
    if (!response.ok) throw new Refusal(response);
    const chunks: Uint8Array[] = [];
    let received = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      checkLimit('fileBytes', (received += chunk.length), key);
      chunks.push(chunk);
      timer.refresh();
    }
    if (received < size) throw new Error(`only ${received} of its ${size} bytes came`);
    return new Uint8Array(await new Blob(chunks as BlobPart[]).arrayBuffer());
  } catch (cause) {
    stall.abort();
    if (cause instanceof QvapError) throw cause;
    throw Object.assign(new QvapError('network', `could not be fetched (${messageOf(cause)})`, key), { cause });
  } finally {
    clearTimeout(timer);
  }
}
