import type { MaskKind } from '../geo/masks/masks.js';
import { QvapError } from '../radar/errors.js';
import type { SweepChoice, SweepField } from '../worker/protocol.js';
import { QUANTITIES, type ColorOptions } from './colors.js';
import { SPEED_UNITS } from './units.js';
import type { StormMotion } from './vectors.js';

/** How either layer looks. */
export interface DisplayOptions extends ColorOptions {
  /** An index into each radar's sweeps, a list of them, or `'all'`. */
  sweep: SweepChoice;
  /** Shows only the radar with this `index`. */
  radar: number | undefined;
  /** At the beam's height or on the ground. `auto` is the beam when the map has terrain or several sweeps show. */
  altitude: 'auto' | 'beam' | 'ground';
  /** From 0 to 1. */
  opacity: number;
}

/** How a `QvapLayer` looks. */
export interface WindDisplayOptions extends DisplayOptions {
  /** Shows one slice at this height above sea level, in metres, in place of sweeps. */
  height: number | undefined;
  /** Hides vectors of lower quality. */
  minQi: number;
  /** Barbs are in knots, whatever the `units`. */
  symbol: 'arrows' | 'barbs' | 'particles';
  /** Unchecked QVAP states no error, and shows its QI in place of it. */
  colorBy: 'qi' | 'speed' | 'height' | 'error';
  /** Between vectors, in CSS pixels. Their size follows it. */
  spacing: number;
  /**
   * The masks to draw. `true` draws the usual ones. `auto` does so for two radars or more, or with terrain, but draws
   * only the sites of more than eight.
   */
  masks: MaskKind[] | 'auto' | boolean;
  /** Draws the masks of the radars with these indices alone, such as one pair of a network. */
  maskRadars: number[] | undefined;
  /** Takes this motion from every vector, to show the flow as the storm feels it. */
  stormMotion: StormMotion | undefined;
}

/** How a `SweepLayer` looks. */
export interface SweepDisplayOptions extends DisplayOptions {
  /** The quantity that colours the gates. */
  field: SweepField;
  /** For `observed`, `projected`, `r` and `projected-qi`: the radar whose winds are judged. By default the first other. */
  against: number | undefined;
}

const SHARED_DEFAULTS = {
  sweep: 0,
  radar: undefined,
  altitude: 'auto',
  colors: undefined,
  colorRange: undefined,
  units: 'm/s',
} as const;

export const WIND_DEFAULTS: WindDisplayOptions = {
  ...SHARED_DEFAULTS,
  opacity: 1,
  height: undefined,
  minQi: 0,
  symbol: 'arrows',
  colorBy: 'qi',
  spacing: 36,
  masks: 'auto',
  maskRadars: undefined,
  stormMotion: undefined,
};

export const SWEEP_DEFAULTS: SweepDisplayOptions = {
  ...SHARED_DEFAULTS,
  opacity: 0.85,
  field: 'velocity',
  against: undefined,
};

type Rule = [expected: string, holds: (value: unknown) => boolean];

const oneOf = (...choices: unknown[]): Rule => [`one of ${choices.join(', ')}`, (value) => choices.includes(value)];
const between = (least: number, most: number): Rule => [
  `a number from ${least} to ${most}`,
  (value) => typeof value === 'number' && value >= least && value <= most,
];
const isIndex = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
// A server has no `CSS`, and draws nothing.
const isColor = (value: unknown): boolean =>
  typeof value === 'string' && (globalThis.CSS?.supports('color', value) ?? true);

const isMotion = (value: unknown): boolean => {
  const { direction, speed } = value as StormMotion;
  return Number.isFinite(direction) && Number.isFinite(speed) && speed >= 0;
};

const RULES: Record<keyof WindDisplayOptions | keyof SweepDisplayOptions, Rule> = {
  sweep: ["an index, a list of them or 'all'", (value) => value === 'all' || [value].flat().every(isIndex)],
  radar: ['an index', isIndex],
  against: ['an index', isIndex],
  altitude: oneOf('auto', 'beam', 'ground'),
  colors: ['a list of CSS colours', (value) => Array.isArray(value) && value.length > 0 && value.every(isColor)],
  colorRange: ['[low, high]', (value) => Array.isArray(value) && value.every(Number.isFinite) && value[0] < value[1]],
  units: oneOf(...Object.keys(SPEED_UNITS)),
  opacity: between(0, 1),
  height: between(-500, 30_000),
  minQi: between(0, 1),
  symbol: oneOf('arrows', 'barbs', 'particles'),
  colorBy: oneOf('qi', 'speed', 'height', 'error'),
  spacing: between(2, 256),
  masks: [
    "a list of kinds, 'auto', true or false",
    (value) => Array.isArray(value) || value === 'auto' || value === !!value,
  ],
  maskRadars: ['a list of indices', (value) => Array.isArray(value) && value.every(isIndex)],
  stormMotion: ['{ direction, speed }, in degrees and m/s', isMotion],
  field: oneOf(...Object.keys(QUANTITIES).filter((name) => name !== 'height')),
};

export function checkDisplayOptions(options: DisplayOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const [expected, holds] = RULES[name as keyof typeof RULES];
    if (value === undefined || holds(value)) continue;
    throw new QvapError('invalid-input', `\`${name}\` must be ${expected}, not ${JSON.stringify(value)}`);
  }
}
