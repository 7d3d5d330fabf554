import { wrap180, wrap360 } from '../../radar/angles.js';
import { QvapError } from '../../radar/errors.js';
import { checkSweepSize } from '../../radar/limits.js';
import { asNumbers, type TreeNode } from '../containers/tree.js';
import type { MomentName, Scan } from '../format.js';
import { extremes, type Moment } from '../moment.js';
import { withoutNexradFlags } from '../volume/converted.js';
import { median } from '../volume/elevation.js';
import { chooseNyquists, dualPrfNyquists, isDualPrfRatio, LIGHT_SPEED, nyquistOfPrfs } from '../volume/nyquist.js';
import type { Attributes } from './attributes.js';

export interface Quantity {
  name: string;
  /** Rays × bins. */
  data: TreeNode;
  attributes: Attributes;
  rank?: number;
}

type ScanData = Omit<Scan, 'time' | 'elevation'>;

/** No radar starts this many kilometres out: such an `rstart` is in metres, whatever the version. */
const FARTHEST_START = 50;

/** `rangeUnit` is the metres in one unit of `rstart`. */
export function readScan(chosen: Map<MomentName, Quantity>, rangeUnit: number): ScanData {
  const [main] = chosen.values();
  const [rays] = main.data.shape ?? [];
  const { attributes } = main;
  const beamWidth = attributes.number('beamwidth') ?? attributes.number('beamwV') ?? attributes.number('beamwH');
  const scan: ScanData = { azimuths: [], beamWidth };
  for (const [name, quantity] of chosen) {
    if (quantity.data.shape?.[0] === rays) scan[name] = withoutNexradFlags(name, readMoment(quantity, rangeUnit), rays);
  }
  scan.azimuths = azimuthsOf(attributes, rays);
  scan.rayElevations = attributes.numbers('elangles') ?? attributes.numbers('startelA');
  return scan.velocity ? { ...scan, ...dopplerOf(main, scan.velocity, scan.spectrumWidth, rays) } : scan;
}

function readMoment({ name, data, attributes, rank }: Quantity, rangeUnit: number): Moment {
  const [rays, gates] = data.shape ?? [];
  checkSweepSize(rays, gates);
  const codes = asNumbers(data.read());
  const gateSpacing = attributes.number('rscale');
  if (!codes || !gateSpacing) throw new Error(`${name} has no numbers or no bin length`);
  const start = attributes.number('rstart') ?? 0;
  const missing = ['nodata', 'undetect'].flatMap((key) => attributes.number(key) ?? []);
  return {
    codes,
    rank,
    gates,
    firstGate: start * (start < FARTHEST_START ? rangeUnit : 1) + gateSpacing / 2,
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
  // Some writers fill these arrays with zeros.
  if (starts?.length === rays && new Set(starts).size > Math.min(rays / 2, 20)) {
    const step = median(Array.from(starts, (start, ray) => wrap180(start - starts[ray - 1]))) || 0;
    const width = (ray: number): number => (stops?.length === rays ? wrap180(stops[ray] - starts[ray]) : step);
    return Array.from(starts, (start, ray) => start + width(ray) / 2);
  }
  const [start, span] = sectorOf(attributes, rays) ?? [attributes.number('astart') ?? 0, 360];
  return Array.from({ length: rays }, (_, ray) => start + ((ray + 0.5) * span) / rays);
}

/** A sector's start and span. Whole turns may give `startaz` and `stopaz` too, for where the antenna began and ended. */
function sectorOf(attributes: Attributes, rays: number): [number, number] | undefined {
  const start = attributes.number('startaz') ?? NaN;
  const span = wrap360((attributes.number('stopaz') ?? NaN) - start);
  const isDeclared = attributes.text('product') === 'AZIM' || attributes.text('object') === 'AZIM';
  return (isDeclared ? span > 0 : span > 10 && span < 350 && rays % 360 !== 0) ? [start, span] : undefined;
}

function dopplerOf(
  { name, attributes }: Quantity,
  stored: Moment,
  width: Moment | undefined,
  rays: number,
): Partial<Scan> {
  const prfs = prfsOf(attributes);
  const wavelength = wavelengthOf(attributes);
  const ofRays = attributes.numbers('NI') ?? [attributes.number('NI') ?? NaN];
  const ofPrfs = nyquistOfPrfs(wavelength, prfs);
  const stated = median(ofRays) || ofPrfs;
  const single = nyquistOfPrfs(wavelength, prfs.slice(0, 1));
  const isScaled = isFraction(stored, rays, -1);
  const velocity = isScaled ? scaled(stored, stated) : stored;
  const dealiased = name.startsWith('VRADD') || attributes.isTrue('dealiased');
  const { nyquist, rayNyquists } = dealiased ? { nyquist: stated } : chooseNyquists(ofRays, [ofPrfs], velocity, rays);
  const ratio = prfs[0] / prfs[1];
  const isDual = prfs.length === 2 && isDualPrfRatio(ratio);
  const extended = ofPrfs || nyquist;
  return {
    velocity,
    spectrumWidth: width && isScaled && isFraction(width, rays, 0) ? scaled(width, single || stated) : width,
    dealiased,
    nyquist,
    rayNyquists,
    dualPrfNyquists: isDual && extended ? dualPrfNyquists(extended, ratio) : undefined,
  };
}

/** The different PRFs, highest first. `prf` is not standard, and may list one for each ray. */
function prfsOf(attributes: Attributes): number[] {
  const named = ['highprf', 'midprf', 'lowprf'].flatMap((key) => attributes.number(key) || []);
  const all = named.length > 0 ? named : [...(attributes.numbers('prf') ?? [])];
  return [...new Set(all.map(Math.round))].filter((prf) => prf > 0).sort((a, b) => b - a);
}

/** In metres. The standard says centimetres, but some services write metres, and 2.4 may give the frequency alone. */
function wavelengthOf(attributes: Attributes): number {
  const wavelength = attributes.number('wavelength');
  if (wavelength) return wavelength < 0.25 ? wavelength : wavelength / 100;
  const frequency = attributes.number('frequency') ?? 0;
  return frequency > 1e8 ? LIGHT_SPEED / frequency : NaN;
}

/** Slovenia and Croatia store velocity and width as fractions of the Nyquist velocity: codes span `least` to 1. */
function isFraction(moment: Moment, rays: number, least: number): boolean {
  const { gain = 1, offset = 0 } = moment;
  return gain < 0.01 && Math.abs(offset - least) < 0.05 && extremes(moment, rays)[1] < 1.05;
}

function scaled(fraction: Moment, nyquist: number | undefined): Moment {
  if (!nyquist) {
    throw new QvapError('damaged-file', 'its velocity is a fraction of a Nyquist velocity that it does not give');
  }
  return { ...fraction, gain: (fraction.gain ?? 1) * nyquist, offset: (fraction.offset ?? 0) * nyquist };
}
