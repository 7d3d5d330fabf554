import { gateFinder } from '../../geo/gate-finder.js';
import { locator } from '../../geo/locate.js';
import { degrees, wrap360 } from '../../radar/angles.js';
import type { Volume } from '../../radar/volume.js';
import { directionOf, isUnfolded, type Sample } from './samples.js';
import { verdictOf } from './verdict.js';

/** Scans further apart, in ms, saw different weather. */
const LONGEST_LAG = 15 * 60_000;
/** Metres between two radars, beyond which they share no air that is low enough to compare. */
const FARTHEST = 300_000;
/** Metres. Gates this near in height saw the same air. */
const SAME_HEIGHT = 400;
/** m/s by which two radars may differ along one line, from noise and from the time between their scans. */
const TOLERANCE = 4;
/** The wind across a beam is taken to stay under the speed that this share of the radial velocities stays under. */
const QUANTILE = 0.95;
/** A verdict needs this many gates that rule out one sign. */
const LEAST_GATES = 20;

/** Two radars' velocities in the same air, and the cosine and sine of the angle between their beams. */
interface Pair {
  own: number;
  other: number;
  cos: number;
  sin: number;
}

/**
 * 1 if two radars have the same sign, −1 if they have opposite signs, and 0 if their common echo does not tell. Where
 * their beams nearly share a line, both measure the same part of the wind, and one sign may need an impossible wind
 * across that line. Nothing is assumed about the flow: a cyclone between two radars would pass for a uniform wind with
 * one of them reversed. `samples` gives those of the first radar.
 */
export function signBetween(first: Volume, second: Volume, samples: () => Sample[]): number {
  const pairs = pairsOf(first, second, samples);
  const speeds = Float32Array.from(pairs, ({ own, other }) => Math.max(Math.abs(own), Math.abs(other))).sort();
  const fastest = speeds[Math.floor(QUANTILE * speeds.length)];
  let [same, opposite] = [0, 0];
  for (const { own, other, cos, sin } of pairs) {
    const leeway = TOLERANCE + fastest * Math.abs(sin);
    const [asSame, asOpposite] = [Math.abs(other - own * cos), Math.abs(other + own * cos)];
    same += +(asOpposite > leeway && asSame < leeway);
    opposite += +(asSame > leeway && asOpposite < leeway);
  }
  return verdictOf(same, opposite, LEAST_GATES);
}

function pairsOf(first: Volume, second: Volume, samples: () => Sample[]): Pair[] {
  const toSecond = locator(first.site)(second.site.longitude, second.site.latitude);
  if (toSecond.distance > FARTHEST || Math.abs(first.sweeps[0].time - second.sweeps[0].time) > LONGEST_LAG) return [];
  // The plane is that of the first radar. The second's north is turned in it, as the meridians converge.
  const offset = directionOf(toSecond.azimuth);
  const turn = toSecond.bearing - toSecond.azimuth;
  const sweeps = second.sweeps.filter(isUnfolded).map((sweep) => ({ sweep, findGate: gateFinder(second.site, sweep) }));
  const pairs: Pair[] = [];
  for (const { velocity, east, north, distance, height } of samples()) {
    const x = east * distance - offset.east * toSecond.distance;
    const y = north * distance - offset.north * toSecond.distance;
    const bearing = degrees(Math.atan2(x, y));
    const place = { azimuth: wrap360(bearing + turn), distance: Math.sqrt(x * x + y * y), bearing };
    const [cos, sin] = [(east * x + north * y) / place.distance, (east * y - north * x) / place.distance];
    for (const { sweep, findGate } of sweeps) {
      const gate = findGate(place);
      // Sweeps are in order of elevation, so those that follow are higher still.
      if (gate && gate.height > height + SAME_HEIGHT) break;
      if (!gate || gate.height < height - SAME_HEIGHT || !Number.isFinite(sweep.velocity[gate.index])) continue;
      pairs.push({ own: velocity, other: sweep.velocity[gate.index], cos, sin });
      break;
    }
  }
  return pairs;
}
