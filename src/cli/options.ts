import { availableParallelism, totalmem } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import { ALDERGROVE, VICTORIA, type RadarGeometry } from '../radar/presets.js';
import type { Site } from '../radar/volume.js';

export const PRESETS = new Map<string, RadarGeometry>([
  ['aldergrove', ALDERGROVE],
  ['victoria', VICTORIA],
]);

/** A large volume with its winds takes about this much. */
const MEMORY_PER_THREAD = 2 ** 30;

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
  // Decimal commas split the numbers, and the last of their pieces land in the name.
  if (name.length > 0 && /^[\s.+-]*\d[\d\s.+-]*m?$/.test(name[0])) {
    throw new InvalidArgumentError('Give three numbers with decimal points, not commas, and a name that is no number.');
  }
  const [longitude, latitude] = parsePlace(`${first},${second}`);
  return { name: name.join(',').trim(), longitude, latitude, altitude };
}

export function siteOption(flag = '--site', whose = "the radar's"): Option {
  const description = `${whose} position in place of the file's: degrees, metres above sea level, and a name if you like`;
  return new Option(`${flag} <lon,lat,alt>`, description).argParser(parseSite);
}

export function jobsOption(): Option {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const usual = Math.max(1, Math.min(availableParallelism(), Math.floor(memory / MEMORY_PER_THREAD)));
  return new Option('-j, --jobs <count>', 'how many volumes to work on at once')
    .argParser(integerFrom(1))
    .default(usual, 'one for each core');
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
