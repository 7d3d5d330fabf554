import { gateFinder } from '../../geo/gate-finder.js';
import { locator } from '../../geo/locate.js';
import { degrees, wrap360 } from '../../radar/angles.js';
import type { Volume } from '../../radar/volume.js';
import { directionOf, fitWind, isUnfolded, type Radial, type Sample } from './samples.js';

/** Scans further apart, in ms, saw different weather. */
const LONGEST_LAG = 15 * 60_000;
/** Metres between two radars, beyond which they share no air that is low enough to compare. */
const FARTHEST = 300_000;
/** Metres. Gates this near in height saw the same air, and one wind is fitted to each layer of this depth. */
const SAME_HEIGHT = 400;
const LAYER_DEPTH = 1000;
const LEAST_PAIRS = 60;
/** The worse sign must leave this many times the misfit of the better, and this many m²/s² more for each gate. */
const LEAST_RATIO = 2.5;
const LEAST_EXCESS = 3;

/**
 * 1 if two radars have the same sign, −1 if they have opposite signs, and 0 if their common echo does not tell.
 * In the air that both see, one wind for each layer must explain both. `samples` gives those of the first.
 */
export function signBetween(first: Volume, second: Volume, samples: () => Sample[]): number {
  const toSecond = locator(first.site)(second.site.longitude, second.site.latitude);
  if (toSecond.distance > FARTHEST || Math.abs(first.sweeps[0].time - second.sweeps[0].time) > LONGEST_LAG) return 0;
  // The plane is that of the first radar. The second's north is turned in it, as the meridians converge.
  const offset = directionOf(toSecond.azimuth);
  const turn = toSecond.bearing - toSecond.azimuth;
  const sweeps = second.sweeps.filter(isUnfolded).map((sweep) => ({ sweep, findGate: gateFinder(second.site, sweep) }));

  const layers = new Map<number, Radial[][]>();
  let pairs = 0;
  for (const sample of samples()) {
    const x = sample.east * sample.distance - offset.east * toSecond.distance;
    const y = sample.north * sample.distance - offset.north * toSecond.distance;
    const bearing = degrees(Math.atan2(x, y));
    const place = { azimuth: wrap360(bearing + turn), distance: Math.hypot(x, y), bearing };
    for (const { sweep, findGate } of sweeps) {
      const gate = findGate(place);
      const velocity = gate && Math.abs(gate.height - sample.height) < SAME_HEIGHT ? sweep.velocity[gate.index] : NaN;
      if (!Number.isFinite(velocity)) continue;
      const layer = Math.floor(sample.height / LAYER_DEPTH);
      const pair = [sample, { velocity, ...directionOf(bearing) }];
      if (!layers.get(layer)?.push(pair)) layers.set(layer, [pair]);
      pairs++;
      break;
    }
  }
  const [same, opposite] = [1, -1].map((sign) => {
    const signed = ([own, other]: Radial[]): Radial[] => [own, { ...other, velocity: sign * other.velocity }];
    return [...layers.values()].reduce((sum, layer) => sum + fitWind(layer.flatMap(signed)).misfit, 0) / (2 * pairs);
  });
  const [better, worse] = [Math.min(same, opposite), Math.max(same, opposite)];
  const isClear = pairs >= LEAST_PAIRS && worse > Math.max(LEAST_RATIO * better, better + LEAST_EXCESS);
  return isClear ? Math.sign(opposite - same) : 0;
}
