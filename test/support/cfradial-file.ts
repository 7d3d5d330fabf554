import { buildHdf5 } from './hdf5-file.js';
import { buildNetcdf3 } from './netcdf3-file.js';

const FIELDS = {
  velocity: ['VEL', 'radial_velocity_of_scatterers_away_from_instrument'],
  reflectivity: ['DBZ', 'equivalent_reflectivity_factor'],
  spectrumWidth: ['WIDTH', 'doppler_spectrum_width'],
  correlation: ['RHOHV', 'cross_correlation_ratio_hv'],
};
const FILL = -32_768;

/**
 * A CfRadial file of a volume, with values to 0.01. Version 1 is ragged if the sweeps' gate counts differ.
 * Options: `kind` ('netcdf4', 'classic', '64-bit', 'unlimited' or 'version 2'), and `edit(tree)` to change the file's
 * tree (see `buildHdf5`) before it is written.
 */
export async function buildCfRadial({ site, sweeps }, { kind = 'netcdf4', edit } = {}) {
  const scalar = (value) => ({ data: Float64Array.of(value), shape: [] });
  const tree = {
    attrs: { Conventions: 'CF/Radial', instrument_name: site.name },
    longitude: scalar(site.longitude),
    latitude: scalar(site.latitude),
    altitude: scalar(site.altitude),
    ...(kind === 'version 2' ? sweepGroups(sweeps) : sweepRuns(sweeps)),
  };
  edit?.(tree);
  if (kind === 'netcdf4' || kind === 'version 2') return buildHdf5(tree);
  return buildNetcdf3(tree, {
    wide: kind === '64-bit',
    records: kind === 'unlimited' ? tree.time.data.length : undefined,
  });
}

function sweepGroups(sweeps) {
  const groups = sweeps.map((sweep, index) => [
    `sweep_${index}`,
    {
      sweep_mode: { data: 'azimuth_surveillance' },
      sweep_fixed_angle: { data: Float32Array.of(sweep.elevation), shape: [] },
      ...rayVariables([sweep]),
    },
  ]);
  return { sweep_group_name: { data: groups.map(([name]) => name) }, ...Object.fromEntries(groups) };
}

function sweepRuns(sweeps) {
  const counts = sweeps.map(({ azimuths }) => azimuths.length);
  const starts = startsOf(counts);
  return {
    sweep_mode: { data: sweeps.map(() => 'azimuth_surveillance') },
    fixed_angle: { data: Float32Array.from(sweeps, ({ elevation }) => elevation) },
    sweep_start_ray_index: { data: starts },
    sweep_end_ray_index: { data: starts.map((start, index) => start + counts[index] - 1) },
    ...rayVariables(sweeps),
  };
}

function startsOf(counts) {
  let total = 0;
  return Int32Array.from(counts, (count) => (total += count) - count);
}

function rayVariables(sweeps) {
  const perRay = (valueOf) => sweeps.flatMap((sweep) => Array.from(sweep.azimuths, (_, ray) => valueOf(sweep, ray)));
  const { time: origin, firstGate, gateSpacing } = sweeps[0];
  const counts = perRay(({ gates }) => gates);
  const gates = Math.max(...sweeps.map((sweep) => sweep.gates));
  const isRagged = counts.some((count) => count !== gates);
  const variables = {
    time: {
      data: Float64Array.from(perRay(({ time }, ray) => (time - origin) / 1000 + ray / 100)),
      attrs: { units: `seconds since ${new Date(origin).toISOString()}` },
    },
    range: {
      data: new Float32Array(gates).map((_, gate) => firstGate + gate * gateSpacing),
      attrs: { units: 'meters' },
    },
    azimuth: { data: Float32Array.from(perRay(({ azimuths }, ray) => azimuths[ray])) },
    elevation: { data: Float32Array.from(perRay(({ elevation }) => elevation)) },
    nyquist_velocity: {
      data: Float32Array.from(perRay(({ nyquist }) => nyquist ?? FILL)),
      attrs: { _FillValue: FILL },
    },
    ...(isRagged && { ray_n_gates: { data: Int32Array.from(counts) }, ray_start_index: { data: startsOf(counts) } }),
  };
  for (const [field, [name, standard_name]] of Object.entries(FIELDS)) {
    if (!sweeps[0][field]) continue;
    const values = sweeps.flatMap((sweep) => [...sweep[field]]);
    variables[name] = {
      data: Int16Array.from(values, (value) => (Number.isNaN(value) ? FILL : Math.round((value - 5) * 100))),
      shape: isRagged ? [values.length] : [counts.length, gates],
      attrs: { standard_name, scale_factor: 0.01, add_offset: 5, _FillValue: Int16Array.of(FILL) },
    };
  }
  return variables;
}
