// What a column holds, from its heading: "WindSpeed (kt)", "wind speed_m/s" and "SKNT" all give a speed in knots.

export type Role =
  'height' | 'pressure' | 'speed' | 'direction' | 'u' | 'v' | 'longitude' | 'latitude' | 'time' | 'date';

const FOOT = 0.3048;
/** Each unit's size in metres, m/s or hPa. */
export const LENGTH_UNITS = { m: 1, ft: FOOT, km: 1000, FL: 100 * FOOT };
export const SPEED_UNITS = { 'm/s': 1, kt: 1852 / 3600, 'km/h': 1 / 3.6, mph: 0.44704 };
export const PRESSURE_UNITS = { hPa: 1, Pa: 0.01, kPa: 10 };

export type Unit =
  | keyof typeof LENGTH_UNITS
  | keyof typeof SPEED_UNITS
  | keyof typeof PRESSURE_UNITS
  | 'degrees'
  | 'degrees west or south'
  | 'radians';

export interface Heading {
  role: Role;
  /** Of several columns with one role, the lowest rank is read. */
  rank: number;
  unit?: Unit;
  /** True for a pressure altitude, which is not quite a height. */
  isBarometric?: boolean;
}

/** Matched at the end of a heading's words, the longer spellings first. */
const UNITS: [Unit, RegExp][] = [
  ['km/h', /(^| )(km ?(per )?(h|hr|hour)( ?1)?|kph|kmph|kilomet(er|re)s per hour)$/],
  ['mph', /(^| )(mph|mi h|miles per hour)$/],
  ['m/s', /(^| )(m ?(per )?(s|sec)( ?1)?|mps|met(er|re)s? (per )?sec(ond)?)$/],
  ['kt', /(^| )(kts?|kn|knots?|knoten|noeuds|nudos)$/],
  ['km', /(^| )(km|kilomet(er|re)s?)$/],
  ['ft', /(^| )(ft|feet|foot|fuss|pieds|pies)$/],
  ['m', /(^| )(m|gpm|masl|met(er|re|ro)s?)$/],
  ['hPa', /(^| )(h ?pa|mb|mbar|millibars?)$/],
  ['kPa', /(^| )k ?pa$/],
  ['Pa', /(^| )pa$/],
  ['radians', /(^| )(rad|radians?)$/],
  ['degrees west or south', / (deg(rees?)? ?)?(w|west|s|south)$/],
  ['degrees', /(^| )((decimal )?(deg(rees?|res)?|grad(os)?)( ?(n|north|e|east|t))?|dd)$| (n|north|e|east|t)$/],
];

/** Words that change nothing. */
const FILLER = /\b(in|of|the|from|true|a?msl|a ?s ?l|above (mean )?sea level|observed|horizontal|component|comp)\b/g;

/** Matched against the rest of the heading without its spaces, in order of preference. */
const NAMES: [Role, RegExp, Partial<Heading>?][] = [
  ['height', /^(gps|gnss|geometric|geopotential|geopot|geo)(height|hgt|altitude|alt)$/],
  ['height', /^(height|hght|hgt|ht|gph|z|h(o|oe|\?)he|hauteur|altura)$/],
  ['height', /^(altitude|alt|altitud)$/],
  ['height', /^(pressure|press|pres|p|baro|barometric)(altitude|alt|height)$/, { isBarometric: true }],
  ['height', /^(flightlevel|fl|flvl)$/, { isBarometric: true, unit: 'FL' }],
  ['pressure', /^(air)?(pressure|press|pres|p)$/],
  ['speed', /^(w(i?nd)?(speed|spd|velocity)|ws|wsp|ff|windgeschwindigkeit|vitesseduvent|velocidaddelviento)$/],
  ['speed', /^sknt$/, { unit: 'kt' }],
  ['speed', /^(speed|spd|sped|geschwindigkeit|vitesse|velocidad)$/],
  ['direction', /^(w(i?nd)?(direction|dir)|wd|drct|ddd?|windrichtung|directionduvent|direcci.ndelviento)$/],
  ['direction', /^(direction|dir|richtung|direcci.n)$/],
  ['u', /^(u|u(wi?nd)|windu|(eastward|zonal)(wind)?)$/],
  ['v', /^(v|v(wi?nd)|windv|(northward|meridional)(wind)?)$/],
  ['longitude', /^(longitude|longitud|long|lon|lng|l(a|ae|\?)nge)$/],
  ['latitude', /^(latitude|latitud|lat|breite)$/],
  ['time', /^(obs|observation|valid|utc)?(date)?(time(stamp|obs)?|valid|zeit|heure|hora|utc)(utc|gmt|z)?$/],
  ['date', /^(obs|observation|utc)?(date|datum|fecha)(utc|gmt)?$/],
];

/** Lower-case words. A letter that came through the wrong code page becomes "?", and a degree sign goes, however garbled. */
function wordsOf(text: string): string {
  return text
    .replace(/[°º˚]|[([][^ -~]+[)\]]/g, ' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/\b(yyyy|dd|mm)([-/.](yyyy|yy|dd|mm)){2}\b|\bhh:mm(:ss)?\b/g, ' ')
    .replace(/(?<=[a-z])[^ -~\s](?=[a-z])/g, '?')
    .replace(/[^a-z0-9?]+|(?<![a-z])\?/g, ' ')
    .replace(FILLER, ' ')
    .replace(/ +/g, ' ')
    .trim();
}

/** The unit that a cell of a units row, or the letters after a number, name. */
export function unitOf(text: string): Unit | undefined {
  const words = wordsOf(text);
  if (words === 'fl') return 'FL';
  return UNITS.find(([, pattern]) => pattern.exec(words)?.index === 0)?.[0];
}

export function readHeading(text: string): Heading | undefined {
  const words = wordsOf(text.slice(0, 200));
  const whole = named(words);
  if (whole) return whole;
  for (const [unit, pattern] of UNITS) {
    const heading = pattern.test(words) && named(words.replace(pattern, ''));
    if (heading) return { ...heading, unit };
  }
  return undefined;
}

function named(words: string): Heading | undefined {
  const name = words.replaceAll(' ', '');
  const rank = NAMES.findIndex(([, pattern]) => pattern.test(name));
  return rank < 0 ? undefined : { role: NAMES[rank][0], rank, ...NAMES[rank][2] };
}
