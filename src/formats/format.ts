// What a format's reader gives, and what it gets. Readers copy out what the file says; assemble.ts does the rest.
import { messageOf, QvapError } from '../radar/errors.js';
import type { Site } from '../radar/volume.js';
import { printable } from './bytes.js';
import { UNREAD, type Moment } from './moment.js';

/** A file's bytes, and the name that messages give it. A reader gets them no longer gzipped. */
export interface SourceFile {
  name?: string;
  bytes: Uint8Array;
}

export const MOMENTS = ['velocity', 'reflectivity', 'spectrumWidth', 'correlation'] as const;
export type MomentName = (typeof MOMENTS)[number];

/** One turn of the antenna, as stored. One without velocity lends its moments to another at its elevation. */
export interface Scan extends Partial<Record<MomentName, Moment>> {
  /** Start, in ms since 1970 UTC. */
  time: number;
  elevation: number;
  /** One for each row of the moments, in any order; doubled rays are merged, and a row with `NaN` is left out. */
  azimuths: ArrayLike<number>;
  /** Each row's own, where the file has them. They show when the rows are really several turns. */
  rayElevations?: ArrayLike<number>;
  rayTimes?: ArrayLike<number>;
  /** These three count as unknown unless above 0. */
  beamWidth?: number;
  nyquist?: number;
  dualPrfNyquists?: [number, number];
  /** One for each row, where they may differ. A row without one takes `nyquist`. */
  rayNyquists?: ArrayLike<number>;
  dealiased?: boolean;
}

/** A volume, or some of its scans or quantities. */
export interface Part {
  /** The file to name in messages. */
  file?: string;
  /** What the file says. A position that is absent, impossible or 0, 0 makes the user give one. */
  site: Partial<Site>;
  scans: Scan[];
  /** The file's own names for all that it holds, for the message when velocity is not among them. */
  quantities: string[];
  /** Without the file's name, which is added later. */
  warnings: string[];
  /** Warnings that are not about this file, but about the archive that it came in. */
  notes?: string[];
  /** Where a file says when its volume began, in ms: it then belongs with just those that say the same. */
  volumeStart?: number;
  /** See `Volume.signUnconfirmed`. */
  signUnconfirmed?: string;
  /** True where a part is always a volume of its own, never to be joined with another. */
  standsAlone?: boolean;
  simulated?: boolean;
}

export interface ReadContext {
  signal?: AbortSignal;
  /** False for a scan that will be left out. List it all the same, as an `unreadScan`. */
  wants(elevation: number): boolean;
  /** Reports the share that is read, 0 to 1. Await it between steps: it throws once the job is cancelled. */
  progress(fraction: number): Promise<void>;
  /** Present when the caller wants the lowest sweep early. Await it once, with a part that holds that sweep. */
  preview?: (part: Part) => Promise<void>;
}

export interface Format {
  recognises(bytes: Uint8Array): boolean;
  /** True for a file that holds only a piece of a scan, such as a real-time chunk. `read` gets all those at once. */
  isPiece?(bytes: Uint8Array): boolean;
  /** Rejects for a product that `read` would refuse, so that an archive's other products can be passed over. */
  vet?(bytes: Uint8Array): Promise<void>;
  /** A `QvapError` without a file gets the first file's name; any other error is reported as damage to it. */
  read(files: SourceFile[], context: ReadContext): Promise<Part[]>;
}

/** Any failure to read a file, as an error that names it. */
export function inFile(error: unknown, file?: string): QvapError {
  if (error instanceof QvapError) return error.file ? error : new QvapError(error.code, error.reason, file);
  const damaged = new QvapError('damaged-file', `damaged or cut off (${printable(messageOf(error))})`, file);
  damaged.cause = error;
  return damaged;
}

/** Stands for a scan that is not wanted, so that its file is still sorted into the right volume. */
export function unreadScan(heading: Pick<Scan, 'time' | 'elevation'>, moments: MomentName[]): Scan {
  return { ...heading, azimuths: [], ...Object.fromEntries(moments.map((name) => [name, UNREAD])) };
}
