import { headOf } from '../../formats/containers/gzip.js';
import { isHdf5 } from '../../formats/containers/hdf5-superblock.js';
import { loadHdf5 } from '../../radar/decoders.js';
import { QvapError } from '../../radar/errors.js';
import type { JobOptions } from '../../radar/volume.js';
import type { Download } from '../network/download.js';
import { bytesOf } from '../network/files.js';
import { queue } from '../network/queue.js';
import { nameOf } from '../network/urls.js';
import type { PostedFile, PostedRadar } from '../protocol.js';

/** A file with its bytes, or with the reason why it has none. One that is still on its way has neither. */
export interface FetchedFile {
  name: string;
  /** Its URL, or else its name. */
  path: string;
  bytes?: Uint8Array;
  error?: QvapError;
}

export type FetchedRadar = PostedRadar<FetchedFile>;

export interface FetchOptions extends JobOptions {
  /** Gets what has arrived, once, when all the other files have gone quiet. The result waits for it. */
  onStragglers?: (arrived: FetchedRadar[]) => Promise<void>;
}

/** A browser opens no more connections to one server, and a request that waits in its queue would look stalled. */
const DOWNLOADS_AT_ONCE = 6;
/** Seconds without bytes after which a file no longer keeps the others off the map. */
const QUIET = 3;

/** Fetches every radar's files. One file's failure stops no other. */
export async function fetchRadars(
  posted: PostedRadar[],
  download: Download,
  { signal, onProgress, onStragglers }: FetchOptions,
): Promise<FetchedRadar[]> {
  const transfers: { file: PostedFile; fetched: FetchedFile; share: number; silence: number }[] = [];
  const track = (file: PostedFile): FetchedFile => {
    const fetched = 'url' in file ? { name: nameOf(file.url), path: file.url } : { name: file.name, path: file.name };
    transfers.push({ file, fetched, share: 0, silence: 0 });
    return fetched;
  };
  const radars = posted.map((radar) => ('files' in radar ? { ...radar, files: radar.files.map(track) } : radar));

  let early: Promise<void> | undefined;
  const noteSilence = (): void => {
    const isStuck = transfers.every(({ fetched, silence }) => fetched.bytes ?? fetched.error ?? silence >= QUIET);
    if (!isStuck || !transfers.some(({ fetched }) => fetched.bytes)) return;
    const copy = (radar: FetchedRadar): FetchedRadar =>
      'files' in radar ? { ...radar, files: radar.files.map((file) => ({ ...file })) } : radar;
    early ??= onStragglers?.(radars.map(copy)).catch(() => undefined); // The full load meets the same trouble.
  };

  const inTurn = queue(DOWNLOADS_AT_ONCE);
  const fetchOne = async (transfer: (typeof transfers)[number]): Promise<void> => {
    const onSilence = (seconds: number): void => {
      transfer.silence = seconds;
      noteSilence();
    };
    const onChunk = (chunk: Uint8Array, received: number, expected: number): void => {
      if (received === chunk.length) startDecoderFor(chunk).catch(() => undefined); // Reading reports any failure.
      transfer.silence = 0;
      transfer.share = expected > 0 ? Math.min(1, received / expected) : 0;
      const fraction = transfers.reduce((sum, { share }) => sum + share, 0) / transfers.length;
      if (expected > 0) onProgress?.({ stage: 'download', fraction });
    };
    try {
      transfer.fetched.bytes = (await bytesOf(transfer.file, download, { signal, onChunk, onSilence })).bytes;
    } catch (error) {
      if (!(error instanceof QvapError)) throw error;
      transfer.fetched.error = error;
    }
    transfer.share = 1;
  };
  await Promise.all(transfers.map((transfer) => inTurn(() => fetchOne(transfer))));
  await early;
  return radars;
}

/** The HDF5 decoder is as large as many radar files, so it sets out as soon as a file's first bytes call for it. */
async function startDecoderFor(chunk: Uint8Array): Promise<void> {
  if (isHdf5(headOf(chunk))) await (await loadHdf5()).ready;
}

/** The same for the same files, whatever their server says of them. Radars that are not files have none. */
export function fingerprintOf(radars: FetchedRadar[]): string | undefined {
  if (!radars.every((radar) => 'files' in radar)) return undefined;
  const describe = ({ name, bytes, error }: FetchedFile): unknown => [name, bytes ? hashOf(bytes) : error?.message];
  return JSON.stringify(radars.map((radar) => ({ ...radar, files: radar.files.map(describe) })));
}

/** The length and two 32-bit hashes. It tells a changed file, but is no defence against a forged one. */
function hashOf(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length - (bytes.length % 4);
  let [first, second] = [1, 2];
  for (let offset = 0; offset < whole; offset += 4) {
    const word = view.getInt32(offset, true);
    first = Math.imul(first ^ (first >>> 15) ^ word, 0x85ebca6b);
    second = Math.imul((second ^ (second >>> 13)) + word, 0xc2b2ae35);
  }
  return [bytes.length, first, second, ...bytes.subarray(whole)];
}
