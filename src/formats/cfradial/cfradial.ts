// CfRadial 1 and 2, NCAR's and the WMO's netCDF conventions for radar data.
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { median, sweepElevation } from '../elevation.js';
import type { MomentName, Part, ReadContext, Scan } from '../format.js';
import type { Moment } from '../moment.js';
import { chooseNyquist, dualPrfNyquists, isDualPrfRatio, LIGHT_SPEED, nyquistOfPrfs } from '../nyquist.js';
import { salvageScans, type ScanPlan } from '../salvage.js';
import { asText, type Tree, type TreeFormat, type TreeNode } from '../tree.js';
import { chooseFields, fieldsOf, gatesOf, isUnfolded, readField, type Field } from './fields.js';
import { isCfRadial, sweepFinders, type SweepVariables } from './layout.js';
import { msPerUnit, parseTime } from './variables.js';
import { doubtedWriter } from './writers.js';

/** Sweep modes in which the antenna does not turn at one elevation. */
const NOT_PPI = /rhi|elevation_surveillance|coplane|sunscan|calibration|idle|^pointing/;
/** In degrees; about 1 km. */
const MOST_DRIFT = 0.01;

export const cfRadial: TreeFormat = { recognises: isCfRadial, read: readCfRadial };

async function readCfRadial({ root, warnings }: Tree, context: ReadContext): Promise<Part> {
  const part: Part = { site: {}, scans: [], quantities: [], warnings };
  if (asText(root.attribute('simulated')) === 'true') part.simulated = true;
  const finders = sweepFinders(root);
  const fieldsByGroup = new Map<TreeNode, Field[]>();
  let others = 0;

  function plan(sweep: SweepVariables): ScanPlan | undefined {
    if (NOT_PPI.test(sweep.text('sweep_mode'))) return void others++;
    if (fieldsByGroup.size === 0) part.site = siteOf(sweep);
    const fields = fieldsByGroup.get(sweep.group) ?? fieldsOf(sweep);
    fieldsByGroup.set(sweep.group, fields);
    part.quantities.push(...fields.map(({ name }) => name));
    const chosen = chooseFields(fields);
    const heading = { time: startOf(sweep), elevation: elevationOf(sweep) };
    const [main] = chosen.values();
    return {
      heading,
      moments: [...chosen.keys()],
      size: () => [sweep.place.end - sweep.place.start, gatesOf(sweep, main)],
      read: () => readScan(sweep, { ...heading, azimuths: azimuthsOf(sweep) }, chosen, warnings.length > 0),
    };
  }

  const planners = finders.map((find) => () => plan(find()));
  await salvageScans(part, planners, context);
  if (others > 0 && others === finders.length) {
    throw new QvapError('unsupported-format', 'only RHI or fixed-pointing scans, which show no horizontal wind');
  }
  return { ...part, signUnconfirmed: doubtedWriter(root, part.site) };
}

function siteOf(sweep: SweepVariables): Partial<Site> {
  const [longitude, latitude, altitude] = ['longitude', 'latitude', 'altitude'].map((name) => sweep.typical(name));
  const drifts = (name: string, middle: number): boolean => {
    const values = sweep.values(name);
    return values.filter((value) => Math.abs(value - middle) > MOST_DRIFT).length > values.length / 4;
  };
  if (
    sweep.text('platform_type').startsWith('aircraft') ||
    drifts('longitude', longitude) ||
    drifts('latitude', latitude)
  ) {
    throw new QvapError('unsupported-format', 'a CfRadial file from a moving radar; only fixed ones are read');
  }
  const name = ['instrument_name', 'site_name'].map((key) => asText(sweep.root.attribute(key))).find(Boolean);
  return { name, longitude, latitude, altitude };
}

function startOf(sweep: SweepVariables): number {
  const units = asText(sweep.find('time')?.attribute('units')) ?? '';
  const earliest = Math.min(...sweep.values('time').filter(Number.isFinite));
  const stated = (name: string): number =>
    parseTime(sweep.text(name).toUpperCase() || asText(sweep.root.attribute(name)));
  const origin = Number.isNaN(parseTime(units))
    ? stated('time_reference') || stated('time_coverage_start')
    : parseTime(units);
  const time = Math.round(origin + (Number.isFinite(earliest) ? earliest * msPerUnit(units) : 0));
  if (Number.isNaN(time)) throw new Error('no time');
  return time;
}

function elevationOf(sweep: SweepVariables): number {
  const target = sweep.typical(sweep.find('fixed_angle') ? 'fixed_angle' : 'sweep_fixed_angle');
  const elevation = sweepElevation(target, sweep.values('elevation'));
  if (Number.isNaN(elevation)) throw new Error('no elevation');
  return elevation;
}

/** `NaN` for the rays measured while the antenna moved between sweeps. */
function azimuthsOf(sweep: SweepVariables): Float64Array {
  const transitions = sweep.values('antenna_transition');
  return sweep.values('azimuth').map((azimuth, ray) => (transitions[ray] === 1 ? NaN : azimuth));
}

function readScan(
  sweep: SweepVariables,
  scan: Scan,
  chosen: Map<MomentName, Field>,
  isDamaged: boolean,
): Scan | undefined {
  if (Array.from(scan.azimuths).every(Number.isNaN)) return undefined;
  for (const [name, field] of chosen) {
    try {
      scan[name] = readField(sweep, field);
    } catch (error) {
      // Fields follow one another in the file, so one that is cut off may still have its velocity whole.
      if (!isDamaged || !scan.velocity) throw error;
    }
  }
  scan.beamWidth = sweep.typical('radar_beam_width_v') || sweep.typical('radar_beam_width_h');
  const field = chosen.get('velocity');
  return scan.velocity && field ? { ...scan, ...dopplerOf(sweep, scan.velocity, field) } : scan;
}

function dopplerOf(sweep: SweepVariables, velocity: Moment, field: Field): Partial<Scan> {
  const dealiased = isUnfolded(field) || sweep.typical('velocity_is_dealiased') === 1;
  const mode = sweep.text('prt_mode');
  const ofRays = sweep.values('nyquist_velocity').map((each) => (each > 0 ? each : NaN));
  const ratio = Math.max(sweep.typical('prt_ratio'), 1 / sweep.typical('prt_ratio'));
  const ofPrt =
    mode === 'fixed' ? nyquistOfPrfs(LIGHT_SPEED / sweep.typical('frequency'), [1 / sweep.typical('prt')]) : undefined;
  const rays = sweep.place.end - sweep.place.start;
  const usual = median(ofRays);
  const highest = ofRays.reduce((most, each) => (each > most ? each : most), 0);
  const fitting = dealiased ? highest : chooseNyquist([highest, ofPrt], velocity, rays);
  const isAsStated = fitting === highest;
  const nyquist = isAsStated ? usual : fitting;
  const isDual = mode.startsWith('dual') && isDualPrfRatio(ratio);
  return {
    dealiased,
    nyquist,
    rayNyquists: isAsStated ? ofRays : undefined,
    dualPrfNyquists: isDual && nyquist ? dualPrfNyquists(nyquist, ratio) : undefined,
  };
}
