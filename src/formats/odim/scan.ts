import { wrap180 } from '../../radar/angles.js';
import { QvapError } from '../../radar/errors.js';
import { checkSweepSize } from '../../radar/limits.js';
import { MOMENTS, type MomentName, type Scan } from '../format.js';
import { extremes, type Moment } from '../moment.js';
import { chooseNyquist, extendedNyquist, prfNyquists } from '../nyquist.js';
import { asNumbers, type TreeNode } from '../tree.js';
import type { Attributes } from './attributes.js';

export interface Quantity {
  name: string;
  /** Rays × bins. */
  data: TreeNode;
  attributes: Attributes;
}

type ScanData = Omit<Scan, 'time' | 'elevation'>;

const LIGHT_SPEED = 299_792_458;

/** `rangeUnit` is the metres in one unit of `rstart`. */
export function readScan(chosen: Partial<Record<MomentName, Quantity>>, rangeUnit: number): ScanData {
  const [main] = Object.values(chosen);
  if (!main) return { azimuths: [] };
  const [rays] = main.data.shape ?? [];
  const { attributes } = main;
  const beamWidth = attributes.number('beamwidth') ?? attributes.number('beamwV') ?? attributes.number('beamwH');
  const scan: ScanData = { azimuths: [], beamWidth };
  for (const name of MOMENTS) {
    const quantity = chosen[name];
    if (quantity?.data.shape?.[0] === rays) scan[name] = readMoment(quantity, rangeUnit);
  }
  scan.azimuths = azimuthsOf(attributes, rays);
  return scan.velocity ? { ...scan, ...dopplerOf(main, scan.velocity, rays) } : scan;
}

function readMoment({ name, data, attributes }: Quantity, rangeUnit: number): Moment {
  const [rays, gates] = data.shape ?? [];
  checkSweepSize(rays, gates);
  const codes = asNumbers(data.read());
  const gateSpacing = attributes.number('rscale');
  if (!codes || !gateSpacing) throw new QvapError('damaged-file', `damaged: ${name} has no numbers or no bin length`);
  const missing = ['nodata', 'undetect'].flatMap((key) => attributes.number(key) ?? []);
  return {
    codes,
    gates,
    firstGate: (attributes.number('rstart') ?? 0) * rangeUnit + gateSpacing / 2,
    gateSpacing,
    gain: attributes.number('gain') || 1,
    offset: attributes.number('offset') ?? 0,
    missing: codes instanceof Float32Array ? missing.map(Math.fround) : missing,
  };
}

/** Rows run clockwise from north whichever ray came first, so `a1gate` plays no part. */
function azimuthsOf(attributes: Attributes, rays: number): number[] {
  const starts = attributes.numbers('startazA');
  const stops = attributes.numbers('stopazA');
  if (starts?.length === rays && stops?.length === rays && new Set(starts).size > rays / 2) {
    return Array.from(starts, (start, ray) => start + wrap180(stops[ray] - start) / 2);
  }
  const start = attributes.number('astart') ?? 0;
  return Array.from({ length: rays }, (_, ray) => start + ((ray + 0.5) * 360) / rays);
}

function dopplerOf({ name, attributes }: Quantity, stored: Moment, rays: number): Partial<Scan> {
  const prfs = ['highprf', 'midprf', 'lowprf'].flatMap((key) => attributes.number(key) ?? []);
  const nyquists = prfNyquists(
    wavelengthOf(attributes),
    prfs.length > 0 ? prfs : [...(attributes.numbers('prf') ?? [])],
  );
  const candidates = [attributes.number('NI'), extendedNyquist(nyquists)];
  const stated = candidates.find(Boolean);
  const velocity = isFraction(stored, rays) ? scaled(stored, stated) : stored;
  const dealiased = name.startsWith('VRADD');
  return {
    velocity,
    dealiased,
    nyquist: dealiased ? stated : chooseNyquist(candidates, velocity, rays),
    dualPrfNyquists: nyquists.length === 2 ? [nyquists[0], nyquists[1]] : undefined,
  };
}

/** In metres. The standard says centimetres, but some services write metres, and 2.4 may give the frequency alone. */
function wavelengthOf(attributes: Attributes): number {
  const wavelength = attributes.number('wavelength');
  if (wavelength) return wavelength < 0.25 ? wavelength : wavelength / 100;
  const frequency = attributes.number('frequency') ?? 0;
  return frequency > 1e8 ? LIGHT_SPEED / frequency : NaN;
}

/** Slovenia and Croatia store velocity as a fraction of the Nyquist velocity: their codes span −1 to 1. */
function isFraction(velocity: Moment, rays: number): boolean {
  const { codes, gain = 1, offset = 0 } = velocity;
  return !Array.isArray(codes) && gain < 0.01 && Math.abs(offset + 1) < 0.05 && extremes(velocity, rays)[1] < 1.05;
}

function scaled(fraction: Moment, nyquist: number | undefined): Moment {
  if (!nyquist) {
    throw new QvapError('damaged-file', 'its velocity is a fraction of a Nyquist velocity that it does not give');
  }
  return { ...fraction, gain: (fraction.gain ?? 1) * nyquist, offset: (fraction.offset ?? 0) * nyquist };
}
