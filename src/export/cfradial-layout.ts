// CfRadial 1.4's coordinates and metadata: all sweeps' rays stand in one row, along the dimension `time`.
import { gateRange, rayStep } from '../radar/grid.js';
import type { Site, Sweep, Volume } from '../radar/volume.js';
import { startOf } from '../verify/time.js';
import type { Attributes, Variable } from './netcdf.js';

export const FILL_VALUE = -9999;
const STRING_LENGTH = 32;
const INSTRUMENT = { meta_group: 'instrument_parameters', _FillValue: FILL_VALUE };

export interface Layout {
  dimensions: Record<string, number>;
  /** Those of a field: rays × gates, or one long row where sweeps differ in their number of gates. */
  fieldDimensions: string[];
  attributes: Attributes;
  variables: Variable[];
}

export function layoutOf(volume: Volume): Layout {
  const { site, sweeps } = volume;
  const gates = Math.max(...sweeps.map((sweep) => sweep.gates));
  const isRagged = sweeps.some((sweep) => sweep.gates !== gates);
  const rays = offsets(sweeps.map(({ azimuths }) => azimuths.length));
  const points = offsets(sweeps.map(({ velocity }) => velocity.length));
  const origin = 1000 * Math.floor(startOf(volume) / 1000);
  const coverage = {
    time_coverage_start: wholeSeconds(origin),
    time_coverage_end: wholeSeconds(Math.max(...sweeps.map(({ time }) => time))),
  };
  const raggedVariables = [
    perRay(sweeps, 'ray_n_gates', {}, Int32Array, (sweep) => sweep.gates),
    perRay(sweeps, 'ray_start_index', {}, Int32Array, (sweep, ray, index) => points[index] + ray * sweep.gates),
  ];
  return {
    dimensions: {
      time: rays[sweeps.length],
      range: gates,
      sweep: sweeps.length,
      string_length: STRING_LENGTH,
      ...(isRagged && { n_points: points[sweeps.length] }),
    },
    fieldDimensions: isRagged ? ['n_points'] : ['time', 'range'],
    attributes: { ...coverage, platform_is_mobile: 'false', n_gates_vary: `${isRagged}`, ray_times_increase: 'false' },
    variables: [
      ...rayVariables(sweeps, origin),
      rangeVariable(sweeps, gates),
      ...(isRagged ? raggedVariables : []),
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
  Values: Float32ArrayConstructor | Float64ArrayConstructor | Int32ArrayConstructor,
  valueOf: (sweep: Sweep, ray: number, index: number) => number,
): Variable {
  const values = sweeps.flatMap((sweep, index) => Array.from(sweep.azimuths, (_, ray) => valueOf(sweep, ray, index)));
  return variable(name, ['time'], new Values(values), attributes);
}

function rayVariables(sweeps: Sweep[], origin: number): Variable[] {
  const time = {
    standard_name: 'time',
    units: `seconds since ${wholeSeconds(origin)}`,
    calendar: 'gregorian',
    comment: 'Every ray has the time at which its sweep began.',
  };
  const azimuth = { standard_name: 'ray_azimuth_angle', units: 'degrees', axis: 'radial_azimuth_coordinate' };
  const elevation = { standard_name: 'ray_elevation_angle', units: 'degrees', axis: 'radial_elevation_coordinate' };
  const prtRatio = ({ dualPrfNyquists: pair }: Sweep): number => (pair ? pair[1] / pair[0] : FILL_VALUE);
  const exact = (name: string, attributes: Attributes, valueOf: (sweep: Sweep) => number): Variable =>
    perRay(sweeps, name, attributes, Float64Array, valueOf);
  return [
    exact('time', time, (sweep) => (sweep.time - origin) / 1000),
    perRay(sweeps, 'azimuth', azimuth, Float32Array, (sweep, ray) => sweep.azimuths[ray]),
    exact('elevation', elevation, (sweep) => sweep.elevation),
    exact('ray_start_range', { units: 'meters' }, (sweep) => sweep.firstGate),
    exact('ray_gate_spacing', { units: 'meters' }, (sweep) => sweep.gateSpacing),
    exact('nyquist_velocity', { units: 'm s-1', ...INSTRUMENT }, (sweep) => sweep.nyquist ?? FILL_VALUE),
    exact('prt_ratio', { units: '1', ...INSTRUMENT }, prtRatio),
  ];
}

/** One row for all sweeps, or a row for each where their gates lie differently. */
function rangeVariable(sweeps: Sweep[], gates: number): Variable {
  const [first] = sweeps;
  const isShared = sweeps.every(
    (sweep) => sweep.firstGate === first.firstGate && sweep.gateSpacing === first.gateSpacing,
  );
  const rows = isShared ? [first] : sweeps;
  const ranges = rows.flatMap((sweep) => Array.from({ length: gates }, (_, gate) => gateRange(sweep, gate)));
  return variable('range', isShared ? ['range'] : ['sweep', 'range'], Float32Array.from(ranges), {
    standard_name: 'projection_range_coordinate',
    units: 'meters',
    axis: 'radial_range_coordinate',
    spacing_is_constant: 'true',
    meters_to_center_of_first_gate: Float64Array.from(rows, (sweep) => sweep.firstGate),
    meters_between_gates: Float64Array.from(rows, (sweep) => sweep.gateSpacing),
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
