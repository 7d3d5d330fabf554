import type { MaskKind } from '../geo/masks.js';
import { QvapError } from '../radar/errors.js';
import type { SweepChoice, SweepField } from '../worker/protocol.js';
import { QUANTITIES } from './colors.js';
import { SPEED_UNITS, type SpeedUnit } from './units.js';

/** How either layer looks. */
export interface DisplayOptions {
  sweep: SweepChoice;
  /** Shows only the radar with this index in `getRadars()`. */
  radar: number | undefined;
  /** At the beam's height or on the ground. `auto` is the beam when the map has terrain or several sweeps show. */
  altitude: 'auto' | 'beam' | 'ground';
  /** CSS colours, evenly spread from low to high, in place of the built-in ramp. */
  colors: string[] | undefined;
  /** The values at the ramp's ends; speeds in m/s, whatever the `units`. */
  colorRange: [number, number] | undefined;
  /** For speeds in the legend and the readout. */
  units: SpeedUnit;
  opacity: number;
}

export interface WindDisplayOptions extends DisplayOptions {
  /** Shows one slice at this height above sea level, in metres, in place of sweeps. */
  height: number | undefined;
  minQi: number;
  symbol: 'arrows' | 'barbs' | 'particles';
  colorBy: 'qi' | 'speed' | 'height' | 'error';
  /** Between vectors, in CSS pixels. Their size follows it. */
  spacing: number;
  /** The masks to draw. `true` draws the usual ones, and `auto` does so for two radars or more, or with terrain. */
  masks: MaskKind[] | 'auto' | boolean;
}

export interface SweepDisplayOptions extends DisplayOptions {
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
  field: oneOf(...Object.keys(QUANTITIES).filter((name) => name !== 'height')),
};

export function checkDisplayOptions(options: DisplayOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const [expected, holds] = RULES[name as keyof typeof RULES];
    if (value === undefined || holds(value)) continue;
    throw new QvapError('invalid-input', `\`${name}\` must be ${expected}, not ${JSON.stringify(value)}`);
  }
}
