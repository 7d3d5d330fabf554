import type { Scan } from '../format.js';
import { extremes, rowDecoder, type Moment } from '../moment.js';
import { median } from './elevation.js';

export const LIGHT_SPEED = 299_792_458;
/** Coarse codes may pass the Nyquist velocity by this share. */
const OVERSHOOT = 1.06;
/** This share of gates may pass it further, as noise does with three PRFs. */
const STRAY_SHARE = 0.001;
/** In m/s. Anything beyond is a fill value. */
const HIGHEST_NYQUIST = 500;

/** Two PRFs unfold each other only at ratios such as 3:2 to 8:7. */
export function isDualPrfRatio(ratio: number): boolean {
  return ratio > 1.1 && ratio < 1.6;
}

/** The Nyquist velocity of one PRF, λ × PRF / 4, or what two reach together. Takes metres, and hertz from high to low. */
export function nyquistOfPrfs(wavelength: number, prfs: number[]): number | undefined {
  const [high, low] = prfs.map((prf) => (wavelength * prf) / 4);
  if (prfs.length === 1) return high;
  return prfs.length === 2 && isDualPrfRatio(high / low) ? (high * low) / (high - low) : undefined;
}

/** Each PRF's own Nyquist velocity, from their extended one and the high PRF over the low. */
export function dualPrfNyquists(extended: number, ratio: number): [number, number] {
  const high = extended * (ratio - 1);
  return [high, high / ratio];
}

/**
 * The first of the candidates that the velocities stay within: unfolding by a Nyquist velocity that the data exceed
 * would corrupt them. Failing that, the span of one-byte codes, if the data reach both its ends as folded data do.
 */
export function chooseNyquist(candidates: (number | undefined)[], velocity: Moment, rays: number): number | undefined {
  const [least, most] = extremes(velocity, rays);
  const fastest = Math.max(-least, most);
  const holds = (limit: number): boolean => fastest <= limit || shareBeyond(limit, velocity, rays) < STRAY_SHARE;
  const fitting = candidates.find((each = 0) => each > 0 && each < HIGHEST_NYQUIST && holds(each * OVERSHOOT));
  if (fitting !== undefined || !(velocity.codes instanceof Uint8Array)) return fitting;
  const span = 127 * Math.abs(velocity.gain ?? 1);
  return [-least, most].every((end) => Math.abs(end / span - 1) < 0.02) ? fastest : undefined;
}

/** The same, where a file states a value for each ray. Those hold if the velocities stay within the highest. */
export function chooseNyquists(
  ofRays: ArrayLike<number>,
  others: (number | undefined)[],
  velocity: Moment,
  rays: number,
): Pick<Scan, 'nyquist' | 'rayNyquists'> {
  const stated = Array.from(ofRays, (each) => (each > 0 && each < HIGHEST_NYQUIST ? each : NaN));
  const highest = stated.reduce((most, each) => (each > most ? each : most), 0);
  const nyquist = chooseNyquist([highest, ...others], velocity, rays);
  return nyquist === highest ? { nyquist: median(stated), rayNyquists: stated } : { nyquist };
}

function shareBeyond(limit: number, velocity: Moment, rays: number): number {
  const decodeRow = rowDecoder(velocity);
  const values = new Float32Array(velocity.gates);
  let beyond = 0;
  let within = 0;
  for (let row = 0; row < rays; row++) {
    decodeRow(row, values);
    for (const value of values) {
      if (Math.abs(value) > limit) beyond++;
      else if (!Number.isNaN(value)) within++;
    }
  }
  return beyond / (beyond + within);
}
