import { checkpoint } from '../radar/checkpoint.js';
import { QvapError } from '../radar/errors.js';
import { normaliseSite } from '../radar/validate.js';
import type { JobOptions, Site, Volume } from '../radar/volume.js';
import type { Part, ReadContext, SourceFile } from './format.js';
import { assemble, isWanted, nameOf } from './volume/assemble.js';
import { groupParts, isOneVolume, isSameSite } from './volume/group.js';
import { readParts } from './volume/parts.js';

/** A file's bytes, gzipped or not, or an archive's. The name appears in messages only: formats are told by content. */
export type RadarFile = Uint8Array | ArrayBuffer | { name: string; bytes: Uint8Array };

/** How `readVolume` reads. */
export interface ReadOptions extends JobOptions {
  /** Used in place of the file's position. */
  site?: Site;
  /** Leaves out sweeps steeper than this, in degrees, which saves their time and memory. */
  maxElevation?: number;
  /** Gets the lowest sweep before the rest is read, from formats that allow it (NEXRAD). Reading waits for it. */
  onFirstSweep?: (preview: Volume) => void | Promise<void>;
}

/** How `readVolumes` reads. */
export interface ReadVolumesOptions extends ReadOptions {
  /** Gets the error of each bad file or volume, and the rest are read. Without it, the first error rejects. */
  onError?: (error: QvapError) => void;
}

/**
 * Reads one radar volume, with its values as stored. Several files are its parts: scans, quantities or chunks, in any
 * order. Rejects with a `QvapError` that names the file and the cause.
 *
 * @example
 * const response = await fetch('radar.h5');
 * const { site, sweeps } = await readVolume(await response.arrayBuffer());
 */
export async function readVolume(files: RadarFile | RadarFile[], options: ReadOptions = {}): Promise<Volume> {
  const settled = settle(options);
  const groups = groupParts(await readParts(sourcesOf(files), contextOf(settled), raise));
  const parts = groups.flat();
  const isOneRadar = parts.every((part) => isSameSite(part.site, parts[0].site));
  if (isOneRadar && isOneVolume(groups)) return assemble(parts, settled);
  const reason = `${groups.length} volumes, from different ${isOneRadar ? 'times' : 'radars'}, where one was expected`;
  throw new QvapError('mixed-volumes', reason, nameOf(parts));
}

/**
 * Sorts files, and those in archives, into volumes by radar and time, and reads them. Radars come in the order of their first files, and each
 * one's volumes by time.
 *
 * @example
 * const volumes = await readVolumes(files, { onError: (error) => console.warn(error.message) });
 */
export async function readVolumes(files: RadarFile[], options: ReadVolumesOptions = {}): Promise<Volume[]> {
  const { onError = raise } = options;
  const settled = settle(options);
  const volumes: Volume[] = [];
  for (const parts of groupParts(await readParts(sourcesOf(files), contextOf(settled), onError))) {
    await checkpoint(options.signal);
    try {
      volumes.push(assemble(parts, settled));
    } catch (error) {
      if (!(error instanceof QvapError)) throw error;
      onError(error);
    }
  }
  return volumes;
}

function raise(error: QvapError): never {
  throw error;
}

function settle(options: ReadOptions): ReadOptions {
  const { site, maxElevation } = options;
  if (maxElevation !== undefined && !(maxElevation >= -90)) {
    throw new QvapError('invalid-input', 'maxElevation must be a number of degrees');
  }
  return { ...options, site: site && normaliseSite(site) };
}

function sourcesOf(files: RadarFile | RadarFile[]): SourceFile[] {
  const list = Array.isArray(files) ? files : [files];
  if (list.length === 0) throw new QvapError('invalid-input', 'no radar file was given');
  return list.map((file, index) => {
    const isNamed = typeof file === 'object' && file !== null && 'bytes' in file;
    const name = isNamed ? file.name : list.length > 1 ? `file ${index + 1}` : undefined;
    const data: unknown = isNamed ? file.bytes : file;
    if (ArrayBuffer.isView(data)) return { name, bytes: new Uint8Array(data.buffer, data.byteOffset, data.byteLength) };
    if (data instanceof ArrayBuffer) return { name, bytes: new Uint8Array(data) };
    throw new QvapError('invalid-input', 'a radar file must be a Uint8Array, an ArrayBuffer or { name, bytes }', name);
  });
}

function contextOf(options: ReadOptions): ReadContext {
  const { signal, onProgress, onFirstSweep } = options;
  signal?.throwIfAborted();
  return {
    signal,
    wants: (elevation) => isWanted(elevation, options),
    progress(fraction) {
      onProgress?.({ stage: 'read', fraction });
      return checkpoint(signal);
    },
    preview: onFirstSweep && (async (part: Part) => onFirstSweep(assemble([part], options))),
  };
}
