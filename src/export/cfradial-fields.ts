// The names of the fields in a CfRadial export. Stored files depend on them: add, but never rename.
import type { Attributes } from './netcdf.js';

const RADIAL_VELOCITY = 'radial_velocity_of_scatterers_away_from_instrument';
const WIND = { units: 'm s-1', ancillary_variables: 'qi error' };
const FACTOR = { units: '1', comment: 'From 0 (poor) to 1. Given by the method qvap only.' };
const DERIVATIVE = { units: 's-1', comment: 'Given by the method analysis only, where it stands above its error.' };

export const FIELDS = {
  VEL: {
    long_name: 'radial velocity as it was read',
    standard_name: RADIAL_VELOCITY,
    units: 'm s-1',
    comment: 'Any corrections in qvap_options, such as a reversed sign, are applied to VEL_CLEAN and not here.',
  },
  VEL_CLEAN: {
    long_name: 'radial velocity after cleaning, from which the winds came',
    standard_name: `corrected_${RADIAL_VELOCITY}`,
    units: 'm s-1',
  },
  DBZ: { long_name: 'reflectivity as it was read', standard_name: 'equivalent_reflectivity_factor', units: 'dBZ' },
  WIDTH: { long_name: 'spectrum width as it was read', standard_name: 'doppler_spectrum_width', units: 'm s-1' },
  RHOHV: {
    long_name: 'correlation of the two polarisations as it was read',
    standard_name: 'cross_correlation_ratio_hv',
    units: '1',
  },
  u: { long_name: 'eastward wind', standard_name: 'eastward_wind', ...WIND },
  v: { long_name: 'northward wind', standard_name: 'northward_wind', ...WIND },
  qi: { long_name: 'quality index of the wind', units: '1', comment: 'From 0 (poor) to 1.' },
  f1: { long_name: 'quality factor F1, for the share of the wind that lies along the beam', ...FACTOR },
  f2: { long_name: 'quality factor F2, for the azimuthal gradient of the radial velocity', ...FACTOR },
  f3: { long_name: 'quality factor F3, for the spectrum width', ...FACTOR },
  error: {
    long_name: 'expected root mean square error of the wind vector',
    units: 'm s-1',
    comment: 'Missing where the method is qvap and its check was off.',
  },
  divergence: { long_name: 'horizontal divergence of the wind', standard_name: 'divergence_of_wind', ...DERIVATIVE },
  vorticity: {
    long_name: 'vertical vorticity of the wind, positive if anticlockwise',
    standard_name: 'atmosphere_upward_relative_vorticity',
    ...DERIVATIVE,
  },
} satisfies Record<string, Attributes>;

export type FieldName = keyof typeof FIELDS;

/** Left out of a file that has no values for them. The rest are always there. */
export const OPTIONAL_FIELDS: FieldName[] = ['DBZ', 'WIDTH', 'RHOHV', 'divergence', 'vorticity'];
