import { QvapError } from '../radar/errors.js';
import type { Sweep, Volume } from '../radar/volume.js';
import { within } from './qvap/options.js';

/** Overrules what a radar's files say. */
export interface RadarCorrection {
  /** The radar's index, or its name in any letter case. Without it, every radar is corrected. */
  radar?: number | string;
  /** True for files whose velocity is positive toward the radar. False confirms a sign that is only unconfirmed. */
  reverseSign?: boolean;
  /** The speed at which the velocities fold, in m/s. */
  nyquist?: number;
}

/** Gives a copy of a list of corrections, and refuses one that makes no sense. */
export function checkCorrections(corrections: readonly RadarCorrection[] = []): RadarCorrection[] {
  if (!Array.isArray(corrections)) throw new QvapError('invalid-input', 'corrections must be a list, even of one');
  return corrections.map((correction: RadarCorrection) => {
    const { radar = 0, reverseSign = false } = correction ?? { radar: NaN };
    const isRadar = typeof radar === 'string' || (Number.isInteger(radar) && radar >= 0);
    if (typeof correction !== 'object' || !isRadar || typeof reverseSign !== 'boolean') {
      const shape = '{ radar: an index or a name, reverseSign: true or false, nyquist: m/s }';
      throw new QvapError('invalid-input', `each of the corrections must be ${shape}`);
    }
    if (correction.nyquist !== undefined) within('nyquist', correction.nyquist, 0.1, 1000);
    return { ...correction };
  });
}

/** All the corrections that name a radar, as one. */
export function correctionFor(corrections: readonly RadarCorrection[], index: number, name: string): RadarCorrection {
  const isNamed = ({ radar = index }: RadarCorrection): boolean =>
    typeof radar === 'string' ? radar.toLowerCase() === name.toLowerCase() : radar === index;
  return corrections.filter(isNamed).reduce((all, each) => ({ ...all, ...each }), {});
}

/** A volume as its files should have been. */
export function corrected(volume: Volume, { reverseSign, nyquist }: RadarCorrection): Volume {
  if (reverseSign === undefined && nyquist === undefined) return volume;
  const sweeps = volume.sweeps.map((sweep): Sweep => {
    const velocity = reverseSign ? sweep.velocity.map((value) => -value) : sweep.velocity;
    return {
      ...sweep,
      velocity,
      ...(nyquist && { nyquist, nyquistIsGiven: true, rayNyquists: undefined, dealiased: false }),
    };
  });
  // Either value of `reverseSign` is the user's word on the sign.
  return { ...volume, sweeps, ...(reverseSign !== undefined && { signUnconfirmed: undefined }) };
}
