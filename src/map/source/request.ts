// What a source is asked for, and how it puts that to its worker.
import { QvapError } from '../../radar/errors.js';
import { absoluteUrl, postableRetrieval, type RadarInput } from '../../worker/messages/inputs.js';
import type { LoadRequest, RetrievalOptions, View } from '../../worker/protocol.js';
import type { QvapSourceOptions, RequestOptions } from './types.js';

/** Everything that decides which winds there are. */
export interface Request {
  frames: readonly RadarInput[][];
  frame: number;
  retrieval: RetrievalOptions;
  /** The URL of a published index, in place of frames. */
  folder?: string;
  /** The step of the folder's loop; without it, the newest. */
  time?: number;
}

const DEFAULTS = { cacheSize: 256 * 2 ** 20, maxAge: 3_600_000, pollInterval: 30_000 };

/** The options that stay for a source's life. */
export type SourceSettings = typeof DEFAULTS & RequestOptions & Pick<QvapSourceOptions, 'workerUrl'>;

const keys = new WeakMap<object, number>();
let lastKey = 0;

/** Parts a source's options into its first request and its settings. */
export function firstRequest(options: QvapSourceOptions): { request: Request; settings: SourceSettings } {
  const { radars, frames, published, workerUrl, transformRequest, protocols, ...rest } = options;
  const {
    cacheSize = DEFAULTS.cacheSize,
    maxAge = DEFAULTS.maxAge,
    pollInterval = DEFAULTS.pollInterval,
    ...retrieval
  } = rest;
  const all = frames ?? (radars ? [radars] : []);
  if (published && all.length > 0) throw new QvapError('invalid-input', 'give `published` or radars, but not both');
  if (!(maxAge > 0 && pollInterval > 0)) {
    throw new QvapError('invalid-input', '`maxAge` and `pollInterval` must be milliseconds above 0');
  }
  return {
    request: {
      frames: [...all],
      frame: all.length - 1,
      retrieval,
      folder: published ? folderAt(published) : undefined,
    },
    settings: { cacheSize, maxAge, pollInterval, workerUrl, transformRequest, protocols },
  };
}

/** The folder's own URL will do for that of its index. */
export function folderAt(url: string | URL): string {
  return String(url).replace(/^([^?#]*\/)(?=[?#]|$)/, '$1index.json');
}

/** `isBlank` says that the map shows nothing yet. */
export function postable(
  { frames, frame, retrieval, folder, time }: Request,
  { cacheSize, maxAge }: SourceSettings,
  { views, poll, isBlank }: { views: View[]; poll: number; isBlank: boolean },
): LoadRequest {
  if (folder) {
    const [given] = Object.entries(retrieval).find(([, value]) => value !== undefined) ?? [];
    if (!given) return { url: absoluteUrl(folder), time, views, poll, maxAge, cacheSize };
    throw new QvapError(
      'not-published',
      `\`${given}\` needs the radars' own files; give it to \`qvap publish\` instead`,
    );
  }
  return {
    radarsKey: keyOf(frames[frame]),
    retrievalKey: keyOf(retrieval),
    terrainKey: keyOf(retrieval.terrain),
    retrieval: postableRetrieval(retrieval),
    // A single time has no use for what came before it.
    cacheSize: frames.length > 1 ? cacheSize : 0,
    // In a loop they would flicker.
    wantsDrafts: frames.length === 1 || isBlank,
  };
}

/** A number for an object, by which the worker knows it again. */
export function keyOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (!keys.has(value)) keys.set(value, ++lastKey);
  return keys.get(value) as number;
}
