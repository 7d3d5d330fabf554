// Migrating birds add 8 to 15 m/s of their own to the wind. Their echo is weak and low, appears at night, surrounds the
// radar, and scatters by 2 m/s or more (Holleman, van Gasteren and Bouten 2008). No one of these traits is enough.
import type { Site, Volume } from '../radar/volume.js';
import { isNight } from './sun.js';
import { around, blocksOf, echoShare, keepBlocks, SECTORS, type Block } from './texture.js';

/** Metres above the antenna, for the beam's lower edge, which is this many radians under its centre. */
const HIGHEST = 4500;
const HALF_BEAM = 0.009;
/** Echo is a storm's where this share of it is strong. */
const STORMY = 0.1;
/** The shares of rough pairs that show birds, and that let them be suspected once migration is established. */
const ROUGH = 0.3;
const UNEVEN = 0.15;
/** Under this share a block is rain, even at the edge of a flock. */
const SMOOTH = 0.04;
/** Echo is of animals where this share of it has a low correlation. */
const UNCORRELATED = 0.35;
/** Birds enclose a block when they are this share of the echo within this many blocks. */
const ENCLOSED = 0.6;
const ENCLOSING_REACH = 3;
/** A block's own gates speak for it from this many pairs. */
const LEAST_PAIRS = 8;
/** Migration is this share of the echo, and shows within this many metres in this share of all directions. */
const LEAST_SHARE = 0.2;
const NEAR = 80_000;
const LEAST_DIRECTIONS = 0.4;

/** For each sweep, which of its blocks are birds; or nothing, if there is no migration. */
export function findBirds(site: Site, time: number, blocks: Block[][]): boolean[][] | undefined {
  if (!isNight(site, time)) return undefined;
  const flocks = blocks.flatMap((ofSweep) => ofSweep.filter((_, at) => showsBirds(ofSweep, at)));
  const directions = new Set(flocks.filter(({ range }) => range < NEAR).map(({ sector }) => sector));
  if (!(echoShare(flocks, blocks) >= LEAST_SHARE) || directions.size < LEAST_DIRECTIONS * SECTORS) return undefined;
  return blocks.map(birdBlocks);
}

/** A cleaned volume without the gates that may be birds, for a radar that is known to see migration. */
export function withoutBirds(cleaned: Volume, measured: Volume): Volume {
  const birds = blocksOf(measured.sweeps).map(birdBlocks);
  const sweeps = cleaned.sweeps.map((sweep, index) => keepBlocks(sweep, (at) => !birds[index][at]));
  return { ...cleaned, sweeps };
}

function showsBirds(blocks: Block[], at: number): boolean {
  const { pairs, faint, polarimetric } = blocks[at];
  if (pairs < LEAST_PAIRS || !mayBeBirds(blocks, at)) return false;
  const roughness = around(blocks, at, 'rough') / around(blocks, at, 'pairs');
  // Low correlation shows animals by itself. Roughness then only tells birds from insects, which drift with the wind.
  return polarimetric >= LEAST_PAIRS ? roughness > UNEVEN : roughness > ROUGH && faint < pairs / 2;
}

/** The thick of a flock can be as smooth as rain, so weak echo that birds enclose is taken for birds too. */
function birdBlocks(blocks: Block[]): boolean[] {
  const isBirds = blocks.map((_, at) => mayBeBirds(blocks, at));
  const flocks = blocks.map((block, at) => (isBirds[at] ? block : { ...block, pairs: 0 }));
  const isEnclosed = (at: number): boolean =>
    around(flocks, at, 'pairs', ENCLOSING_REACH) > ENCLOSED * around(blocks, at, 'pairs', ENCLOSING_REACH);
  return blocks.map(
    ({ polarimetric }, at) => isBirds[at] || (polarimetric < LEAST_PAIRS && isWeakAndLow(blocks, at) && isEnclosed(at)),
  );
}

/** During migration, weak and low echo has to prove that it is precipitation. */
function mayBeBirds(blocks: Block[], at: number): boolean {
  const { pairs, rough, polarimetric, uncorrelated } = blocks[at];
  if (!isWeakAndLow(blocks, at)) return false;
  if (polarimetric >= LEAST_PAIRS) return uncorrelated > UNCORRELATED * polarimetric;
  const isSmooth = pairs >= 2 * LEAST_PAIRS && rough < SMOOTH * pairs;
  return !isSmooth && around(blocks, at, 'rough') >= UNEVEN * around(blocks, at, 'pairs');
}

function isWeakAndLow(blocks: Block[], at: number): boolean {
  const { height, range, pairs, strong } = blocks[at];
  const isLow = height - range * HALF_BEAM < HIGHEST;
  return isLow && strong <= STORMY * pairs && around(blocks, at, 'strong') <= STORMY * around(blocks, at, 'pairs');
}
