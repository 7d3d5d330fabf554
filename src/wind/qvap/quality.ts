/** F1 (eq. 7): the share of the wind that lies along the beam, which the radar measures. 0 in a calm. */
export function alignmentFactor(radial: number, squaredSpeed: number): number {
  return squaredSpeed > 1e-12 ? atMostOne(Math.abs(radial) / Math.sqrt(squaredSpeed)) : 0;
}

/** F2 and F3 (eqs. 8 and 9): 1 for no gradient or no spectrum width, and 0 from the limit upward. */
export function linearFactor(shareOfLimit: number): number {
  return 1 - atMostOne(Math.abs(shareOfLimit));
}

/**
 * The most that QI may be where the unsmoothed winds of a window disagree: near 1 for a small spread, and 0.5 at the
 * limit. It takes the square of the spread's share of that limit.
 */
export function uniformityCap(squaredShare: number): number {
  return 1 / (1 + squaredShare * squaredShare);
}

/** Faster than `Math.min`, which must look for NaN and −0. */
function atMostOne(value: number): number {
  return value > 1 ? 1 : value;
}
