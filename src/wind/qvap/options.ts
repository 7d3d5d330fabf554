import { QvapError } from '../../radar/errors.js';

/** The size of the running mean (eq. 6). A `halfWidth` and `minHalfAngle` of 0 give the unfiltered VAP. */
export interface QvapWindow {
  /** Metres on each side of a gate, along the beam and across it. */
  halfWidth: number;
  /** Degrees on each side, at least: far from the radar, `halfWidth` spans too little azimuth. */
  minHalfAngle: number;
  /** Degrees on each side, at most, which applies near the radar. Up to 80. */
  maxHalfAngle: number;
}

/** The weight of each quality factor in QI (eq. 10). */
export interface QvapWeights {
  /** Of the wind's angle to the beam (eq. 7). */
  f1: number;
  /** Of the velocity's gradient in azimuth (eq. 8). */
  f2: number;
  /** Of the spectrum width (eq. 9). */
  f3: number;
}

/** QVAP's settings. All are optional. */
export interface QvapOptions {
  /**
   * Checks each vector against the analysis, which gives it an `error` and may lower its QI. True by default.
   * `retrieveQvap` never checks.
   */
  check?: boolean;
  /** The size of the running mean. A wider one is steadier and resolves less. */
  window?: Partial<QvapWindow>;
  /** The weights of the three factors in QI, which are equal by default. */
  weights?: Partial<QvapWeights>;
  /** The azimuthal gradient at which F2 reaches 0 (eq. 8), in m/s per degree. */
  gradientLimit?: number;
  /** The spectrum width at which F3 reaches 0 (eq. 9), in m/s. */
  widthLimit?: number;
  /**
   * Not in the paper: QI is held to 0.5 or less where the unsmoothed winds in a window spread by this much, in m/s RMS.
   * `false` leaves QI as eq. 10 gives it.
   */
  spreadLimit?: number | false;
  /** A gate gets no wind where the echo around it gives less than this share of a full window's support. */
  minSupport?: number;
}

/** `QvapOptions` with every default filled in. */
export interface QvapSettings extends Required<QvapOptions> {
  window: QvapWindow;
  weights: QvapWeights;
}

const DEFAULTS = {
  window: { halfWidth: 10_000, minHalfAngle: 17, maxHalfAngle: 45 }, // the paper gives no size
  weights: { f1: 1, f2: 1, f3: 1 }, // nor weights
  gradientLimit: 1, // the paper's
  widthLimit: 8, // the paper's
  spreadLimit: 13, // about three times what is usual in rain
  minSupport: 0.05, // an echo some 4° wide
};

/** Beyond a right angle, the two sides of a window would begin to cancel. */
const WIDEST_HALF_ANGLE = 80;

/** Fills in the defaults, and refuses what makes no sense. */
export function qvapSettings(options: QvapOptions = {}): QvapSettings {
  const { f1 = DEFAULTS.weights.f1, f2 = DEFAULTS.weights.f2, f3 = DEFAULTS.weights.f3 } = options.weights ?? {};
  const weights = { f1: within('weights.f1', f1, 0), f2: within('weights.f2', f2, 0), f3: within('weights.f3', f3, 0) };
  if (f1 + f2 + f3 === 0) throw new QvapError('invalid-input', 'at least one of the weights must be above 0');
  return {
    check: options.check !== false,
    window: windowSettings(options.window ?? {}),
    weights,
    gradientLimit: positive('gradientLimit', options.gradientLimit ?? DEFAULTS.gradientLimit),
    widthLimit: positive('widthLimit', options.widthLimit ?? DEFAULTS.widthLimit),
    spreadLimit: options.spreadLimit !== false && positive('spreadLimit', options.spreadLimit ?? DEFAULTS.spreadLimit),
    minSupport: within('minSupport', options.minSupport ?? DEFAULTS.minSupport, 0, 1),
  };
}

function windowSettings(given: Partial<QvapWindow>): QvapWindow {
  // An angle that was given moves the other's default out of its way.
  const least = given.minHalfAngle ?? Math.min(DEFAULTS.window.minHalfAngle, given.maxHalfAngle ?? Infinity);
  const most = given.maxHalfAngle ?? Math.max(DEFAULTS.window.maxHalfAngle, least);
  if (given.maxHalfAngle !== undefined) within('window.maxHalfAngle', most, 0, WIDEST_HALF_ANGLE);
  return {
    halfWidth: within('window.halfWidth', given.halfWidth ?? DEFAULTS.window.halfWidth, 0),
    minHalfAngle: within('window.minHalfAngle', least, 0, given.maxHalfAngle ?? WIDEST_HALF_ANGLE),
    maxHalfAngle: most,
  };
}

/** Gives back a numeric option that lies from `least` to `most`, and refuses any other. */
export function within(name: string, value: number, least: number, most = Infinity): number {
  if (Number.isFinite(value) && value >= least && value <= most) return value;
  const allowed = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new QvapError('invalid-input', `${name} must be a number ${allowed}, not ${shown(value)}`);
}

function positive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new QvapError('invalid-input', `${name} must be a number above 0, not ${shown(value)}`);
}

function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
