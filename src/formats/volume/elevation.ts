/** How far, in degrees, the antenna may be from its target for the target to stand. */
const ON_TARGET = 0.15;

/** Of the finite values; `NaN` if there is none. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return sorted[sorted.length >> 1] ?? NaN;
}

/** Angles below the horizon are often stored as just under 360°. */
export function signedElevation(angle: number): number {
  return angle > 180 ? angle - 360 : angle;
}

/** A sweep's elevation: its target angle, unless the rays show that the antenna was elsewhere. */
export function sweepElevation(target: number, measured: ArrayLike<number>): number {
  const nominal = signedElevation(target);
  const actual = median(Array.from(measured, signedElevation));
  return Number.isNaN(actual) || Math.abs(actual - nominal) <= ON_TARGET ? nominal : actual;
}
