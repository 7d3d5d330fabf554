// Converters such as xradar carry NEXRAD's codes 0 and 1, which mean no value, into other formats without marking them.
import type { MomentName } from '../format.js';
import { extremes, type Moment } from '../moment.js';

/** What code 0 comes out as, and the step from one code to the next. */
const CODINGS: Record<MomentName, [zero: number, step: number][]> = {
  velocity: [
    [-64.5, 0.5],
    [-129, 1],
  ],
  reflectivity: [[-33, 0.5]],
  spectrumWidth: [[-64.5, 0.5]],
  correlation: [[60.5 / 300, 1 / 300]],
};

/** Tells them by the moment's scale or, where it has been applied or changed, by its least value. */
export function withoutNexradFlags(name: MomentName, moment: Moment, rows: number): Moment {
  const { gain = 1, offset = 0, codes } = moment;
  const least = codes instanceof Uint8Array ? NaN : extremes(moment, rows)[0];
  const coding = CODINGS[name].find(([zero, step]) => {
    const isNear = (a: number, b: number): boolean => Math.abs(a - b) < step / 50;
    return (isNear(offset, zero) && isNear(gain, step)) || isNear(least, zero) || isNear(least, zero + step);
  });
  if (!coding || gain < 0) return moment;
  const [zero, step] = coding;
  const [lowest, highest] = moment.valid ?? [-Infinity, Infinity];
  return { ...moment, valid: [Math.max(lowest, (zero + 1.5 * step - offset) / gain), highest] };
}
