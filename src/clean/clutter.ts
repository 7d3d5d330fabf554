import { beamHeight } from '../geo/beam.js';
import { gateRange } from '../radar/grid.js';
import type { PolarGrid } from '../radar/volume.js';
import { windowOf, type Scan } from './scan.js';

/** m/s. Trees and masts sway, and the antenna turns. */
const STILL = 1;
/** Metres above the antenna. Mountains reach well above the plain. */
const HIGHEST = 2000;
/** dB by which a gate differs, on average, from the mean of the two beside it on its ray. Rain is smoother. */
const ROUGH = 6;
/** m/s of spectrum width. */
const NARROW = 0.5;
/** A ring has a spike at zero when still gates are this many times as common as those up to twice as fast. */
const SPIKE = 2.5;
const RING_GATES = 8;
/** Blocks have this many rays and gates, and count as clutter from this share of it. */
const BLOCK = 8;
const CLUTTERED = 0.4;

/**
 * Gates whose echo is the ground's. Standing still is not enough, since a real wind has a zero line: the reflectivity
 * must be rough or missing too. Less is asked in a range ring that has more still gates than a zero line explains.
 */
export function findClutter(scan: Scan): number[] {
  const { gates, reflectivity, spectrumWidth } = scan;
  const lowGates = countLowGates(scan);
  const { stillByRay, isSpiked } = findStill(scan);
  const found: number[] = [];
  for (let ray = 0; ray < stillByRay.length; ray++) {
    const window = windowOf(scan, ray, 1);
    for (const gate of stillByRay[ray]) {
      const at = ray * gates + gate;
      const inSpike = isSpiked[Math.floor(gate / RING_GATES)];
      // Side lobes see the ground from any height, but then they make a spike.
      if (!inSpike && gate >= lowGates) continue;
      const isNarrow = spectrumWidth !== undefined && spectrumWidth[at] < NARROW;
      // A radar that filters clutter out of its reflectivity often leaves it in the velocity.
      const step = reflectivity && !Number.isNaN(reflectivity[at]) ? roughness(reflectivity, window, gate, gates) : NaN;
      const limit = !inSpike ? ROUGH : isNarrow ? ROUGH / 4 : ROUGH / 2;
      if (Number.isNaN(step) ? inSpike || (isNarrow && reflectivity) : step > limit) found.push(at);
    }
  }
  return withRemnants(scan, found);
}

/** Where much of a block is clutter, its other slow gates are clutter too, only moved by wind or noise. */
function withRemnants(scan: Scan, clutter: number[]): number[] {
  const { gates, lengths } = scan;
  const columns = Math.ceil(gates / BLOCK);
  const blockOf = (at: number): number => ((at / gates / BLOCK) | 0) * columns + (((at % gates) / BLOCK) | 0);
  const counts = new Uint8Array(columns * Math.ceil(lengths.length / BLOCK));
  for (const at of clutter) counts[blockOf(at)]++;
  const found: number[] = [];
  counts.forEach((count, block) => {
    if (count === 0) return;
    const slow = slowGatesOf(scan, Math.floor(block / columns) * BLOCK, (block % columns) * BLOCK, count / CLUTTERED);
    if (!slow) return;
    found.push(...slow);
    counts[block] = 0;
  });
  for (const at of clutter) if (counts[blockOf(at)] > 0) found.push(at);
  return found;
}

/** The slow gates of the block from a ray and a gate, unless it has `most` measured gates or more. */
function slowGatesOf(
  { gates, lengths, velocity }: Scan,
  firstRay: number,
  firstGate: number,
  most: number,
): number[] | undefined {
  const slow: number[] = [];
  let measured = 0;
  for (let ray = firstRay; ray < firstRay + BLOCK && ray < lengths.length && measured < most; ray++) {
    for (let at = ray * gates + firstGate, end = ray * gates + Math.min(gates, firstGate + BLOCK); at < end; at++) {
      measured += +!Number.isNaN(velocity[at]);
      if (Math.abs(velocity[at]) < 2 * STILL) slow.push(at);
    }
  }
  return measured < most ? slow : undefined;
}

/** How many gates lie before the beam climbs out of the ground's reach. */
function countLowGates(grid: PolarGrid): number {
  let gate = 0;
  while (gate < grid.gates && beamHeight(0, grid.elevation, gateRange(grid, gate)) < HIGHEST) gate++;
  return gate;
}

/** A wind passes through all slow speeds about equally on its way round a ring; the ground has only one. */
function findStill({ gates, velocity, lengths }: Scan): { stillByRay: number[][]; isSpiked: boolean[] } {
  const stillCounts = new Int32Array(Math.ceil(gates / RING_GATES));
  const slowCounts = stillCounts.slice();
  const stillByRay: number[][] = [];
  for (let ray = 0; ray < lengths.length; ray++) {
    const still: number[] = [];
    for (let gate = 0, at = ray * gates; gate < lengths[ray]; gate++, at++) {
      const speed = Math.abs(velocity[at]);
      if (!(speed < 2 * STILL)) continue;
      if (speed < STILL) still.push(gate);
      (speed < STILL ? stillCounts : slowCounts)[Math.floor(gate / RING_GATES)]++;
    }
    stillByRay.push(still);
  }
  return {
    stillByRay,
    isSpiked: Array.from(stillCounts, (count, ring) => count > SPIKE * slowCounts[ring] + RING_GATES),
  };
}

/** Over 3 gates of each ray. The steep but even edge of a shower is not rough. NaN where there is too little reflectivity to tell. */
function roughness(reflectivity: Float32Array, window: number[], gate: number, gates: number): number {
  const first = Math.max(0, gate - 2);
  const last = Math.min(gates - 1, gate + 2);
  let sum = 0;
  let count = 0;
  for (let ray = 0; ray < window.length; ray++) {
    for (let at = window[ray] + first + 1, end = window[ray] + last; at < end; at++) {
      const step = Math.abs((reflectivity[at - 1] + reflectivity[at + 1]) / 2 - reflectivity[at]);
      if (Number.isNaN(step)) continue;
      sum += step;
      count++;
    }
  }
  return count >= window.length ? sum / count : NaN;
}
