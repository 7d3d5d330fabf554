// What passes between the page and the worker.
import type { CleaningReport } from '../clean/clean.js';
import type { PolarGrid, Progress, Site, Volume } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import type { Simulation } from '../simulate/simulate.js';
import type { CompareOptions, Comparison, ComparisonDirection } from '../verify/second-radar.js';
import type { WindOptions } from '../wind/retrieve.js';
import type { WindFields, WindMethod } from '../wind/winds.js';
import type { TerrainInput } from './terrain.js';

/** How winds are retrieved: the options of `retrieveWinds`, with terrain that the worker fetches itself. */
export interface RetrievalOptions extends Omit<
  WindOptions,
  'terrain' | 'signal' | 'onProgress' | 'previous' | 'onDraft'
> {
  /** Heights for beam blockage: a raster-dem tile source or a GeoTIFF. */
  terrain?: TerrainInput;
}

export type PostedFile = { url: string } | { name: string; content: Blob | Uint8Array };
export type PostedRadar = { files: PostedFile[]; site?: Site } | { volume: Volume } | { simulation: Simulation };

export interface LoadRequest {
  /** Equal keys mean equal radars, whose volumes the worker may still hold. */
  radarsKey: number;
  retrievalKey: number;
  terrainKey: number;
  retrieval: RetrievalOptions;
  cacheSize: number;
  wantsPreviews: boolean;
}

export interface SweepSummary {
  elevation: number;
  /** Start, in ms since 1970 UTC. */
  time: number;
  /** Slant range to the far edge, in metres. */
  range: number;
  nyquist?: number;
  cleaning?: CleaningReport;
}

/** A loaded radar, without its gates. */
export interface RadarSummary {
  /** The number by which options, methods and warnings name this radar. It stays when a radar before it fails. */
  index: number;
  site: Site;
  /** Of the earliest sweep, in ms since 1970 UTC. */
  time: number;
  simulated: boolean;
  /** True for a published radar whose newest data are old. */
  stale?: boolean;
  /** The sweeps that have winds, by elevation. Sweep indices count in this list. */
  sweeps: SweepSummary[];
  /** West, south, east and north of the coverage, for `map.fitBounds`. Across 180°, longitudes run past ±180. */
  bounds: [number, number, number, number];
}

/** One retrieval that the worker holds. */
export interface SceneSummary {
  id: string;
  method: WindMethod;
  radars: RadarSummary[];
  warningDetails: RadarWarning[];
  /** True for an early result, which is not yet checked or refined. */
  draft: boolean;
  /** True for winds from a published folder. */
  published?: boolean;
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
}

export interface RadarPairOptions extends Pick<CompareOptions, 'heightTolerance' | 'thresholds'> {
  /** Indices into the loaded radars; the first two by default. */
  radars?: [number, number];
}

/** A `Comparison` without its gates, which a `SweepLayer` draws. */
export interface ComparisonSummary extends Omit<Comparison, 'directions'> {
  directions: Omit<ComparisonDirection, 'sweeps'>[];
}

export type ExportFormat = 'geojson' | 'csv' | 'netcdf';

export type DecoderName = 'hdf5' | 'netcdf3' | 'geotiff' | 'aircraft';
/** Where a large decoder comes from: its script's URL, or the script itself, gzipped and in base64. */
export type DecoderSource = { url: string } | { packed: string };

/** What the worker asks of the page. Calls about a load name it by its number. */
export interface PageCallbacks {
  progress(load: number, progress: Progress): void;
  /** Resolves when the page has taken what it draws, so that the rest of the job does not hold that up. */
  preview(load: number, scene: SceneSummary): Promise<void>;
  radars(load: number): Promise<PostedRadar[]>;
  decoder(name: DecoderName): Promise<DecoderSource>;
}
