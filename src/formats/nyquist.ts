import { extremes, type Moment } from './moment.js';

/** Coarse codes may pass the Nyquist velocity by this share. */
const OVERSHOOT = 1.06;

/** Each PRF's Nyquist velocity, λ × PRF / 4, highest first. Takes metres and hertz. */
export function prfNyquists(wavelength: number, prfs: number[]): number[] {
  const distinct = new Set(prfs.filter((prf) => prf > 0 && wavelength > 0));
  return [...distinct].sort((a, b) => b - a).map((prf) => (wavelength * prf) / 4);
}

/** What one PRF or two reach together. With three it depends on the processor, so it is unknown. */
export function extendedNyquist(nyquists: number[]): number | undefined {
  const [high, low] = nyquists;
  return nyquists.length === 2 ? (high * low) / (high - low) : nyquists.length === 1 ? high : undefined;
}

/**
 * The first of the candidates that the velocities stay within: unfolding by a Nyquist velocity that the data exceed
 * would corrupt them. Failing that, the span of one-byte codes, if the data reach both its ends as folded data do.
 */
export function chooseNyquist(candidates: (number | undefined)[], velocity: Moment, rays: number): number | undefined {
  const [least, most] = extremes(velocity, rays);
  const fitting = candidates.find((each = 0) => each > 0 && Math.max(-least, most) <= each * OVERSHOOT);
  if (fitting !== undefined || !(velocity.codes instanceof Uint8Array)) return fitting;
  const span = 127 * Math.abs(velocity.gain ?? 1);
  return [-least, most].every((end) => Math.abs(end / span - 1) < 0.02) ? Math.max(-least, most) : undefined;
}
