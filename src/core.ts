// `maplibre-qvap/core`: everything that needs no map. It runs in a page, a worker and Node.

// Radars
export { QvapError, type QvapErrorCode } from './radar/errors.js';
export { ALDERGROVE, VICTORIA, type RadarGeometry } from './radar/presets.js';
export type { JobOptions, PolarGrid, Progress, Site, Sweep, Volume } from './radar/volume.js';
export type { RadarWarning, WarningCode } from './radar/warnings.js';

// Geometry
export { gateToPosition, positionToGate, type BeamPoint, type Position } from './geo/position.js';

// Masks and terrain
export { radarMasks, type MaskKind, type MaskOptions, type MaskProperties, type Masks } from './geo/masks/masks.js';
export { terrainFromGeoTiff } from './geo/terrain/geotiff.js';
export type { Terrain } from './geo/terrain/terrain.js';

// Reading
export { nexradStations, type NexradStation } from './formats/nexrad/stations.js';
export { readVolume, readVolumes, type RadarFile, type ReadOptions, type ReadVolumesOptions } from './formats/read.js';

// Simulation
export { simulateAircraft } from './simulate/aircraft.js';
export { simulatedWind, simulateVolume, type Simulation } from './simulate/simulate.js';

// Cleaning
export { cleanVolume, type CleaningReport, type CleanOptions } from './clean/clean.js';
export { dealias } from './clean/dealias/dealias.js';

// Winds
export type { RadarCorrection } from './wind/corrections.js';
export type { QvapOptions, QvapWeights, QvapWindow } from './wind/qvap/options.js';
export { retrieveQvap, type QvapFields, type SweepQvapOptions } from './wind/qvap/qvap.js';
export { retrieveWinds, type WindOptions } from './wind/retrieve.js';
export type { SweepWinds, Wind, WindFields, WindMethod, Winds, WindSettings } from './wind/winds.js';

// Verification
export { readAircraftCsv, type AircraftCsvOptions, type AircraftReport } from './verify/aircraft/read.js';
export {
  windProfile,
  type ComparedReport,
  type ProfileLevel,
  type ProfileOptions,
  type WindProfile,
} from './verify/profile.js';
export type { ComparedSweep } from './verify/projection.js';
export type { QiKind } from './verify/qi-kind.js';
export { compareRadars, type CompareOptions, type Comparison, type ComparisonRow } from './verify/second-radar.js';

// Export
export { windsToCfRadial, type CfRadialOptions } from './export/cfradial.js';
export { windsToCsv } from './export/csv.js';
export { windsToGeoJson, type WindCollection } from './export/geojson.js';
export type { ExportOptions, WindProperties } from './export/points.js';
