// The `units` that writers give lengths, speeds, angles and frequencies, in their many spellings.

const HOUR = 3600;

/** What one of each is in metres, m/s, degrees or hertz. A length may be followed by "per" a time. */
const UNITS: [RegExp, number][] = [
  [/^(knots?|kts?|kn)$/, 1852 / HOUR],
  [/^(kph|kmh|kmph)$/, 1000 / HOUR],
  [/^mph$/, 1609.344 / HOUR],
  [/^(km|kilomet)/, 1000],
  [/^(cm|centimet)/, 0.01],
  [/^(mm ?(\/|s|per|$)|millimet)/, 0.001],
  [/^(ft|feet|foot)/, 0.3048],
  [/^(nmi|nautical)/, 1852],
  [/^(mi\b|mile)/, 1609.344],
  [/^rad(ians?)?$/, 180 / Math.PI],
  [/^ghz$/, 1e9],
  [/^mhz$/, 1e6],
  [/^(%|percent)$/, 0.01],
];
const PER_HOUR = /[/ .](h|hr|hours?)(\^?-1)?$/;

/** What turns a value into the units that CfRadial prescribes; 1 for those, and for any that are not known. */
export function unitFactor(units = ''): number {
  const plain = units.toLowerCase().replace(/[_\s]+/g, ' ');
  const factor = UNITS.find(([spelling]) => spelling.test(plain))?.[1] ?? 1;
  return PER_HOUR.test(plain) ? factor / HOUR : factor;
}

/** True for a reflectivity in mm⁶/m³, and not in decibels. */
export function isLinearReflectivity(units = ''): boolean {
  return /^mm\W*6/i.test(units);
}
