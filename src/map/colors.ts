import type { SweepField } from '../worker/protocol.js';
import type { DisplayOptions } from './options.js';
import { AGREEMENT, BLUE_TO_RED, PLASMA, TURBO, VIRIDIS } from './ramps.js';
import { SPEED_UNITS } from './units.js';

/** What a layer's colours mean. */
export interface ColorScale {
  label: string;
  /** Empty for an index. */
  unit: string;
  /** The values at the two ends, in `unit`. */
  range: [number, number];
  /** CSS colours, evenly spread over `range`. */
  colors: string[];
}

const index = (label: string): ColorScale => ({ label, unit: '', range: [0, 1], colors: VIRIDIS });
const radial = (label: string): ColorScale => ({ label, unit: 'm/s', range: [-30, 30], colors: BLUE_TO_RED });

export const QUANTITIES: Record<SweepField | 'height', ColorScale> = {
  qi: index('Quality index (QI)'),
  f1: index('F1, wind along the beam'),
  f2: index('F2, smoothness in azimuth'),
  f3: index('F3, narrow spectrum'),
  error: { label: 'Expected error', unit: 'm/s', range: [0, 10], colors: VIRIDIS.toReversed() },
  speed: { label: 'Wind speed', unit: 'm/s', range: [0, 40], colors: PLASMA },
  height: { label: 'Height above sea level', unit: 'm', range: [0, 8000], colors: PLASMA },
  velocity: radial('Radial velocity, cleaned'),
  'raw-velocity': radial('Radial velocity, as measured'),
  observed: radial('Observed radial wind'),
  projected: radial('Projected radial wind'),
  'projected-qi': index('QI of the projected wind'),
  r: { label: 'Index R (0.71 is exact)', unit: '', range: [-1, 1], colors: AGREEMENT },
  reflectivity: { label: 'Reflectivity', unit: 'dBZ', range: [-10, 70], colors: TURBO },
  'spectrum-width': { label: 'Spectrum width', unit: 'm/s', range: [0, 8], colors: PLASMA },
};

/** In the user's units, or in the data's own with `units: 'm/s'`. */
export function colorScale(name: keyof typeof QUANTITIES, { colors, colorRange, units }: DisplayOptions): ColorScale {
  const { label, unit, range, colors: ramp } = QUANTITIES[name];
  const factor = unit === 'm/s' ? SPEED_UNITS[units] : 1;
  const [low, high] = colorRange ?? range;
  const stops = [...(colors ?? ramp)];
  return {
    label,
    unit: unit === 'm/s' ? units : unit,
    range: [low * factor, high * factor],
    colors: stops.length > 1 ? stops : [stops[0], stops[0]],
  };
}
