// How the measured velocity changes from one gate to the next. Rain is smooth; birds and faults are not.
import { beamHeight } from '../geo/beam.js';
import { gateRange } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';

/** A sweep is judged in blocks: this many sectors, cut into rings of this many metres. */
export const SECTORS = 36;
const RING_WIDTH = 8000;
/** About this many rays are sampled, at gates about this many metres apart. */
const SAMPLED_RAYS = 180;
const SAMPLED_RANGE = 1000;

/** Steps between neighbouring gates, in m/s: more than rain shows, and more than any wind does. */
const ROUGH_STEP = 2;
const WILD_STEP = 6;
/** m/s. */
const STILL = 0.5;
/** In dBZ. Fainter echo is so near the receiver's noise that any velocity is rough. */
const FAINT_DBZ = 0;
/** In dBZ. Echo from this strength gives a healthy radar a clean velocity. */
const SOLID_DBZ = 15;
/** In dBZ. Even dense migration seldom reaches this. */
const STRONG_DBZ = 30;
/** dB from one gate to the next. The ground's echo is less even. */
const EVEN_STEP = 6;
/** The correlation of rain and snow is above this, and that of animals far below. */
const LEAST_CORRELATION = 0.85;

/** Counts of the sampled pairs of gates in a block. Only pairs with reflectivity are counted. */
export interface Texture {
  pairs: number;
  rough: number;
  wild: number;
  faint: number;
  strong: number;
  /** Pairs that have a correlation, and those where it is too low for precipitation. */
  polarimetric: number;
  uncorrelated: number;
  /** Pairs in solid, even echo, and those of them whose velocity is wild or stands still. */
  rain: number;
  broken: number;
}

/** One block of a sweep. */
export interface Block extends Texture {
  sector: number;
  /** Of its middle, in metres: the slant range, and the height above the antenna. */
  range: number;
  height: number;
}

/** The blocks of each sweep as it was measured, indexed `[ring * SECTORS + sector]`. */
export function blocksOf(sweeps: Sweep[]): Block[][] {
  const blocks = sweeps.map(blocksOfSweep);
  // NEXRAD's lowest sweeps have no correlation, so they take that of the sweep above them.
  for (let at = sweeps.length - 2; at >= 0; at--) {
    if (sweeps[at].correlation || sweeps[at].gateSpacing !== sweeps[at + 1].gateSpacing) continue;
    blocks[at].forEach((block, index) => {
      block.polarimetric = blocks[at + 1][index]?.polarimetric ?? 0;
      block.uncorrelated = blocks[at + 1][index]?.uncorrelated ?? 0;
    });
  }
  return blocks;
}

function blocksOfSweep(sweep: Sweep): Block[] {
  const { azimuths, gates, velocity, reflectivity, correlation, rayNyquists } = sweep;
  const ringGates = gatesInRing(sweep);
  const blocks = Array.from({ length: SECTORS * Math.ceil(gates / ringGates) }, (_, at): Block => {
    const range = gateRange(sweep, (Math.floor(at / SECTORS) + 0.5) * ringGates);
    const height = beamHeight(0, sweep.elevation, range);
    const sector = at % SECTORS;
    return {
      sector,
      range,
      height,
      pairs: 0,
      rough: 0,
      wild: 0,
      faint: 0,
      strong: 0,
      polarimetric: 0,
      uncorrelated: 0,
      rain: 0,
      broken: 0,
    };
  });
  if (!reflectivity) return blocks;

  const gateStride = Math.ceil(SAMPLED_RANGE / sweep.gateSpacing - 0.1);
  for (let ray = 0; ray < azimuths.length; ray += Math.round(azimuths.length / SAMPLED_RAYS) || 1) {
    const nyquist = rayNyquists?.[ray] ?? sweep.nyquist ?? Infinity;
    const wildStep = Math.min(WILD_STEP, nyquist / 2);
    const sector = sectorOf(azimuths[ray]);
    for (let gate = 0, at = ray * gates; gate < gates - 1; gate += gateStride, at += gateStride) {
      const plainStep = Math.abs(velocity[at + 1] - velocity[at]);
      if (Number.isNaN(plainStep) || Number.isNaN(reflectivity[at])) continue;
      const step = Math.min(plainStep, Math.abs(2 * nyquist - plainStep));
      const block = blocks[Math.floor(gate / ringGates) * SECTORS + sector];
      const rho = correlation ? correlation[at] : NaN;
      block.pairs++;
      block.rough += +(step > ROUGH_STEP);
      block.wild += +(step > wildStep);
      block.faint += +(reflectivity[at] < FAINT_DBZ);
      block.strong += +(reflectivity[at] >= STRONG_DBZ);
      block.polarimetric += +(rho >= 0);
      block.uncorrelated += +(rho < LEAST_CORRELATION);
      const isEven = Math.abs(reflectivity[at + 1] - reflectivity[at]) < EVEN_STEP;
      if (reflectivity[at] < SOLID_DBZ || !isEven || rho < LEAST_CORRELATION) continue;
      block.rain++;
      block.broken += +(step > wildStep || Math.abs(velocity[at]) < STILL);
    }
  }
  return blocks;
}

/** The sum of one count over a block and those within `reach` blocks of it. */
export function around(blocks: Block[], at: number, count: keyof Texture, reach = 1): number {
  const { sector } = blocks[at];
  let sum = 0;
  for (let ring = at - sector - reach * SECTORS; ring <= at - sector + reach * SECTORS; ring += SECTORS) {
    if (ring < 0 || ring >= blocks.length) continue;
    for (let turn = -reach; turn <= reach; turn++) sum += blocks[ring + ((sector + turn + SECTORS) % SECTORS)][count];
  }
  return sum;
}

/** The sum of something over blocks. */
export function total(blocks: Block[], of: (block: Block) => number): number {
  return blocks.reduce((sum, block) => sum + of(block), 0);
}

/** The share of a volume's echo, by area, that some of its blocks hold. */
export function echoShare(some: Block[], all: Block[][]): number {
  const area = ({ pairs, range }: Block): number => pairs * range;
  return total(some, area) / total(all.flat(), area);
}

/** A sweep with its velocity only in the blocks for which `isKept` holds. */
export function keepBlocks(sweep: Sweep, isKept: (block: number) => boolean): Sweep {
  const { azimuths, gates } = sweep;
  const ringGates = gatesInRing(sweep);
  const velocity = sweep.velocity.slice();
  azimuths.forEach((azimuth, ray) => {
    for (let gate = 0, block = sectorOf(azimuth); gate < gates; gate += ringGates, block += SECTORS) {
      if (!isKept(block)) velocity.fill(NaN, ray * gates + gate, ray * gates + Math.min(gates, gate + ringGates));
    }
  });
  return { ...sweep, velocity };
}

function gatesInRing({ gateSpacing }: Sweep): number {
  return Math.ceil(RING_WIDTH / gateSpacing);
}

function sectorOf(azimuth: number): number {
  return Math.floor((azimuth * SECTORS) / 360);
}
