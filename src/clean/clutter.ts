import { beamHeight } from '../geo/beam.js';
import { gateRange } from '../radar/grid.js';
import type { PolarGrid, Sweep } from '../radar/volume.js';
import { rayWindows } from './neighbours.js';

/** m/s. Trees and masts sway, and the antenna turns. */
export const STILL = 1;
/** Metres above the antenna. Mountains and ducted beams give clutter well above the plain. */
const HIGHEST = 3000;
/** Mean step in dB from one gate to the next. Rain is smoother. */
const ROUGH = 5;
/** m/s of spectrum width. */
const NARROW = 0.5;
/** A ring has a spike at zero when still gates are this many times as common as those slightly faster. */
const SPIKE = 2.5;
const RING_GATES = 8;

/**
 * Gates whose echo is the ground's: still, low, and with rough reflectivity. Where a range ring has more still gates
 * than the zero line of a wind explains, a narrow spectrum or the lack of a reflectivity is enough.
 */
export function findClutter(sweep: Sweep): number[] {
  const { azimuths, gates, velocity, reflectivity, spectrumWidth } = sweep;
  const lowGates = countLowGates(sweep);
  const spiked = ringsWithSpike(sweep);
  const found: number[] = [];
  rayWindows(azimuths, 1).forEach((window, ray) => {
    for (let gate = 0, at = ray * gates; gate < gates; gate++, at++) {
      if (!(Math.abs(velocity[at]) < STILL)) continue;
      const isNarrow = spectrumWidth !== undefined && spectrumWidth[at] < NARROW;
      const isSpiked = spiked[Math.floor(gate / RING_GATES)];
      // A radar that filters clutter out of its reflectivity often leaves it in the velocity.
      const isBare = reflectivity !== undefined && Number.isNaN(reflectivity[at]);
      if (isBare && (isNarrow || isSpiked)) found.push(at);
      else if (isSpiked || gate < lowGates) {
        const step = reflectivity ? roughness(reflectivity, gates, window, gate) : NaN;
        const limit = !isSpiked ? ROUGH : isNarrow ? ROUGH / 4 : ROUGH / 2;
        if (step > limit || (isSpiked && Number.isNaN(step))) found.push(at);
      }
    }
  });
  return found;
}

/** How many gates lie before the beam climbs out of the ground's reach. */
export function countLowGates(grid: PolarGrid): number {
  let gate = 0;
  while (gate < grid.gates && beamHeight(0, grid.elevation, gateRange(grid, gate)) < HIGHEST) gate++;
  return gate;
}

/** A wind passes through all slow speeds about equally on its way round a ring; the ground has only one. */
function ringsWithSpike({ gates, velocity }: Sweep): boolean[] {
  const still = new Int32Array(Math.ceil(gates / RING_GATES));
  const slow = still.slice();
  for (let start = 0; start < velocity.length; start += gates) {
    for (let gate = 0; gate < gates; gate++) {
      const speed = Math.abs(velocity[start + gate]);
      if (speed < 2 * STILL) (speed < STILL ? still : slow)[Math.floor(gate / RING_GATES)]++;
    }
  }
  return Array.from(still, (count, ring) => count > SPIKE * slow[ring] + RING_GATES);
}

/** The mean step along the beam over 5 gates of each ray; NaN where there is too little reflectivity to tell. */
function roughness(reflectivity: Float32Array, gates: number, rays: number[], gate: number): number {
  const [first, last] = [Math.max(0, gate - 2), Math.min(gates - 1, gate + 2)];
  let [sum, count] = [0, 0];
  for (const ray of rays) {
    for (let at = ray * gates + first; at < ray * gates + last; at++) {
      const step = Math.abs(reflectivity[at + 1] - reflectivity[at]);
      if (Number.isNaN(step)) continue;
      sum += step;
      count++;
    }
  }
  return count > rays.length ? sum / count : NaN;
}
