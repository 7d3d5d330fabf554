import { QvapError } from '../../radar/errors.js';
import { checkLimit, checkSweepSize } from '../../radar/limits.js';
import { asText, type TreeNode } from '../containers/tree.js';
import { MOMENTS, type MomentName } from '../format.js';
import type { Moment } from '../moment.js';
import type { SweepVariables } from './layout.js';
import { onMeasuredGates } from './measured-gates.js';
import { readCoded, readValues, type Coded } from './variables.js';

export interface Field {
  name: string;
  standardName: string;
  variable: TreeNode;
}

/** Each moment's standard name, and the names that writers give it, in order of preference. */
const KNOWN: Record<MomentName, { standard: RegExp; names: string }> = {
  velocity: {
    standard: /^(corrected_)?radial_velocity(_of_scatterers_(away_from|toward)_instrument)?(_[hv])?$/,
    names:
      'vel vradh vrad velocity mean_doppler_velocity doppler_velocity radial_velocity vr ve v velh vel_f vel_hc ' +
      'vradv corrected_velocity dealiased_velocity vraddh',
  },
  reflectivity: {
    standard: /^(radar_|corrected_)?equivalent_reflectivity_factor(_h)?$/,
    names: 'dbz dbzh ref reflectivity reflectivity_horizontal dz zh dbzhc dbz_f cz corrected_reflectivity th dbt dbth',
  },
  spectrumWidth: {
    standard: /^(radar_)?doppler_spectrum_width(_h)?$/,
    names: 'width wradh wrad spectrum_width spectral_width sw widthh',
  },
  correlation: {
    standard: /^(radar_)?(cross_correlation_ratio|correlation_coefficient)(_hv)?$/,
    names:
      'rhohv rho cross_correlation_ratio copol_correlation_coeff copol_coeff rhv uncorrected_cross_correlation_ratio urhohv',
  },
};

/** The variables that hold a value for each gate: rays × gates, or one long row where rays vary in length. */
export function fieldsOf(sweep: SweepVariables): Field[] {
  const { group, place } = sweep;
  const isRagged = group.childNames().includes('ray_n_gates');
  const gates = sweep.find('range')?.shape?.at(-1);
  return group.childNames().flatMap((name) => {
    const variable = group.child(name);
    const shape = variable?.shape ?? [];
    const isGridded = shape.length === 2 && shape[0] === place.rays && shape[1] === gates;
    const isRow = isRagged && shape.length === 1 && shape[0] > place.rays && !['range', 'n_points'].includes(name);
    if (!variable || !(isGridded || isRow)) return [];
    return { name, variable, standardName: asText(variable.attribute('standard_name')) ?? '' };
  });
}

/** By standard name, then by usual name; what was measured comes before what was unfolded. */
export function chooseFields(fields: Field[]): Map<MomentName, Field> {
  const chosen = new Map<MomentName, Field>();
  for (const moment of MOMENTS) {
    const { standard, names } = KNOWN[moment];
    const usual = names.split(' ');
    const rank = ({ name }: Field): number => usual.indexOf(name.toLowerCase()) >>> 0;
    const isStandard = (field: Field): boolean => standard.test(field.standardName);
    const [best] = fields
      .filter((field) => isStandard(field) || usual.includes(field.name.toLowerCase()))
      .sort((a, b) => +isUnfolded(a) - +isUnfolded(b) || +isStandard(b) - +isStandard(a) || rank(a) - rank(b));
    if (best) chosen.set(moment, best);
  }
  return chosen;
}

export function isUnfolded({ name, standardName }: Field): boolean {
  return /(^|[ _])(corrected|dealiased|unfolded|vradd)/i.test(`${name} ${standardName}`);
}

/** The most gates that a ray of this sweep has. */
export function gatesOf(sweep: SweepVariables, { variable }: Field): number {
  return variable.shape?.[1] ?? sweep.values('ray_n_gates').reduce((most, count) => (count > most ? count : most), 0);
}

export function readField(sweep: SweepVariables, field: Field): Moment {
  const { start, end } = sweep.place;
  const gates = gatesOf(sweep, field);
  checkSweepSize(end - start, gates);
  const coded = field.variable.shape?.length === 2 ? readCoded(field.variable, start, end) : readRagged(sweep, field);
  const sign = field.standardName.includes('toward') ? -1 : 1;
  const stored = { ...coded, gain: sign * coded.gain, offset: sign * coded.offset, gates, ...spacingOf(sweep) };
  return onMeasuredGates(sweep, stored);
}

function readRagged(sweep: SweepVariables, { variable }: Field): Omit<Coded, 'codes'> & Pick<Moment, 'codes'> {
  const counts = sweep.values('ray_n_gates');
  const starts = sweep.values('ray_start_index');
  const filled = [...counts.keys()].filter((ray) => counts[ray] > 0);
  const first = Math.min(...filled.map((ray) => starts[ray]));
  const last = Math.max(...filled.map((ray) => starts[ray] + counts[ray]));
  if (!(first >= 0 && first < last && last <= (variable.shape?.[0] ?? 0)))
    throw new Error('its gates are not in the file');
  checkLimit('sweepGates', last - first);
  const coded = readCoded(variable, first, last);
  const codes = Array.from(counts, (count, ray) =>
    count > 0 ? coded.codes.subarray(starts[ray] - first, starts[ray] - first + count) : undefined,
  );
  return { ...coded, codes };
}

function spacingOf(sweep: SweepVariables): Pick<Moment, 'firstGate' | 'gateSpacing'> {
  const [firstGate, gateSpacing] = ['ray_start_range', 'ray_gate_spacing'].map((name) => sweep.typical(name));
  if (Number.isFinite(firstGate) && gateSpacing > 0) return { firstGate, gateSpacing };

  const variable = sweep.find('range');
  if (!variable) throw new Error('no range');
  checkLimit('gates', variable.shape?.at(-1) ?? 0);
  const { index } = sweep.place;
  const stored = variable.shape?.length === 2 ? readValues(variable, index, index + 1) : readValues(variable);
  const ranges = stored.filter(Number.isFinite);
  const step = (ranges[ranges.length - 1] - ranges[0]) / (ranges.length - 1);
  if (ranges.some((range, gate) => Math.abs(range - ranges[0] - gate * step) > Math.abs(step) / 2)) {
    throw new QvapError('unsupported-format', 'a CfRadial file whose gates are unevenly spaced');
  }
  return { firstGate: ranges[0], gateSpacing: step };
}
