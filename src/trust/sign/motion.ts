import { degrees, wrap360 } from '../../radar/angles.js';
import { farRange, gateAt, rayFinder } from '../../radar/grid.js';
import type { Sweep, Volume } from '../../radar/volume.js';
import type { Sample } from './samples.js';

/** Seconds between two scans. Sooner the echo has hardly moved, and later it has changed too much. */
const SHORTEST_LAG = 100;
const LONGEST_LAG = 1250;
/** Degrees. The sweep nearest to this is clear of the ground and still sees far. */
const BEST_ELEVATION = 1.5;
const SAME_ELEVATION = 0.3;
/** Echo moves with the wind between these heights above the antenna, in metres. Lower winds may well oppose it. */
const STEERING_BOTTOM = 1500;
const STEERING_TOP = 6000;
const LEAST_SAMPLES = 100;
/** In m/s: the least RMS radial velocity there, and the fastest motion that is looked for. */
const SLOWEST = 3;
const FASTEST = 35;
/** The echo is mapped in a square with this many cells a side, out to this many metres at most. */
const SIDE = 96;
const REACH = 120_000;
/** A cell's detail is its excess over those this many cells away. */
const DETAIL = 3;
/** In dBZ. Weaker echo counts as none. */
const WEAKEST = 5;
/** About this many cells are followed, by this many cells at most. */
const FOLLOWED = 1000;
const LONGEST_SHIFT = 16;
/** The map has an empty margin, so that no shift leaves it. */
const PADDED = SIDE + 2 * LONGEST_SHIFT;
/** Correlations: by which a shift must beat its opposite, and of the motion with the radial velocities. */
const LEAST_MATCH = 0.25;
/** The best of many shifts matches by chance, by less than this over the root of the number of cells. */
const CHANCE = 6;
const LEAST_AGREEMENT = 0.7;

/**
 * 1 if the echo moved with the measured wind between two times, −1 if against it, and 0 if they do not tell.
 * `samples` are the cleaned velocities of `now`.
 */
export function signByMotion(now: Volume, other: Volume, samples: Sample[]): number {
  const steering = samples.filter(({ height }) => {
    const above = height - now.site.altitude;
    return above > STEERING_BOTTOM && above < STEERING_TOP;
  });
  const [pair] = comparableSweeps(now, other);
  const motion = pair && steering.length >= LEAST_SAMPLES && echoMotion(pair[0], pair[1]);
  if (!motion) return 0;
  let [product, measured, moved] = [0, 0, 0];
  for (const { velocity, east, north } of steering) {
    const alongBeam = motion.u * east + motion.v * north;
    product += velocity * alongBeam;
    measured += velocity ** 2;
    moved += alongBeam ** 2;
  }
  const agreement = product / Math.sqrt(measured * moved);
  const isWindy = Math.min(measured, moved) > SLOWEST ** 2 * steering.length;
  return isWindy && Math.abs(agreement) > LEAST_AGREEMENT ? Math.sign(agreement) : 0;
}

/** Sweeps of the two volumes at one elevation and a useful time apart, the best first. */
function comparableSweeps(now: Volume, other: Volume): Sweep[][] {
  const offBest = ([{ elevation }]: Sweep[]): number => Math.abs(elevation - BEST_ELEVATION);
  return now.sweeps
    .flatMap((a) => other.sweeps.map((b) => [a, b]))
    .filter(([a, b]) => {
      const lag = Math.abs(a.time - b.time) / 1000;
      const isAlike = a.reflectivity && b.reflectivity && Math.abs(a.elevation - b.elevation) < SAME_ELEVATION;
      return isAlike && lag >= SHORTEST_LAG && lag <= LONGEST_LAG;
    })
    .sort((a, b) => offBest(a) - offBest(b));
}

/**
 * The echo's velocity in m/s, if it shows one. Each shift is scored against its opposite, which cancels whatever
 * stands still: clutter, blocked beams and the bright band.
 */
function echoMotion(from: Sweep, to: Sweep): { u: number; v: number } | undefined {
  const cell = (2 * Math.min(REACH, farRange(from))) / SIDE;
  const seconds = (to.time - from.time) / 1000;
  const most = Math.min(LONGEST_SHIFT, Math.ceil((FASTEST * Math.abs(seconds)) / cell));
  const [before, after] = [detailOf(from, cell), detailOf(to, cell)];
  const withEcho = [...before.keys()].filter((at) => before[at] !== 0);
  const followed = withEcho.filter((_, rank) => rank % Math.ceil(withEcho.length / FOLLOWED) === 0);
  if (followed.length < LEAST_SAMPLES) return undefined;

  let best = { match: Math.max(LEAST_MATCH, CHANCE / Math.sqrt(followed.length)), x: 0, y: 0 };
  const correlation = (shift: number): number => {
    let [product, first, second] = [0, 0, 0];
    for (const at of followed) {
      const there = after[at + shift];
      product += before[at] * there;
      first += before[at] * before[at];
      second += there * there;
    }
    return product > 0 ? product / Math.sqrt(first * second) : 0;
  };
  for (let y = 0; y <= most; y++) {
    for (let x = -most; x <= most; x++) {
      const match = correlation(y * PADDED + x) - correlation(-y * PADDED - x);
      const sign = Math.sign(match);
      if (sign * match > best.match) best = { match: sign * match, x: sign * x, y: sign * y };
    }
  }
  return best.x || best.y ? { u: (best.x * cell) / seconds, v: (best.y * cell) / seconds } : undefined;
}

/** A map of the reflectivity's small features, in rows from the south. It is 0 where there are none. */
function detailOf(sweep: Sweep, cell: number): Float32Array {
  const findRay = rayFinder(sweep.azimuths);
  const echo = new Float32Array(PADDED ** 2).map((_, at) => {
    const [x, y] = [(at % PADDED) - PADDED / 2, Math.floor(at / PADDED) - PADDED / 2];
    const distance = Math.sqrt(x * x + y * y);
    const gate = distance < SIDE / 2 ? gateAt(sweep, cell * distance) : -1;
    const ray = gate < 0 ? -1 : findRay(wrap360(degrees(Math.atan2(x, y))));
    return ray < 0 ? NaN : Math.max(WEAKEST, sweep.reflectivity?.[ray * sweep.gates + gate] || 0);
  });
  const across = DETAIL * PADDED;
  return echo.map(
    (value, at) => value - (echo[at - DETAIL] + echo[at + DETAIL] + echo[at - across] + echo[at + across]) / 4 || 0,
  );
}
