import type { AddProtocolAction, Map as MapLibreMap, RequestTransformFunction } from 'maplibre-gl';
import type { QvapError } from '../../radar/errors.js';
import type { Progress } from '../../radar/volume.js';
import type { RadarWarning } from '../../radar/warnings.js';
import type { AircraftReport } from '../../verify/aircraft/read.js';
import type { WindMethod } from '../../wind/winds.js';
import type { FileInput, RadarInput } from '../../worker/messages/inputs.js';
import type { ProfileRequest, RadarSummary, RetrievalOptions } from '../../worker/protocol.js';

/** How a source makes its requests. A source on a map uses the map's ways unless it is given these. */
export interface RequestOptions {
  /** Changes the URL, headers or credentials of each request, as the map's option of this name does. */
  transformRequest?: RequestTransformFunction;
  /** Handlers of custom protocols by their scheme, as `addProtocol` takes them. */
  protocols?: Record<string, AddProtocolAction>;
}

/** The options of a `QvapSource`, which a layer takes too. Give one of `radars`, `frames` and `published`. */
export interface QvapSourceOptions extends RetrievalOptions, RequestOptions {
  /** The radars to read, each as its files, a volume or a simulation. */
  radars?: RadarInput[];
  /** Several times of the same radars, oldest first, in place of `radars`. The last is shown first. */
  frames?: RadarInput[][];
  /** The URL of the `index.json` that `qvap publish` wrote. */
  published?: string | URL;
  /** Ms after which a silent published radar leaves the map; an hour by default. It looks old from half that age. */
  maxAge?: number;
  /** Ms between looks at a published index; 30,000 by default. */
  pollInterval?: number;
  /** Bytes of decoded frames that the worker keeps besides the one on show. */
  cacheSize?: number;
  /** This package's `worker.js` on the page's origin, for a Content Security Policy that forbids `blob:`. */
  workerUrl?: string | URL;
}

/** The options of `QvapSource.getProfile`. */
export interface SourceProfileOptions extends Omit<ProfileRequest, 'aircraft'> {
  /** Reports, or a CSV file of them. */
  aircraft?: AircraftReport[] | FileInput;
  /** A frame of the time loop, in place of the one on show. The map does not change. */
  frame?: number;
}

/** What the `load` event carries. */
export interface LoadEvent {
  /** The radars on show. Any that failed are left out. */
  radars: RadarSummary[];
  /** What a user should know before trusting the winds. */
  warnings: string[];
  /** The same warnings in the same order, each with its code and its radar. */
  warningDetails: RadarWarning[];
  /** The method that made the winds. */
  method: WindMethod;
}

/** The events of sources and layers, by name. */
export interface QvapEvents {
  /** The newest request is done and on the map, or a published folder has brought new data. */
  load: LoadEvent;
  /** A load has come further. */
  progress: Progress;
  /** A file, a radar or a whole request failed. The good radars show; with none, the map keeps what it showed. */
  error: { error: QvapError };
  /** What is on show changed: an option, a draft of a running load, new data, or the age of published data. */
  change: object;
}

/** @internal A layer that draws from a source. */
export interface SourceUser {
  map: MapLibreMap;
  /** Fetches and shows the source's current scene. Never rejects. */
  refresh(): Promise<void>;
  /** The scene is still the same, but older. Resolves when it is on show. */
  keep(): Promise<void>;
  relay<Type extends keyof QvapEvents>(type: Type, event: QvapEvents[Type]): boolean;
}
