// Runs in the page: turns what a user gives as `radars` into what can be posted to the worker.
import { nextTask } from '../../radar/checkpoint.js';
import { QvapError } from '../../radar/errors.js';
import type { Site, Volume } from '../../radar/volume.js';
import type { Simulation } from '../../simulate/simulate.js';
import { hasCustomProtocol } from '../network/urls.js';
import type { PostedFile, PostedRadar, RetrievalOptions } from '../protocol.js';

/** A radar file: its URL, a `File` or its bytes. */
export type FileInput = string | URL | Blob | ArrayBuffer | Uint8Array;

/**
 * One entry of `radars`. Loose files are sorted into radars by their contents. A list holds the parts of one radar,
 * and `{ files, site }` gives it a position.
 */
export type RadarInput =
  FileInput | FileInput[] | { files: FileInput | FileInput[]; site?: Site } | Volume | Simulation;

/** Bytes copied between pauses: about a millisecond's work. */
const COPY_SLICE = 2 ** 21;

/** The result holds copies of all arrays, so it can be transferred and the caller's stay usable. */
export async function postableRadars(radars: readonly RadarInput[]): Promise<PostedRadar[]> {
  if (!Array.isArray(radars)) throw new QvapError('invalid-input', '`radars` must be a list, even of one radar');
  const loose: PostedFile[] = [];
  const posted = radars.flatMap((radar: RadarInput, position): PostedRadar[] => {
    const name = `radars[${position}]`;
    if (!isFile(radar)) return [postableRadar(radar, name)];
    loose.push(postableFile(radar, name));
    return loose.length === 1 ? [{ files: loose, areLoose: true }] : [];
  });
  return (await copyInSlices(posted, { copied: 0 })) as PostedRadar[];
}

export async function postableFiles(files: readonly FileInput[]): Promise<PostedFile[]> {
  const posted = files.map((file, position) => postableFile(file, `file ${position + 1}`));
  return (await copyInSlices(posted, { copied: 0 })) as PostedFile[];
}

/** A worker made from a blob cannot resolve a relative URL, so the page does. */
export function postableRetrieval(retrieval: RetrievalOptions): RetrievalOptions {
  const { terrain } = retrieval;
  if (!terrain) return retrieval;
  if ('geotiff' in terrain) {
    const { geotiff } = terrain;
    return { ...retrieval, terrain: { geotiff: typeof geotiff === 'string' ? absoluteUrl(geotiff) : geotiff } };
  }
  const tiles = terrain.tiles?.map((template) => absoluteUrl(template));
  return { ...retrieval, terrain: { ...terrain, tiles, url: terrain.url && absoluteUrl(terrain.url) } };
}

function postableRadar(radar: Exclude<RadarInput, FileInput>, name: string): PostedRadar {
  if (Array.isArray(radar)) return { files: radar.map((file, part) => postableFile(file, `${name}[${part}]`)) };
  if (typeof radar === 'object' && radar !== null) {
    if ('files' in radar) return { ...postableRadar([radar.files].flat(), name), site: radar.site };
    if ('sweeps' in radar) return { volume: radar };
    if ('flow' in radar && typeof radar.flow === 'string') return { simulation: radar };
  }
  throw new QvapError('invalid-input', 'is not a URL, File, bytes, Volume or simulation of a named flow', name);
}

function isFile(input: unknown): input is FileInput {
  return typeof input === 'string' || [URL, Blob, ArrayBuffer, Uint8Array].some((kind) => input instanceof kind);
}

function postableFile(file: FileInput, name: string): PostedFile {
  if (!isFile(file)) throw new QvapError('invalid-input', 'is not a URL, File or bytes', name);
  if (typeof file === 'string' || file instanceof URL) return { url: absoluteUrl(file) };
  if (file instanceof Blob) return { name: file instanceof File ? file.name : name, content: file };
  return { name, content: file instanceof Uint8Array ? file : new Uint8Array(file) };
}

export function absoluteUrl(url: string | URL): string {
  if (hasCustomProtocol(String(url))) return String(url); // Parsing would spoil one such as `pmtiles://https://…`.
  try {
    return new URL(url, document.baseURI).href;
  } catch {
    throw new QvapError('invalid-input', 'is not a valid URL', String(url));
  }
}

/** Posting a whole volume would copy it in one go and drop frames. */
async function copyInSlices(value: unknown, work: { copied: number }): Promise<unknown> {
  if (typeof value !== 'object' || value === null || value instanceof Blob) return value;
  if (ArrayBuffer.isView(value)) return copyArray(value as Uint8Array, work);
  if (Array.isArray(value) && typeof value[0] !== 'object') return value;
  const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
  for (const [key, part] of Object.entries(value)) copy[key] = await copyInSlices(part, work);
  return copy;
}

async function copyArray(array: Uint8Array, work: { copied: number }): Promise<Uint8Array> {
  const copy = new (array.constructor as Uint8ArrayConstructor)(array.length);
  const step = COPY_SLICE / array.BYTES_PER_ELEMENT;
  for (let start = 0; start < array.length; start += step) {
    const part = array.subarray(start, start + step);
    copy.set(part, start);
    work.copied += part.byteLength;
    if (work.copied < COPY_SLICE) continue;
    work.copied = 0;
    await nextTask();
  }
  return copy;
}
