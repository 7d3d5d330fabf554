// The equations of Zhou, Stull and Nissen's paper, under the paper's numbers. plain.ts applies them to a sweep.
// Speeds are in m/s. u is eastward, v is northward, and θ is the beam's direction, clockwise from north.
import type { QvapWeights } from './options.js';

/** A horizontal wind. */
export interface Vector {
  u: number;
  v: number;
}

/** The direction of a beam: sin θ and cos θ. */
export interface Beam {
  sin: number;
  cos: number;
}

/** A radial velocity C, positive away from the radar, and the beam that it was measured along. */
export interface Measurement extends Beam {
  radial: number;
}

/** Eqs. 1 to 3: the radial velocity that a wind gives along a beam. Eqs. 2 and 3 are this at the points A and B. */
export function radialVelocity({ u, v }: Vector, { sin, cos }: Beam): number {
  return u * sin + v * cos;
}

/** The denominator of eqs. 4 and 5, which is sin 2Δθ for beams at θ − Δθ and θ + Δθ. */
export function determinant(a: Beam, b: Beam): number {
  return b.sin * a.cos - a.sin * b.cos;
}

/** Eqs. 4 and 5, the VAP: the one wind that gives the radial velocities at both A and B. */
export function vapWind(a: Measurement, b: Measurement): Vector {
  return {
    u: (b.radial * a.cos - a.radial * b.cos) / determinant(a, b),
    v: (a.radial * b.sin - b.radial * a.sin) / determinant(a, b),
  };
}

/** Eq. 6: the weighted mean of a quantity over the points of a window. It is NaN if the window is empty. */
export function runningMean<Point extends { weight: number }>(window: Point[], of: (point: Point) => number): number {
  let sum = 0;
  let weights = 0;
  for (const point of window) {
    sum += point.weight * of(point);
    weights += point.weight;
  }
  return sum / weights;
}

/** F1 (eq. 7): the share of the wind that lies along the beam, which is what the radar measures. It is 0 in a calm. */
export function alignmentFactor(wind: Vector, beam: Beam): number {
  const speed = Math.hypot(wind.u, wind.v);
  return speed > 1e-6 ? Math.abs(radialVelocity(wind, beam)) / speed : 0;
}

/** F2 (eq. 8): 1 where the radial velocity is flat in azimuth, and 0 from `limit` m/s per degree upward. */
export function gradientFactor(gradient: number, limit: number): number {
  return Math.max(0, 1 - Math.abs(gradient) / limit);
}

/** F3 (eq. 9): 1 for a spectrum of no width, and 0 from `limit` upward. It is NaN if the width is. */
export function widthFactor(spectrumWidth: number, limit: number): number {
  return Math.max(0, 1 - Math.abs(spectrumWidth) / limit);
}

/** QI (eq. 10): the weighted mean of the factors. Where F3 is missing it drops out, and so does its weight. */
export function qualityIndex(f1: number, f2: number, f3: number, weights: QvapWeights): number {
  const [lastFactor, lastWeight] = Number.isNaN(f3) ? [0, 0] : [f3, weights.f3];
  const total = weights.f1 + weights.f2 + lastWeight;
  return total > 0 ? (weights.f1 * f1 + weights.f2 * f2 + lastWeight * lastFactor) / total : 0;
}

/**
 * Not in the paper: the most that QI may be where the unsmoothed winds of a window have a variance, in m²/s². It is
 * near 1 while they agree, and 0.5 where their RMS spread reaches `limit`.
 */
export function uniformityCap(variance: number, limit: number): number {
  return 1 / (1 + (variance / limit ** 2) ** 2);
}
