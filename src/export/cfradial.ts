import type { Gates } from '../formats/cfradial/measured-gates.js';
import { QvapError } from '../radar/errors.js';
import type { Sweep } from '../radar/volume.js';
import type { Winds } from '../wind/winds.js';
import { FIELDS, OPTIONAL_FIELDS, type FieldName } from './cfradial-fields.js';
import { FILL_VALUE, layoutOf } from './cfradial-layout.js';
import { writeNetcdf, type Attributes, type Variable } from './netcdf.js';
import { checkMinQi } from './points.js';
import { isSimulated, provenanceOf } from './provenance.js';
import { gatesOnAxis, rangeAxis } from './range-axis.js';

/** The options of `windsToCfRadial`. */
export interface CfRadialOptions {
  /** Which of `winds.volumes`, since a CfRadial file holds one. It may be left out only when there is just one. */
  volume?: number;
  /** Winds with a lower QI are written as missing. 0 by default. */
  minQi?: number;
}

/** The global attribute by which an export is known. */
export const VERSION_ATTRIBUTE = 'qvap_format_version';
/** HDF5 keeps an attribute within 64 kB. */
const LONGEST_TEXT = 15_000;

/**
 * One volume's winds as CfRadial 1.4 (netCDF-4), at every gate, with the velocity that they came from.
 *
 * @example
 * await writeFile('winds.nc', await windsToCfRadial(winds));
 */
export async function windsToCfRadial(winds: Winds, options: CfRadialOptions = {}): Promise<Uint8Array> {
  const { volume = winds.volumes.length === 1 ? 0 : NaN, minQi = 0 } = options;
  if (!winds.volumes[volume]) {
    const reason = `a CfRadial file holds one volume: give volume, from 0 to ${winds.volumes.length - 1}`;
    throw new QvapError('invalid-input', reason);
  }
  checkMinQi(minQi);
  const { site, sweeps } = winds.measured[volume];
  const axis = rangeAxis(sweeps);
  const parts = sweeps
    .map((sweep, index) => ({ sweep, fields: fieldsOfSweep(winds, volume, index) }))
    .sort((a, b) => a.sweep.time - b.sweep.time);
  const layout = layoutOf(
    site,
    parts.map(({ sweep }) => sweep),
    axis,
  );
  const names = (Object.keys(FIELDS) as FieldName[]).filter(
    (name) => !OPTIONAL_FIELDS.includes(name) || parts.some(({ fields }) => fields[name]),
  );

  function* variables(): Generator<Variable> {
    yield* layout.variables;
    for (const name of names) {
      const attributes = { ...FIELDS[name], _FillValue: FILL_VALUE, coordinates: 'elevation azimuth range' };
      yield { name, dimensions: ['time', 'range'], values: joinField(parts, name, axis, minQi), attributes };
    }
  }
  const attributes = { ...globalAttributes(winds, volume, minQi), ...layout.attributes, field_names: names.join(',') };
  return writeNetcdf({ dimensions: layout.dimensions, attributes, variables: variables() });
}

type SweepFields = Partial<Record<FieldName, Float32Array>>;

/** A sweep too steep for winds has only what was measured. */
function fieldsOfSweep(winds: Winds, volume: number, sweep: number): SweepFields {
  const { velocity, reflectivity, spectrumWidth, correlation } = winds.measured[volume].sweeps[sweep];
  const cleaned = winds.volumes[volume].sweeps.at(sweep);
  const retrieved = cleaned && { VEL_CLEAN: cleaned.velocity, ...winds.onSweep(volume, sweep) };
  return { VEL: velocity, DBZ: reflectivity, WIDTH: spectrumWidth, RHOHV: correlation, ...retrieved };
}

function joinField(
  parts: { sweep: Sweep; fields: SweepFields }[],
  name: FieldName,
  axis: Gates,
  minQi: number,
): Float32Array {
  const rays = parts.reduce((total, { sweep }) => total + sweep.azimuths.length, 0);
  const joined = new Float32Array(rays * axis.gates).fill(FILL_VALUE);
  // The radar's own fields are in capitals, and are kept whatever the QI.
  const isWind = name === name.toLowerCase();
  let start = 0;
  for (const { sweep, fields } of parts) {
    const { qi, [name]: field } = fields;
    const gates = gatesOnAxis(axis, sweep);
    for (let ray = 0; ray < sweep.azimuths.length; ray++, start += axis.gates) {
      for (let column = 0; field && column < axis.gates; column++) {
        if (gates[column] < 0) continue;
        const index = ray * sweep.gates + gates[column];
        if (!Number.isNaN(field[index]) && !(isWind && qi && qi[index] < minQi)) joined[start + column] = field[index];
      }
    }
  }
  return joined;
}

function globalAttributes(winds: Winds, volume: number, minQi: number): Attributes {
  const { formatVersion, method, options, warnings, warningDetails } = provenanceOf(winds, { minQi });
  const simulated = isSimulated(winds, volume);
  const name = winds.volumes[volume].site.name.slice(0, LONGEST_TEXT);
  const { signUnconfirmed } = winds.measured[volume];
  const radars = method === 'analysis' ? winds.volumes.map(({ site }) => site.name) : [name];
  return {
    [VERSION_ATTRIBUTE]: `${formatVersion}`,
    Conventions: 'CF/Radial instrument_parameters radar_parameters',
    version: '1.4',
    title: simulated ? 'Simulated winds: no radar measured them' : 'Horizontal winds retrieved from Doppler radar',
    institution: '',
    references:
      'Zhou, Stull and Nissen: Single-Doppler radar wind-field retrieval experiment on a qualified velocity-azimuth processing technique',
    source: simulated ? 'simulated Doppler radar' : 'Doppler radar',
    history: `Winds retrieved by maplibre-qvap with the method ${method}`,
    comment: 'u and v point to true east and true north at each gate.',
    instrument_name: name,
    site_name: name,
    simulated: `${simulated}`,
    qvap_method: method,
    qvap_options: JSON.stringify(options),
    qvap_radars: JSON.stringify(radars),
    qvap_warnings: lines(warnings),
    qvap_warning_codes: lines(warningDetails.map(({ code }) => code)),
    ...(signUnconfirmed && { qvap_sign_unconfirmed: signUnconfirmed.slice(0, LONGEST_TEXT) }),
  };
}

function lines(texts: string[]): string {
  return texts
    .map((text) => text.replaceAll('\n', ' '))
    .join('\n')
    .slice(0, LONGEST_TEXT);
}
