/** A unit in which speeds are shown. */
export type SpeedUnit = 'm/s' | 'kt' | 'km/h' | 'mph';

/** How many of each make 1 m/s. */
export const SPEED_UNITS: Record<SpeedUnit, number> = {
  'm/s': 1,
  kt: 3600 / 1852,
  'km/h': 3.6,
  mph: 3600 / 1609.344,
};
