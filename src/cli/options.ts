import { InvalidArgumentError, Option, type Command } from 'commander';
import { ALDERGROVE, VICTORIA, type RadarGeometry } from '../radar/presets.js';
import type { Site } from '../radar/volume.js';
import { DEFAULT_MAX_ELEVATION } from '../wind/retrieve.js';
import { usualThreads } from './threads.js';

export const PRESETS = new Map<string, RadarGeometry>([
  ['aldergrove', ALDERGROVE],
  ['victoria', VICTORIA],
]);

/** `Number` alone would read "" as 0 and "0x10" as 16. */
function toNumber(text: string): number {
  return /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
}

export function numberFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}

export function integerFrom(least: number): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

/** Metres, from "5000", "5000m" or "5km". */
export function parseLength(text: string): number {
  const metres = toNumber(text.replace(/k?m$/i, '')) * (/km$/i.test(text) ? 1000 : 1);
  if (metres >= 0 && Number.isFinite(metres)) return metres;
  throw new InvalidArgumentError('Give metres, such as 5000, or kilometres, such as 5km.');
}

/** `[longitude, latitude]` from "-123.2,49.2", or from "49.2N,123.2W" in either order. */
export function parsePlace(text: string): [number, number] {
  const parts = text.split(',').map((part) => part.trim());
  if (/[NS]$/i.test(parts[0]) && /[EW]$/i.test(parts[1] ?? '')) parts.reverse();
  const longitude = signedDegrees(parts[0], /^([\d.]+)°?\s*(?:E|(W))$/i);
  const latitude = signedDegrees(parts[1] ?? '', /^([\d.]+)°?\s*(?:N|(S))$/i);
  if (parts.length === 2 && Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90) return [longitude, latitude];
  throw new InvalidArgumentError('Give the longitude and then the latitude, such as -123.2,49.2 or 123.2W,49.2N.');
}

function signedDegrees(text: string, withHemisphere: RegExp): number {
  const match = withHemisphere.exec(text);
  return match ? toNumber(match[1]) * (match[2] ? -1 : 1) : toNumber(text);
}

/** Without a name, the site's is empty. */
function parseSite(text: string): Site {
  const preset = PRESETS.get(text.toLowerCase());
  if (preset) return preset.site;
  const [first, second, third = '', ...name] = text.split(',');
  const altitude = toNumber(third.replace(/m$/, ''));
  if (!Number.isFinite(altitude)) {
    throw new InvalidArgumentError('Give LONGITUDE,LATITUDE,ALTITUDE[,NAME], such as -123.76,48.86,748.');
  }
  const [longitude, latitude] = parsePlace(`${first},${second}`);
  return { name: name.join(',').trim(), longitude, latitude, altitude };
}

export function siteOption(flag = '--site', whose = "the radar's"): Option {
  const description = `${whose} position in place of the file's: degrees, metres above sea level, and a name if you like`;
  return new Option(`${flag} <lon,lat,alt>`, description).argParser(parseSite);
}

export function jobsOption(): Option {
  return new Option('-j, --jobs <count>', 'how many volumes to work on at once')
    .argParser(integerFrom(1))
    .default(usualThreads(), 'one for each core');
}

export function minQiOption(): Option {
  return new Option('--min-qi <qi>', 'leave out winds with a lower quality index')
    .argParser(numberFrom(0, 1))
    .default(0);
}

export function terrainOption(): Option {
  return new Option('--terrain <geotiff>', 'heights of the ground; gates that it blocks are left out');
}

export function heightToleranceOption(): Option {
  const description = 'how far apart in height two beams may be (default: 300 m, or the width of the beam if more)';
  return new Option('--height-tolerance <length>', description).argParser(parseLength);
}

/** Adds the flags that make a `Retrieval`, and `--site`. */
export function withRetrievalOptions(command: Command): Command {
  const methods = ['qvap', 'profile', 'analysis'];
  return command
    .addOption(new Option('-m, --method <method>', 'how winds are retrieved').choices(methods).default('qvap'))
    .option('--max-elevation <degrees>', 'leave out steeper sweeps', numberFrom(-90, 90), DEFAULT_MAX_ELEVATION)
    .option('--no-clean', 'use the velocities as they are, with no cleaning or dealiasing')
    .addOption(terrainOption())
    .addOption(siteOption());
}
