import type { SweepField } from '../worker/protocol.js';
import type { Phrase, Words } from './locale/words.js';
import { AGREEMENT, BLUE_TO_RED, GREEN_TO_BROWN, PLASMA, PURPLE_TO_ORANGE, TURBO, VIRIDIS } from './ramps.js';
import { SPEED_UNITS, type SpeedUnit } from './units.js';

/** What a layer's colours mean. */
export interface ColorScale {
  /** The quantity's name. */
  label: string;
  /** Empty for an index. */
  unit: string;
  /** The values at the two ends, in `unit`. */
  range: [number, number];
  /** CSS colours, evenly spread over `range`. */
  colors: string[];
}

/** The options that choose a layer's colours. */
export interface ColorOptions {
  /** CSS colours, evenly spread from low to high, in place of the built-in ramp. */
  colors: string[] | undefined;
  /**
   * The values at the ramp's ends: speeds in m/s whatever the `units`, and divergence and vorticity per second. By
   * default the scales of those follow the data.
   */
  colorRange: [number, number] | undefined;
  /** The unit of speeds in the legend and the readout. */
  units: SpeedUnit;
}

export type Quantity = SweepField | 'height';

interface Traits extends Omit<ColorScale, 'label'> {
  /** For a scale that follows the data: the smallest top that it takes. */
  lowestTop?: number;
  /** Names what the two signs mean. */
  ends?: Phrase;
}

/** A quantity with its colours, over a range in the data's own units. */
export interface Coloring extends Pick<ColorScale, 'range' | 'colors'> {
  quantity: Quantity;
}

/** The unit in which divergence and vorticity are shown. */
const SHEAR_UNIT = '× 0.001/s';

const INDEX: Traits = { unit: '', range: [0, 1], colors: VIRIDIS };
const RADIAL: Traits = { unit: 'm/s', range: [-30, 30], colors: BLUE_TO_RED, lowestTop: 5, ends: 'Ends.radial' };
const SHEAR: Omit<Traits, 'colors'> = { unit: SHEAR_UNIT, range: [-0.004, 0.004], lowestTop: 0.001 };

export const QUANTITIES: Record<Quantity, Traits> = {
  qi: INDEX,
  f1: INDEX,
  f2: INDEX,
  f3: INDEX,
  error: { unit: 'm/s', range: [0, 10], colors: VIRIDIS.toReversed() },
  speed: { unit: 'm/s', range: [0, 40], colors: PLASMA, lowestTop: 10 },
  height: { unit: 'm', range: [0, 8000], colors: PLASMA },
  velocity: RADIAL,
  'raw-velocity': RADIAL,
  observed: RADIAL,
  projected: RADIAL,
  'projected-qi': INDEX,
  r: { unit: '', range: [-1, 1], colors: AGREEMENT },
  reflectivity: { unit: 'dBZ', range: [-10, 70], colors: TURBO },
  'spectrum-width': { unit: 'm/s', range: [0, 8], colors: PLASMA },
  divergence: { ...SHEAR, colors: GREEN_TO_BROWN, ends: 'Ends.divergence' },
  vorticity: { ...SHEAR, colors: PURPLE_TO_ORANGE, ends: 'Ends.vorticity' },
};

const ROUND_TOPS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];

/**
 * The round top of a scale that holds `peak`, or `undefined` for a fixed scale or no data. In a time loop the top
 * `before` stays while it is near enough, so that a colour keeps its meaning from frame to frame.
 */
export function fittedTop(quantity: Quantity, peak: number | undefined, before?: number): number | undefined {
  const { lowestTop } = QUANTITIES[quantity];
  if (!lowestTop || peak === undefined) return before;
  const needed = Math.max(peak, lowestTop);
  if (before && needed <= before && needed > before / 3) return before;
  const power = 10 ** Math.floor(Math.log10(needed));
  return ROUND_TOPS.map((round) => +(round * power).toPrecision(2)).find((top) => top >= needed);
}

export function coloringOf(quantity: Quantity, { colors, colorRange }: ColorOptions, top?: number): Coloring {
  const { range, colors: ramp, lowestTop } = QUANTITIES[quantity];
  const fitted: typeof range = top && lowestTop ? [range[0] && -top, top] : range;
  const stops = [...(colors ?? ramp)];
  return {
    quantity,
    range: [...(colorRange ?? fitted)],
    colors: stops.length > 1 ? stops : [stops[0], stops[0]],
  };
}

/** The unit in which people see a quantity, and how many of it make one of the data's own. */
export function shownUnit(quantity: Quantity, units: SpeedUnit): [unit: string, factor: number] {
  const { unit } = QUANTITIES[quantity];
  return unit === 'm/s' ? [units, SPEED_UNITS[units]] : [unit, unit === SHEAR_UNIT ? 1000 : 1];
}

export function colorScale({ quantity, range, colors }: Coloring, units: SpeedUnit, words: Words): ColorScale {
  const [unit, factor] = shownUnit(quantity, units);
  return { label: words.text(`Field.${quantity}`), unit, range: [range[0] * factor, range[1] * factor], colors };
}
