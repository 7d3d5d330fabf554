// Listings of an S3 bucket of NEXRAD Level II volumes, whose keys are YYYY/MM/DD/STATION/STATIONYYYYMMDD_HHMMSS_V06.
import { messageOf, QvapError } from '../../radar/errors.js';

export interface ListedVolume {
  key: string;
  /** Start, in ms since 1970 UTC. */
  time: number;
}

export interface Listing {
  /** Without a slash at its end. */
  bucket: string;
  station: string;
  /** Only later keys are listed. */
  after?: string;
  signal: AbortSignal;
}

/** Beside the volumes lie model data (`_MDM`) and hourly archives (`.tar`). */
const VOLUME_KEY = /^[\d/]+\w{4}\/\w{4}(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)(_V\d\d)?(\.gz)?$/;
/** A page holds up to 1,000 keys, and a day a few hundred. */
const MOST_PAGES = 100;

/** A station's volumes of the UTC day that `time` lies in. */
export async function listDay(time: number, { bucket, station, after, signal }: Listing): Promise<ListedVolume[]> {
  const prefix = `${new Date(time).toISOString().slice(0, 10).replaceAll('-', '/')}/${station}/`;
  const query = new URLSearchParams({ 'list-type': '2', prefix });
  if (after) query.set('start-after', after);
  const keys: string[] = [];
  for (let page = 0; page < MOST_PAGES; page++) {
    const xml = await fetchListing(`${bucket}/?${query}`, signal);
    keys.push(...textsOf(xml, 'Key').filter((key) => key.startsWith(prefix)));
    const [token] = textsOf(xml, 'NextContinuationToken');
    if (!token) return keys.flatMap(asVolume);
    query.set('continuation-token', token);
  }
  throw new QvapError('network', "the bucket's listing does not end");
}

async function fetchListing(url: string, signal: AbortSignal): Promise<string> {
  try {
    const response = await fetch(url, { signal, cache: 'no-store' });
    const xml = await response.text();
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    if (!xml.includes('</ListBucketResult>')) throw new Error('the answer is not an S3 listing');
    return xml;
  } catch (error) {
    throw new QvapError('network', `the bucket could not be listed (${messageOf(error)})`);
  }
}

function textsOf(xml: string, tag: string): string[] {
  return Array.from(xml.matchAll(new RegExp(`<${tag}>([^<]*)<`, 'g')), ([, text]) => text.replaceAll('&amp;', '&'));
}

function asVolume(key: string): ListedVolume[] {
  const [year, month, ...rest] = VOLUME_KEY.exec(key)?.slice(1, 7).map(Number) ?? [];
  return year ? [{ key, time: Date.UTC(year, month - 1, ...rest) }] : [];
}
