// Anonymous requests to an S3 bucket.
import { messageOf, QvapError } from '../radar/errors.js';

export interface StoredObject {
  key: string;
  /** In bytes. This and `modified` are `NaN` where a mirror does not say. */
  size: number;
  /** When it reached the bucket, in ms since 1970 UTC. */
  modified: number;
}

/** What to list. Keys come in order of name. */
export interface Query {
  prefix: string;
  /** Only later keys are listed. */
  after?: string;
  /** Lists the folders within the prefix, and not the keys in them. */
  byFolder?: boolean;
}

/** An answer such as 429 or 503. */
export class Refusal extends Error {
  /** How long the server asked to be left alone, in ms, or 0. */
  readonly wait: number;

  constructor({ status, headers }: Response) {
    super(`the server answered ${status}`);
    const asked = headers.get('retry-after') ?? '';
    this.wait = Math.max(0, Number(asked) * 1000 || Date.parse(asked) - Date.now() || 0);
  }
}

/** A page holds up to 1,000 keys, and a radar's day a few pages at most. */
const MOST_PAGES = 100;

/** `bucket` is a URL without a slash at its end. A failure has the error behind it as its `cause`. */
export async function listBucket(
  bucket: string,
  { prefix, after, byFolder }: Query,
  signal?: AbortSignal,
): Promise<StoredObject[]> {
  const query = new URLSearchParams({ 'list-type': '2', prefix });
  if (after) query.set('start-after', after);
  if (byFolder) query.set('delimiter', '/');
  const objects: StoredObject[] = [];
  try {
    for (let page = 0; page < MOST_PAGES; page++) {
      const response = await fetch(`${bucket}/?${query}`, { signal, cache: 'no-store' });
      const xml = await response.text();
      if (!response.ok) throw new Refusal(response);
      if (!xml.includes('</ListBucketResult>')) throw new Error('the answer is not an S3 listing');
      for (const entry of xml.split(byFolder ? '<CommonPrefixes>' : '<Contents>').slice(1)) {
        const key = textOf(entry, byFolder ? 'Prefix' : 'Key') ?? '';
        const modified = Date.parse(textOf(entry, 'LastModified') ?? '');
        if (key.startsWith(prefix)) objects.push({ key, size: Number(textOf(entry, 'Size')), modified });
      }
      const token = textOf(xml, 'NextContinuationToken');
      if (!token) return objects;
      query.set('continuation-token', token);
    }
    throw new Error('its listing does not end');
  } catch (cause) {
    throw Object.assign(new QvapError('network', `the bucket could not be listed (${messageOf(cause)})`), { cause });
  }
}

function textOf(xml: string, tag: string): string | undefined {
  return new RegExp(`<${tag}>([^<]*)<`).exec(xml)?.[1].replaceAll('&amp;', '&');
}
