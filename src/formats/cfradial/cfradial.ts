// CfRadial 1 and 2, NCAR's and the WMO's netCDF conventions for radar data.
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { isName } from '../bytes.js';
import { asNumber, asText, type Tree, type TreeNode } from '../containers/tree.js';
import type { MomentName, Part, ReadContext, Scan } from '../format.js';
import type { Moment } from '../moment.js';
import { salvageScans, type ScanPlan } from '../salvage.js';
import { sweepElevation } from '../volume/elevation.js';
import { chooseNyquists, dualPrfNyquists, isDualPrfRatio, LIGHT_SPEED, nyquistOfPrfs } from '../volume/nyquist.js';
import { lowestTurn } from '../volume/turns.js';
import { chooseFields, fieldsOf, gatesOf, isUnfolded, type Field } from './fields.js';
import { staresUpward, sweepFinders, type SweepVariables } from './layout.js';
import { readMoment } from './moments.js';
import { msPerUnit, parseTime } from './variables.js';
import { doubtedWriter } from './writers.js';

/** Sweep modes in which the antenna does not turn at one elevation. */
const NOT_PPI = /rhi|elevation_surveillance|coplane|sunscan|calibration|idle|^pointing/;
/** In degrees; about 1 km. */
const MOST_DRIFT = 0.01;
/** The short names are those of the WMO's FM 301. */
const BEAM_WIDTHS = ['radar_beam_width_v', 'beam_width_v', 'radar_beam_width_h', 'beam_width_h'];

export async function readCfRadial({ root, warnings }: Tree, context: ReadContext): Promise<Part> {
  const part: Part = { site: {}, scans: [], quantities: [], warnings };
  if (asText(root.attribute('simulated')) === 'true') part.simulated = true;
  if (staresUpward(root)) {
    throw new QvapError('unsupported-format', 'a vertically pointing scan, which shows no horizontal wind');
  }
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
    const [azimuths, rayElevations, rayTimes] = [azimuthsOf(sweep), sweep.values('elevation'), timesOf(sweep)];
    const heading = { time: Math.round(Math.min(...rayTimes)), elevation: elevationOf(sweep, rayElevations) };
    const [main] = chosen.values();
    return {
      heading,
      lowest: lowestTurn(azimuths, rayElevations),
      moments: [...chosen.keys()],
      size: () => [sweep.place.end - sweep.place.start, gatesOf(sweep, main)],
      read: () => readScan(sweep, { ...heading, azimuths, rayElevations, rayTimes }, chosen, warnings.length > 0),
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
  const name = ['instrument_name', 'site_name'].map((key) => asText(sweep.root.attribute(key))).find(isName);
  return { name, longitude, latitude, altitude };
}

/** In ms since 1970. A ray without a time takes the sweep's start. */
function timesOf(sweep: SweepVariables): number[] {
  const units = asText(sweep.find('time')?.attribute('units')) ?? '';
  const stored = [...sweep.values('time')];
  const known = stored.filter(Number.isFinite);
  const earliest = known.length > 0 ? Math.min(...known) : 0;
  const stated = (name: string): number =>
    parseTime(sweep.text(name).toUpperCase() || asText(sweep.root.attribute(name)));
  const origin = Number.isNaN(parseTime(units))
    ? stated('time_reference') || stated('time_coverage_start')
    : parseTime(units);
  if (Number.isNaN(origin)) throw new Error('no time');
  const unit = msPerUnit(units);
  return (known.length > 0 ? stored : [NaN]).map((time) => origin + unit * (Number.isFinite(time) ? time : earliest));
}

function elevationOf(sweep: SweepVariables, measured: Float64Array): number {
  const target = sweep.typical(sweep.find('fixed_angle') ? 'fixed_angle' : 'sweep_fixed_angle');
  const elevation = sweepElevation(target, measured);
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
      scan[name] = readMoment(sweep, name, field);
    } catch (error) {
      // Fields follow one another in the file, so one that is cut off may still have its velocity whole.
      if (!isDamaged || !scan.velocity) throw error;
    }
  }
  scan.beamWidth = BEAM_WIDTHS.map((name) => sweep.typical(name)).find(Boolean);
  const field = chosen.get('velocity');
  return scan.velocity && field ? { ...scan, ...dopplerOf(sweep, scan.velocity, field) } : scan;
}

function dopplerOf(sweep: SweepVariables, velocity: Moment, field: Field): Partial<Scan> {
  const dealiased = isUnfolded(field) || sweep.typical('velocity_is_dealiased') === 1;
  const mode = sweep.text('prt_mode');
  const ofRays = sweep.values('nyquist_velocity');
  const ratio = Math.max(sweep.typical('prt_ratio'), 1 / sweep.typical('prt_ratio'));
  const ofPrt =
    mode === 'fixed' ? nyquistOfPrfs(LIGHT_SPEED / sweep.typical('frequency'), [1 / sweep.typical('prt')]) : undefined;
  const rays = sweep.place.end - sweep.place.start;
  const ofField = ['fold_limit_upper', 'nyquist_velocity'].map((name) => asNumber(field.variable.attribute(name)));
  const { nyquist, rayNyquists } = dealiased
    ? { nyquist: sweep.typical('nyquist_velocity'), rayNyquists: ofRays }
    : chooseNyquists(ofRays, [...ofField, ofPrt], velocity, rays);
  const isDual = mode.startsWith('dual') && isDualPrfRatio(ratio);
  return {
    dealiased,
    nyquist,
    rayNyquists,
    dualPrfNyquists: isDual && nyquist ? dualPrfNyquists(nyquist, ratio) : undefined,
  };
}
