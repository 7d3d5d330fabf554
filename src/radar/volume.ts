/** Where a radar's antenna is: degrees on WGS84, and metres above sea level. */
export interface Site {
  /** The radar's place name or its code. */
  name: string;
  /** Degrees east. */
  longitude: number;
  /** Degrees north. */
  latitude: number;
  /** Of the antenna, in metres above sea level. */
  altitude: number;
}

/** The gates of one sweep. Fields on this grid are indexed `[ray * gates + gate]`. */
export interface PolarGrid {
  /** Degrees above the horizon; may be negative. */
  elevation: number;
  /** Ray centres in degrees clockwise from true north, ascending, from 0 up to 360. */
  azimuths: Float32Array;
  /** How many gates each ray has. */
  gates: number;
  /** Slant range to the first gate's centre, in metres. */
  firstGate: number;
  /** From one gate's centre to the next, in metres. */
  gateSpacing: number;
  /** Half-power width in degrees. Taken as 1 when absent. */
  beamWidth?: number;
}

/** One turn of the antenna. Missing values are `NaN`. */
export interface Sweep extends PolarGrid {
  /** Start, in ms since 1970 UTC. */
  time: number;
  /** The speed at which `velocity` folds, in m/s; the extended one for dual PRF. Absent when unknown. */
  nyquist?: number;
  /** Each ray's own Nyquist velocity, where they differ. `nyquist` is then their median. */
  rayNyquists?: Float32Array;
  /** @internal True when the user gave `nyquist`, which then holds whatever the velocities suggest. */
  nyquistIsGiven?: boolean;
  /** Each PRF's own Nyquist velocity, high then low, where the file says that the sweep is dual PRF. */
  dualPrfNyquists?: [number, number];
  /** True when `velocity` is already unfolded. */
  dealiased?: boolean;
  /** m/s, positive away from the radar. */
  velocity: Float32Array;
  /** m/s. */
  spectrumWidth?: Float32Array;
  /** dBZ. */
  reflectivity?: Float32Array;
  /** The correlation of the two polarisations (ρHV), from 0 to 1. */
  correlation?: Float32Array;
}

/** One radar at one time. */
export interface Volume {
  /** Where the radar stands. */
  site: Site;
  /** The sweeps that have velocity, by elevation and then time. */
  sweeps: Sweep[];
  /** What a user should know about how the volume was read, such as that its file was cut off. */
  warnings?: string[];
  /** The name of the file's writer, if it is one known to store velocity as positive toward the radar. */
  signUnconfirmed?: string;
  /** True when no radar measured it. Labels on the map and in exports follow this. */
  simulated?: boolean;
}

/** How far a long job has come. */
export interface Progress {
  /** The step that is running. */
  stage: 'download' | 'read' | 'terrain' | 'clean' | 'retrieve' | 'analyse';
  /** The share of this stage that is done, 0 to 1. */
  fraction: number;
}

/** What every long job takes. */
export interface JobOptions {
  /** Stops the job, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called now and then while the job runs. */
  onProgress?: (progress: Progress) => void;
}
