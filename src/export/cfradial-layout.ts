// CfRadial 1.4's coordinates and metadata: all sweeps' rays stand in one row, along the dimension `time`.
import { MEASURED_VARIABLES, type Gates } from '../formats/cfradial/measured-gates.js';
import { rayStep } from '../radar/grid.js';
import type { Site, Sweep } from '../radar/volume.js';
import type { Attributes, Variable } from './netcdf.js';

export const FILL_VALUE = -9999;
const STRING_LENGTH = 32;
const INSTRUMENT = { meta_group: 'instrument_parameters', _FillValue: FILL_VALUE };

export interface Layout {
  dimensions: Record<string, number>;
  attributes: Attributes;
  variables: Variable[];
}

/** `sweeps` are in order of time, since xradar sorts the rays by time before it cuts them into sweeps. */
export function layoutOf(site: Site, sweeps: Sweep[], axis: Gates): Layout {
  const rays = offsets(sweeps.map(({ azimuths }) => azimuths.length));
  const origin = 1000 * Math.floor(sweeps[0].time / 1000);
  const coverage = {
    time_coverage_start: wholeSeconds(origin),
    time_coverage_end: wholeSeconds(1000 * Math.ceil(sweeps[sweeps.length - 1].time / 1000)),
  };
  return {
    dimensions: { time: rays[sweeps.length], range: axis.gates, sweep: sweeps.length, string_length: STRING_LENGTH },
    attributes: { ...coverage, platform_is_mobile: 'false', n_gates_vary: 'false', ray_times_increase: 'true' },
    variables: [
      ...rayVariables(sweeps, origin, axis),
      rangeVariable(axis),
      ...measuredVariables(sweeps),
      ...sweepVariables(sweeps, rays),
      ...siteVariables(site),
      ...Object.entries({ ...coverage, instrument_type: 'radar', platform_type: 'fixed' }).map(([name, text]) =>
        variable(name, ['string_length'], [text]),
      ),
    ],
  };
}

function wholeSeconds(time: number): string {
  return `${new Date(time).toISOString().slice(0, 19)}Z`;
}

/** Where each part begins when they are laid end to end, and then where the last ends. */
function offsets(lengths: number[]): number[] {
  return lengths.reduce((starts, length, index) => [...starts, starts[index] + length], [0]);
}

function variable(name: string, dimensions: string[], values: Variable['values'], more: Attributes = {}): Variable {
  return { name, dimensions, values, attributes: { long_name: name.replaceAll('_', ' '), ...more } };
}

function perRay(
  sweeps: Sweep[],
  name: string,
  attributes: Attributes,
  Values: Float32ArrayConstructor | Float64ArrayConstructor,
  valueOf: (sweep: Sweep, ray: number) => number,
): Variable {
  const values = sweeps.flatMap((sweep) => Array.from(sweep.azimuths, (_, ray) => valueOf(sweep, ray)));
  return variable(name, ['time'], new Values(values), attributes);
}

function rayVariables(sweeps: Sweep[], origin: number, axis: Gates): Variable[] {
  const time = {
    standard_name: 'time',
    units: `seconds since ${wholeSeconds(origin)}`,
    calendar: 'gregorian',
    comment: 'Every ray has the time at which its sweep began.',
  };
  const azimuth = { standard_name: 'ray_azimuth_angle', units: 'degrees', axis: 'radial_azimuth_coordinate' };
  const elevation = { standard_name: 'ray_elevation_angle', units: 'degrees', axis: 'radial_elevation_coordinate' };
  const prtRatio = ({ dualPrfNyquists: pair }: Sweep): number => (pair ? pair[1] / pair[0] : FILL_VALUE);
  const exact = (name: string, attributes: Attributes, valueOf: (sweep: Sweep, ray: number) => number): Variable =>
    perRay(sweeps, name, attributes, Float64Array, valueOf);
  return [
    exact('time', time, (sweep) => (sweep.time - origin) / 1000),
    perRay(sweeps, 'azimuth', azimuth, Float32Array, (sweep, ray) => sweep.azimuths[ray]),
    exact('elevation', elevation, (sweep) => sweep.elevation),
    exact('ray_start_range', { units: 'meters' }, () => axis.firstGate),
    exact('ray_gate_spacing', { units: 'meters' }, () => axis.gateSpacing),
    exact('nyquist_velocity', { units: 'm s-1', ...INSTRUMENT }, nyquistOf),
    exact('prt_ratio', { units: '1', ...INSTRUMENT }, prtRatio),
  ];
}

/** The rays' own are in single precision, so those that have the sweep's take its exact value. */
function nyquistOf({ nyquist = FILL_VALUE, rayNyquists }: Sweep, ray: number): number {
  const own = rayNyquists?.[ray];
  return own && own !== Math.fround(nyquist) ? own : nyquist;
}

function rangeVariable({ gates, firstGate, gateSpacing }: Gates): Variable {
  const ranges = new Float32Array(gates).map((_, gate) => firstGate + gate * gateSpacing);
  return variable('range', ['range'], ranges, {
    standard_name: 'projection_range_coordinate',
    units: 'meters',
    axis: 'radial_range_coordinate',
    spacing_is_constant: 'true',
    meters_to_center_of_first_gate: firstGate,
    meters_between_gates: gateSpacing,
  });
}

function measuredVariables(sweeps: Sweep[]): Variable[] {
  const comment = 'As the sweep was measured. Each value along range is that of the measured gate in which it lies.';
  return (['gates', 'firstGate', 'gateSpacing'] as const).map((name) => {
    const values = Float64Array.from(sweeps, (sweep) => sweep[name]);
    return variable(MEASURED_VARIABLES[name], ['sweep'], values, { units: name === 'gates' ? '1' : 'meters', comment });
  });
}

function sweepVariables(sweeps: Sweep[], rays: number[]): Variable[] {
  const modeOf = ({ azimuths }: Sweep): string =>
    azimuths.length * rayStep(azimuths) > 330 ? 'azimuth_surveillance' : 'sector';
  const prtModes = sweeps.map((sweep) => (sweep.dualPrfNyquists ? 'dual' : 'fixed'));
  const dealiased = Int32Array.from(sweeps, (sweep) => (sweep.dealiased ? 1 : 0));
  const beamWidth = sweeps.find((sweep) => sweep.beamWidth)?.beamWidth ?? FILL_VALUE;
  const beam = { units: 'degrees', meta_group: 'radar_parameters', _FillValue: FILL_VALUE };
  return [
    variable('sweep_number', ['sweep'], Int32Array.from(sweeps.keys())),
    variable('sweep_mode', ['sweep', 'string_length'], sweeps.map(modeOf)),
    variable(
      'fixed_angle',
      ['sweep'],
      Float64Array.from(sweeps, (sweep) => sweep.elevation),
      { units: 'degrees' },
    ),
    variable('sweep_start_ray_index', ['sweep'], Int32Array.from(rays.slice(0, -1))),
    variable(
      'sweep_end_ray_index',
      ['sweep'],
      Int32Array.from(rays.slice(1), (next) => next - 1),
    ),
    variable('prt_mode', ['sweep', 'string_length'], prtModes, { meta_group: INSTRUMENT.meta_group }),
    variable('velocity_is_dealiased', ['sweep'], dealiased, {
      comment: '1 where VEL was unfolded already when it was read.',
    }),
    ...['h', 'v'].map((plane) => variable(`radar_beam_width_${plane}`, [], Float64Array.of(beamWidth), beam)),
  ];
}

function siteVariables({ longitude, latitude, altitude }: Site): Variable[] {
  return [
    variable('volume_number', [], Int32Array.of(0)),
    variable('longitude', [], Float64Array.of(longitude), { standard_name: 'longitude', units: 'degrees_east' }),
    variable('latitude', [], Float64Array.of(latitude), { standard_name: 'latitude', units: 'degrees_north' }),
    variable('altitude', [], Float64Array.of(altitude), { standard_name: 'altitude', units: 'meters', positive: 'up' }),
  ];
}
