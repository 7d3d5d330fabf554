// `maplibre-qvap`: layers and controls. It imports only MapLibre's types, so any copy of MapLibre 5 or 6 will do.

// Layers
export type { ColorScale } from './map/colors.js';
export type { DisplayOptions, SweepDisplayOptions, WindDisplayOptions } from './map/options.js';
export { QvapLayer, type QvapLayerOptions, type WindReading } from './map/qvap-layer.js';
export type {
  LoadEvent,
  QvapEvents,
  QvapSourceOptions,
  RequestOptions,
  SourceProfileOptions,
} from './map/source/types.js';
export { QvapSource } from './map/source.js';
export { SweepLayer, type GateReading, type SweepLayerOptions } from './map/sweep-layer.js';
export type { SpeedUnit } from './map/units.js';
export type { StormMotion } from './map/vectors.js';
export type { FileInput, RadarInput } from './worker/messages/inputs.js';
export type {
  Bounds,
  ComparisonSummary,
  ExportFormat,
  ExportRequest,
  RadarPairOptions,
  RadarSummary,
  RetrievalOptions,
  SweepChoice,
  SweepField,
  SweepSummary,
  TerrainInput,
  TimedProfile,
} from './worker/protocol.js';

// Controls
export type { ControlOptions } from './map/controls/control.js';
export { LegendControl, type LegendControlOptions } from './map/controls/legend.js';
export { ProfileControl, type ProfileControlOptions } from './map/controls/profile/profile.js';
export { ReadoutControl, type ReadoutControlOptions } from './map/controls/readout.js';
export { SweepControl, type SweepControlOptions } from './map/controls/sweep.js';
export { syncMaps } from './map/controls/sync-maps.js';
export { TimeControl, type TimeControlOptions } from './map/controls/time.js';
export { VerificationControl, type VerificationControlOptions } from './map/controls/verification.js';
export { QVAP_STRINGS, type QvapLocale } from './map/locale/strings.js';

// Live data
export { LiveFeed, type FeedStatus, type LiveFeedOptions } from './map/live/live-feed.js';
export { NexradFeed, type NexradFeedOptions } from './map/live/nexrad-feed.js';

// From the core, for pages that need nothing else of it
export { QvapError } from './radar/errors.js';
export { ALDERGROVE, VICTORIA } from './radar/presets.js';
export type { RadarWarning, WarningCode } from './radar/warnings.js';
