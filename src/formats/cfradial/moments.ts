// What a field's attributes, or their absence, mean for its values.
import { asNumber, asText } from '../containers/tree.js';
import type { MomentName } from '../format.js';
import { extremes, type Moment } from '../moment.js';
import { withoutNexradFlags } from '../volume/converted.js';
import { readField, type Field } from './fields.js';
import type { SweepVariables } from './layout.js';
import { isLinearReflectivity } from './units.js';
import { isFloat } from './variables.js';

/** The codes that ODIM files use for "no echo". Each is at one end of the scale. */
const END_CODES = [0, 254, 255, 65_534, 65_535];
/** More than single precision loses, and less than any step between codes. */
const ROUNDING = 1e-4;

export function readMoment(sweep: SweepVariables, name: MomentName, field: Field): Moment {
  const { variable } = field;
  const moment = readField(sweep, field);
  if (sweep.root.attribute('qvap_format_version')) return moment;
  if (isLinearReflectivity(asText(variable.attribute('units')))) {
    return { ...moment, curve: (power) => 10 * Math.log10(power) };
  }
  const rays = sweep.place.end - sweep.place.start;
  const undetect = asNumber(variable.attribute('_Undetect')) ?? NaN;
  const isDecoded = isFloat(moment.codes) && moment.gain === 1 && moment.offset === 0;
  if (!isDecoded || !END_CODES.includes(undetect)) return withoutNexradFlags(name, moment, rays);
  // xradar may apply the scale and still give `_Undetect` as a code. What that became is the least or greatest value.
  const missing = moment.missing?.filter((code) => code !== undetect) ?? [];
  const [least, most] = extremes({ ...moment, missing }, rays);
  const [lowest, highest] = undetect === 0 ? [least + ROUNDING, Infinity] : [-Infinity, most - ROUNDING];
  return { ...moment, missing, valid: [lowest, highest] };
}
