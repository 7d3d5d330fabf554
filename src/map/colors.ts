import { interpolatePlasma, interpolateRdBu, interpolateTurbo, interpolateViridis } from 'd3-scale-chromatic';
import type { SweepField } from '../worker/protocol.js';
import type { DisplayOptions } from './options.js';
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

interface Quantity extends Omit<ColorScale, 'colors'> {
  ramp: (share: number) => string;
}

const RAMP_STOPS = 21;

// Viridis and plasma keep their order under colour blindness. Their darkest ends would vanish on a dark map.
const quality = (share: number): string => interpolateViridis(0.1 + 0.9 * share);
const amount = (share: number): string => interpolatePlasma(0.1 + 0.9 * share);
const index = (label: string): Quantity => ({ label, unit: '', range: [0, 1], ramp: quality });
// Blue toward the radar and red away from it.
const radial = (label: string): Quantity => ({
  label,
  unit: 'm/s',
  range: [-30, 30],
  ramp: (share) => interpolateRdBu(1 - share),
});
// Brightest where the two radial winds agree, and dark where their signs differ.
const agreement = (share: number): string => quality(Math.max(0, 1 - Math.abs(2 * share - 1 - Math.SQRT1_2) / 0.8));

export const QUANTITIES: Record<SweepField | 'height', Quantity> = {
  qi: index('Quality index (QI)'),
  f1: index('F1, wind along the beam'),
  f2: index('F2, smoothness in azimuth'),
  f3: index('F3, narrow spectrum'),
  error: { label: 'Expected error', unit: 'm/s', range: [0, 10], ramp: (share) => quality(1 - share) },
  speed: { label: 'Wind speed', unit: 'm/s', range: [0, 40], ramp: amount },
  height: { label: 'Height above sea level', unit: 'm', range: [0, 8000], ramp: amount },
  velocity: radial('Radial velocity, cleaned'),
  'raw-velocity': radial('Radial velocity, as measured'),
  observed: radial('Observed radial wind'),
  projected: radial('Projected radial wind'),
  'projected-qi': index('QI of the projected wind'),
  r: { label: 'Index R (0.71 is exact)', unit: '', range: [-1, 1], ramp: agreement },
  reflectivity: { label: 'Reflectivity', unit: 'dBZ', range: [-10, 70], ramp: (share) => interpolateTurbo(share) },
  'spectrum-width': { label: 'Spectrum width', unit: 'm/s', range: [0, 8], ramp: amount },
};

/** In the user's units, or in the data's own with `units: 'm/s'`. */
export function colorScale(name: keyof typeof QUANTITIES, { colors, colorRange, units }: DisplayOptions): ColorScale {
  const { label, unit, range, ramp } = QUANTITIES[name];
  const factor = unit === 'm/s' ? SPEED_UNITS[units] : 1;
  const [low, high] = colorRange ?? range;
  const stops = colors ?? Array.from({ length: RAMP_STOPS }, (_, stop) => ramp(stop / (RAMP_STOPS - 1)));
  return {
    label,
    unit: unit === 'm/s' ? units : unit,
    range: [low * factor, high * factor],
    colors: stops.length > 1 ? stops : [stops[0], stops[0]],
  };
}
