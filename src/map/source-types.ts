import type { QvapError } from '../radar/errors.js';
import type { Progress } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { AircraftReport } from '../verify/aircraft/read.js';
import type { WindMethod } from '../wind/winds.js';
import type { FileInput, RadarInput } from '../worker/inputs.js';
import type { RadarSummary, RetrievalOptions } from '../worker/protocol.js';
import type { ProfileRequest } from '../worker/reports.js';

export interface QvapSourceOptions extends RetrievalOptions {
  radars?: RadarInput[];
  /** Several times of the same radars, oldest first, in place of `radars`. The last is shown first. */
  frames?: RadarInput[][];
  /** Bytes of decoded frames that the worker keeps besides the one on show. */
  cacheSize?: number;
  /** This package's `worker.js` on the page's origin, for a Content Security Policy that forbids `blob:`. */
  workerUrl?: string | URL;
}

export interface SourceProfileOptions extends Omit<ProfileRequest, 'aircraft'> {
  /** Reports, or a CSV file of them. */
  aircraft?: AircraftReport[] | FileInput;
}

export interface LoadEvent {
  radars: RadarSummary[];
  /** What a user should know before trusting the winds. */
  warnings: string[];
  /** The same warnings in the same order, each with its code and its radar. */
  warningDetails: RadarWarning[];
  method: WindMethod;
}

export interface QvapEvents {
  /** The newest request is done and on the map. */
  load: LoadEvent;
  progress: Progress;
  /** A request failed. The map keeps what it showed. */
  error: { error: QvapError };
  /** What is on show changed: an option, an early view of a running load, or new data. */
  change: object;
}

/** @internal A layer that draws from a source. */
export interface SourceUser {
  /** Fetches and shows the source's current scene. Never rejects. */
  refresh(): Promise<void>;
  relay<Type extends keyof QvapEvents>(type: Type, event: QvapEvents[Type]): boolean;
}
