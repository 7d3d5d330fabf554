// The names, limits and stored shapes of a published folder. docs/published-format.md describes them for other readers.
import type { Site } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { WindMethod } from '../wind/winds.js';

export const FORMAT = 'maplibre-qvap-published';
/** Readers pass over members, fields and files that they do not know, so adding those needs no new version. */
export const VERSION = 1;

export const INDEX_FILE = 'index.json';
/** The file of a frame that describes it and lists its other files. */
export const FRAME_FILE = 'frame.bin';

export const MOST_INDEX_BYTES = 16 * 2 ** 20;
/** For a data file, both as stored and unpacked. Real ones stay under a megabyte. */
export const MOST_FILE_BYTES = 16 * 2 ** 20;
export const MOST_RADARS = 4096;
export const MOST_LAYER_CELLS = 2 ** 20;

/** A frame's folder: the volume's start, and a tag that differs whenever the content does. */
export const FRAME_NAME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z-(\w{1,64})$/;

/** How finely a sweep is stored. The overview is for maps of a whole country. */
export type Level = 'detail' | 'overview';

/** Whom the data come from. */
export interface Credit {
  /** Plain text, never markup. */
  text: string;
  url?: string;
}

/** What both a frame and the index say about a radar. */
export interface StoredRadar extends Site {
  /** The farthest range of any sweep, in metres. */
  range: number;
  simulated?: boolean;
  credit?: Credit;
}

export interface StoredIndexEntry extends StoredRadar {
  /** The name of the radar's folder. */
  id: string;
  /** True when the command follows this radar, so that new frames are expected. */
  live?: boolean;
  /** The start of the newest frame in ISO 8601, for monitors. */
  newest: string;
  /** The names of the frames' folders, oldest first. */
  frames: string[];
}

export interface StoredSweep {
  elevation: number;
  /** In ms since 1970 UTC. */
  time: number;
  /** These three describe the radar's own gates. */
  gates: number;
  firstGate: number;
  gateSpacing: number;
  beamWidth?: number;
  nyquist?: number;
  /** The whole degrees of azimuth that were scanned, as `[from, to]`. It is absent for a full circle. */
  sectors?: [number, number][];
}

/** A file of a frame, and the layers in it. */
export interface StoredFile {
  name: string;
  level: string;
  sweeps: number[];
  fields: string[];
}

/** The `frame` member in the header of a frame's own file. */
export interface StoredFrame {
  radar: StoredRadar;
  method: WindMethod;
  /** True for QVAP's winds once they are checked against the analysis. */
  checked?: boolean;
  sweeps: StoredSweep[];
  warnings: Pick<RadarWarning, 'code' | 'message'>[];
  files: StoredFile[];
}

/** Some fields of one sweep, on even rays that start at north. */
export interface StoredLayer {
  sweep: number;
  rays: number;
  gates: number;
  firstGate: number;
  gateSpacing: number;
  /** A value is its stored whole number divided by `scale`. */
  fields: { name: string; scale: number }[];
  /** The length of the layer's data. */
  bytes: number;
}

export function frameName(time: number, tag: string): string {
  return `${new Date(time).toISOString().replace(/[-:]|\.\d+/g, '')}-${tag}`;
}

/** The time in a frame's name, in ms since 1970 UTC, or `NaN` if it is no such name. */
export function frameTime(name: string): number {
  return FRAME_NAME.test(name) ? Date.parse(name.replace(FRAME_NAME, '$1-$2-$3T$4:$5:$6Z')) : NaN;
}
