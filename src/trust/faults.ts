// A radar can be unwell and still write files. Cleaning removes most of what it then reports, but what is left looks
// like wind, so the measured velocities are judged by how much of them is impossible.
import { around, echoShare, total, type Block } from './texture.js';

/** Metres above the antenna. Lower echo that stands still may be the ground, or a calm. */
const LOWEST = 1000;
/** A radar is unwell if this share of its rain is broken. Healthy ones stay under a tenth, as a rule. */
const BROKEN = 0.4;
const LEAST_PAIRS = 200;
/** A shower on the zero line stands still too, so the broken rain must lie on this many lines through the radar. */
const LEAST_LINES = 6;
const LINES = 18;
/** Echo is speckled where this share of its steps is wild, and that matters from this share of the echo. */
const WILD = 0.45;
const SPECKLED = 0.3;
const LEAST_SHARE = 0.2;

/** Whether much of the rain, where the signal is strong, has a velocity that is random or zero. */
export function isUnwell(blocks: Block[][]): boolean {
  const aloft = blocks.flat().filter(({ height, rain }) => rain > 0 && height > LOWEST);
  const pairs = total(aloft, ({ rain }) => rain);
  const lines = new Set(aloft.filter(({ rain, broken }) => broken > BROKEN * rain).map(({ sector }) => sector % LINES));
  return pairs >= LEAST_PAIRS && lines.size >= LEAST_LINES && total(aloft, ({ broken }) => broken) > BROKEN * pairs;
}

/**
 * For each sweep, which of its blocks are speckled, as where a radar's own unfolding fails; or nothing, if few are.
 * The gates that survive cleaning there agree with each other, but may all be in the wrong fold.
 */
export function findSpeckled(blocks: Block[][]): boolean[][] | undefined {
  const exceeds = (ofSweep: Block[], at: number, share: number): boolean =>
    ofSweep[at].pairs > 0 && around(ofSweep, at, 'wild') > share * around(ofSweep, at, 'pairs');
  const wild = blocks.flatMap((ofSweep) => ofSweep.filter(({ wild }, at) => wild > 0 && exceeds(ofSweep, at, WILD)));
  if (total(wild, ({ pairs }) => pairs) < LEAST_PAIRS || echoShare(wild, blocks) < LEAST_SHARE) return undefined;
  return blocks.map((ofSweep) => ofSweep.map((_, at) => exceeds(ofSweep, at, SPECKLED)));
}
