import { beamHeight } from '../geo/beam.js';
import { gateRange } from '../radar/grid.js';
import type { Sweep } from '../radar/volume.js';

const STILL = 1; // m/s
const NARROW = 0.5; // m/s of spectrum width
const ROUGH = 8; // dB from one gate to the next
const HIGHEST = 3000; // m above the antenna

/** Removes echoes from the ground: still, low, and with a narrow spectrum or rough reflectivity. */
export function removeClutter(sweep: Sweep): Sweep {
  const { gates, spectrumWidth, reflectivity } = sweep;
  const velocity = sweep.velocity.slice();
  for (let gate = 1; gate < gates - 1; gate++) {
    if (beamHeight(0, sweep.elevation, gateRange(sweep, gate)) > HIGHEST) continue;
    for (let at = gate; at < velocity.length; at += gates) {
      if (!(Math.abs(velocity[at]) < STILL)) continue;
      const isNarrow = spectrumWidth && spectrumWidth[at] < NARROW;
      const isRough = reflectivity && Math.abs(reflectivity[at] - reflectivity[at - 1]) > ROUGH;
      if (isNarrow || isRough) velocity[at] = NaN;
    }
  }
  return { ...sweep, velocity };
}
