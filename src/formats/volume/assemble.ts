import { QvapError } from '../../radar/errors.js';
import { volumeBudget } from '../../radar/limits.js';
import { byElevationThenTime, checkSweep, normaliseSite } from '../../radar/validate.js';
import type { Site, Sweep, Volume } from '../../radar/volume.js';
import { printable } from '../bytes.js';
import type { Part, Scan } from '../format.js';
import { hasPosition, isSameScan } from './group.js';
import { buildSweep, type DopplerScan } from './sweep.js';

export interface AssembleOptions {
  /** Used in place of the file's position. */
  site?: Site;
  /** Leaves out sweeps steeper than this, in degrees. */
  maxElevation?: number;
}

/** Antennas miss their nominal elevation by a little, and 5.01° is a 5° sweep. */
const ELEVATION_SLACK = 0.05;
/** The halves of a split cut lie within this many degrees. */
const SPLIT_CUT = 0.2;

export function isWanted(elevation: number, { maxElevation = Infinity }: AssembleOptions): boolean {
  return !(elevation > maxElevation + ELEVATION_SLACK);
}

/** Joins the parts of one volume. */
export function assemble(parts: Part[], options: AssembleOptions): Volume {
  const file = nameOf(parts);
  const scans = dopplerScans(parts);
  if (scans.length === 0) throw noVelocity(parts);
  const wanted = scans.filter(({ elevation }) => isWanted(elevation, options));
  if (wanted.length === 0) {
    if (parts.some((part) => part.warnings.length > 0)) throw noVelocity(parts);
    const lowest = Math.min(...scans.map(({ elevation }) => elevation)).toFixed(1);
    const reason = `no sweep with velocity at or below ${options.maxElevation}°; the lowest is at ${lowest}°`;
    throw new QvapError('no-velocity', reason, file);
  }
  const site = options.site ?? siteOf(parts);
  const spend = volumeBudget(file);
  for (const { azimuths, velocity } of wanted)
    spend(Array.from(azimuths).filter(Number.isFinite).length, velocity.gates);

  const allScans = parts.flatMap((part) => part.scans);
  const sweeps = wanted.map((scan) => checked(buildSweep(scan, allScans), file)).sort(byElevationThenTime);
  const volume: Volume = { site, sweeps: withoutBlankTwins(sweeps) };
  const warnings = parts.flatMap(({ file, warnings, notes = [] }) => [
    ...warnings.map((text) => (file ? `${file}: ${text}` : text)),
    ...notes,
  ]);
  if (warnings.length > 0) volume.warnings = [...new Set(warnings)];
  if (parts.some((part) => part.simulated)) volume.simulated = true;
  const { signUnconfirmed } = parts.find((part) => part.signUnconfirmed) ?? {};
  if (signUnconfirmed) volume.signUnconfirmed = signUnconfirmed;
  return volume;
}

export function nameOf(parts: Part[]): string | undefined {
  const [first, ...others] = new Set(parts.map((part) => part.file));
  return first && others.length > 0 ? `${first} and ${others.length} more` : first;
}

/** The scans with velocity. Of one that several files hold, the best version counts. */
function dopplerScans(parts: Part[]): DopplerScan[] {
  const hasVelocity = (scan: Scan): scan is DopplerScan => scan.velocity !== undefined;
  const all = parts.flatMap((part) => part.scans.filter(hasVelocity).map((scan) => ({ part, scan })));
  all.sort((a, b) => (a.scan.velocity.rank ?? 0) - (b.scan.velocity.rank ?? 0));
  const kept: typeof all = [];
  for (const each of all) {
    if (!kept.some(({ part, scan }) => part !== each.part && isSameScan(scan, each.scan))) kept.push(each);
  }
  return kept.map(({ scan }) => scan);
}

/** Converters give the reflectivity half of a split cut a blank velocity field, which would hide the Doppler half. */
function withoutBlankTwins(sweeps: Sweep[]): Sweep[] {
  const filled = sweeps.filter(({ velocity }) => !velocity.every(Number.isNaN));
  const hasTwin = (sweep: Sweep): boolean =>
    filled.some(({ elevation }) => Math.abs(elevation - sweep.elevation) < SPLIT_CUT);
  return sweeps.filter((sweep) => filled.includes(sweep) || !hasTwin(sweep));
}

function noVelocity(parts: Part[]): QvapError {
  const damage = parts.find((part) => part.warnings.length > 0);
  if (damage)
    return new QvapError('damaged-file', `${damage.warnings[0]}; no whole sweep with velocity is left`, damage.file);
  const quantities = [...new Set(parts.flatMap((part) => part.quantities))].slice(0, 30).map((name) => printable(name));
  const present = quantities.length > 0 ? `it holds only ${quantities.join(', ')}` : 'it holds no data';
  return new QvapError('no-velocity', `no radial velocity, which winds need; ${present}`, nameOf(parts));
}

/** Of a station's number and its place name, the name. */
export function radarNameOf(parts: Pick<Part, 'site'>[]): string {
  const names = parts.map(({ site }) => printable(site.name ?? '')).filter(Boolean);
  return names.find((each) => !/\d/.test(each)) ?? names[0] ?? 'Radar';
}

function siteOf(parts: Part[]): Site {
  const sites = parts.map((part) => part.site);
  const placed = sites.find(hasPosition);
  if (!placed) {
    const reason = "the radar's position is missing or 0, 0; give it as `site` (--site in the command)";
    throw new QvapError('site-needed', reason, nameOf(parts));
  }
  const name = radarNameOf(parts);
  const { longitude, latitude, altitude = NaN } = placed;
  if (altitude >= -500 && altitude <= 30_000) return normaliseSite({ name, longitude, latitude, altitude });
  const reason = "the radar's altitude is missing; give its position as `site` (--site in the command)";
  throw new QvapError('site-needed', reason, nameOf(parts));
}

function checked(sweep: Sweep, file?: string): Sweep {
  try {
    checkSweep(sweep, 'sweep');
    return sweep;
  } catch (error) {
    throw error instanceof QvapError ? new QvapError('damaged-file', `damaged: ${error.reason}`, file) : error;
  }
}
