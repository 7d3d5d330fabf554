// What passes between the page and the worker.
import type { CleaningReport } from '../clean/clean.js';
import type { ExportOptions } from '../export/points.js';
import type { DemEncoding } from '../geo/terrain/tiles.js';
import type { Credit } from '../published/read.js';
import type { QvapErrorCode } from '../radar/errors.js';
import type { PolarGrid, Progress, Site, Volume } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { Simulation } from '../simulate/simulate.js';
import type { AircraftCsvOptions, AircraftReport } from '../verify/aircraft/read.js';
import type { ProfileOptions, WindProfile } from '../verify/profile.js';
import type { CompareOptions, Comparison, ComparisonDirection } from '../verify/second-radar.js';
import type { WindOptions } from '../wind/retrieve.js';
import type { WindFields, WindMethod } from '../wind/winds.js';

/** A raster-dem source, as MapLibre describes one. */
export interface TerrainTiles {
  /** URL templates with `{z}`, `{x}` and `{y}`. */
  tiles?: string[];
  /** A TileJSON, in place of `tiles`. */
  url?: string;
  /** Told from the colours when absent. */
  encoding?: DemEncoding;
  /** The direction in which `{y}` counts; `'xyz'`, from the north, by default. */
  scheme?: 'xyz' | 'tms';
  /** The lowest zoom that has tiles; 0 by default. */
  minzoom?: number;
  /** The highest zoom that has tiles; 22 by default. */
  maxzoom?: number;
  /** In pixels; 256 by default. */
  tileSize?: number;
}

/** Heights of the ground: a GeoTIFF's URL, `File` or bytes, or raster-dem tiles. */
export type TerrainInput = { geotiff: string | Blob | Uint8Array } | TerrainTiles;

/** How winds are retrieved: the options of `retrieveWinds`, with terrain that the worker fetches itself. */
export interface RetrievalOptions extends Omit<
  WindOptions,
  'terrain' | 'signal' | 'onProgress' | 'previous' | 'onDraft'
> {
  /** Heights for beam blockage: a raster-dem tile source or a GeoTIFF. */
  terrain?: TerrainInput;
}

/** West, south, east and north, in degrees. Across 180°, longitudes run past ±180. */
export type Bounds = [number, number, number, number];

export type PostedFile = { url: string } | { name: string; content: Blob | Uint8Array };

/** One radar; or with `areLoose`, the files that are to be sorted into radars. */
export type PostedRadar<File = PostedFile> =
  { files: File[]; site?: Site; areLoose?: boolean } | { volume: Volume } | { simulation: Simulation };

export interface PostedError {
  code: QvapErrorCode;
  reason: string;
  file?: string;
  status?: number;
}

export interface RadarsRequest {
  /** Equal keys mean equal radars, whose volumes the worker may still hold. */
  radarsKey: number;
  retrievalKey: number;
  terrainKey: number;
  retrieval: RetrievalOptions;
  cacheSize: number;
  wantsDrafts: boolean;
}

/** What one map shows of the Earth. */
export interface View {
  bounds: Bounds;
  centre: [number, number];
  metresPerPixel: number;
}

export interface PublishedRequest {
  /** Of the folder's index. */
  url: string;
  /** The index is fetched again whenever this number changes. */
  poll: number;
  /** The step of the loop nearest to this time; without it, the newest. */
  time?: number;
  /** With none, every radar counts as in view. */
  views: View[];
  maxAge: number;
  cacheSize: number;
}

export type LoadRequest = RadarsRequest | PublishedRequest;

/** One time of a published loop. */
export interface LoopStep {
  time: number;
  /** The same for as long as the step has the same data. */
  key: string;
}

/** Files sorted by frame and radar. Positions count in the files given, and then on in `members`. */
export interface SortedFiles {
  frames: number[][][];
  /** What the archives among the files held. */
  members: File[];
  errors: PostedError[];
}

/** One sweep of a loaded radar, without its gates. */
export interface SweepSummary {
  /** Degrees above the horizon. */
  elevation: number;
  /** Start, in ms since 1970 UTC. */
  time: number;
  /** Slant range to the far edge, in metres. */
  range: number;
  /** The speed at which the velocities fold, in m/s; absent when unknown. */
  nyquist?: number;
  /** What cleaning did to it; absent when cleaning was off, and for published winds. */
  cleaning?: CleaningReport;
}

/** A loaded radar, without its gates. */
export interface RadarSummary {
  /** The number by which options, methods and warnings name this radar. It stays when a radar before it fails. */
  index: number;
  /** Its name and position. */
  site: Site;
  /** Of the earliest sweep, in ms since 1970 UTC. */
  time: number;
  /** True when no radar measured it. */
  simulated: boolean;
  /** True for a published radar whose newest data are old. */
  stale?: boolean;
  /** The sweeps that have winds, by elevation. Sweep indices count in this list. */
  sweeps: SweepSummary[];
  /** West, south, east and north of the coverage, for `map.fitBounds`. Across 180°, longitudes run past ±180. */
  bounds: Bounds;
}

/** One retrieval that the worker holds. */
export interface SceneSummary {
  id: string;
  method: WindMethod;
  radars: RadarSummary[];
  /** Of all the radars, in view or not. */
  bounds?: Bounds;
  warningDetails: RadarWarning[];
  /** True for an early result, which is not yet checked or refined. */
  draft: boolean;
  /** True for winds from a published folder. */
  published?: boolean;
  /** A published folder's times, oldest first. */
  loop?: LoopStep[];
  credits?: Credit[];
}

/** One radar's sweep, or its part of a slice at a constant `height`. */
export interface Surface {
  site: Site;
  grid: PolarGrid;
  height?: number;
  /** True for old data, which must look old. */
  stale?: boolean;
}

export interface WindSurface extends Surface {
  fields: WindFields;
}

export interface GateSurface extends Surface {
  values: Float32Array;
  /** The ray at each of many even steps of azimuth, or −1. */
  rays: Float32Array;
}

/** What a sweep layer can draw. `velocity` is cleaned, and `raw-velocity` as the file holds it. */
export type SweepField =
  MeasuredField | 'divergence' | 'vorticity' | 'speed' | 'qi' | 'f1' | 'f2' | 'f3' | 'error' | ComparedField;
type MeasuredField = 'velocity' | 'raw-velocity' | 'reflectivity' | 'spectrum-width';
/** The paper's Fig. 12: a radar's radial velocity, another's wind along the same beams, their R, and that wind's QI. */
export type ComparedField = 'observed' | 'projected' | 'r' | 'projected-qi';

/** The sweeps to show, by index. A radar with fewer sweeps gives its last. */
export type SweepChoice = number | number[] | 'all';

/** Which surfaces a layer wants. */
export interface Selection {
  sweep: SweepChoice;
  /** One radar's index; all of them without it. */
  radar?: number;
  /** A slice at this height above sea level, in place of the sweeps. */
  height?: number;
}

/** The options of `QvapSource.compare`. */
export interface RadarPairOptions extends Pick<CompareOptions, 'heightTolerance' | 'thresholds'> {
  /** The indices of two radars; by default the first two on show. */
  radars?: [number, number];
}

/** A `Comparison` without its gates, which a `SweepLayer` draws. */
export interface ComparisonSummary extends Omit<Comparison, 'directions'> {
  /** The first radar's winds on the second's beams, then the reverse. */
  directions: Omit<ComparisonDirection, 'sweeps'>[];
}

export interface ProfileRequest extends Omit<ProfileOptions, 'aircraft'>, Omit<AircraftCsvOptions, 'onWarning'> {
  /** Takes the winds of the radar with this index alone. */
  radar?: number;
  aircraft?: AircraftReport[] | PostedFile;
}

/** A profile from a source. */
export interface TimedProfile extends WindProfile {
  /** The start of the frame's newest volume, in ms since 1970 UTC. */
  time: number;
}

/** The kinds of file that `QvapSource.export` writes. */
export type ExportFormat = 'geojson' | 'csv' | 'netcdf';

/** The options of `QvapSource.export`. */
export interface ExportRequest extends ExportOptions {
  /** The index of the one radar that a netCDF file holds; by default the first on show. */
  radar?: number;
}

/** Where an on-demand part comes from: its script's URL, or the script itself, gzipped and in base64. */
export type DecoderSource = { url: string } | { packed: string };

/** What a request is for. A custom protocol answers each kind in its own way. */
export type ResourceKind = 'file' | 'json' | 'tile';

/** A request as `transformRequest` left it. */
export interface PreparedRequest {
  url: string;
  headers?: Record<string, string>;
  credentials?: 'same-origin' | 'include';
  method?: 'GET' | 'POST' | 'PUT';
  body?: string;
  cache?: RequestCache;
  referrerPolicy?: ReferrerPolicy;
}

/** What only the page can do for a download. */
export interface PageNetwork {
  prepare(url: string, kind: ResourceKind): Promise<PreparedRequest>;
  /** `ticket` names the request to `cancelProtocol`. */
  loadProtocol(request: PreparedRequest, kind: ResourceKind, ticket: number): Promise<Uint8Array | ImageBitmap>;
  cancelProtocol(ticket: number): void;
}

/** What the worker asks of the page. Calls about a load name it by its number. */
export interface PageCallbacks extends PageNetwork {
  progress(load: number, progress: Progress): void;
  /** Resolves when the page has taken what it draws, so that the rest of the job does not hold that up. */
  draft(load: number, scene: SceneSummary): Promise<void>;
  /** A file or a radar has failed, and the others go on. A load waits for this, or its own answer might come first. */
  failed(error: PostedError, load?: number): Promise<void>;
  radars(radarsKey: number): Promise<PostedRadar[]>;
  decoder(name: string): Promise<DecoderSource>;
}
