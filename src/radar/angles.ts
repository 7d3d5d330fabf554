export function radians(angle: number): number {
  return (angle * Math.PI) / 180;
}

export function degrees(angle: number): number {
  return (angle * 180) / Math.PI;
}

/** The same direction, from 0 up to 360°. */
export function wrap360(angle: number): number {
  const wrapped = angle - 360 * Math.floor(angle / 360);
  return wrapped === 360 ? 0 : wrapped;
}

/** The same direction, from −180° up to 180°. */
export function wrap180(angle: number): number {
  return wrap360(angle + 180) - 180;
}

/** Where a wind comes from, in degrees clockwise from north. */
export function directionFrom(u: number, v: number): number {
  return wrap360(degrees(Math.atan2(-u, -v)));
}
