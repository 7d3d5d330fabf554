// Which frames of a published folder a page needs: those of the radars in view, at one step of the time loop.
import { frameAt, loopTimes, type FrameEntry, type Level, type PublishedRadar } from '../../published/read.js';
import { radians, wrap180 } from '../../radar/angles.js';
import { nearestStep } from '../loop-step.js';
import type { Bounds, LoopStep, PublishedRequest, View } from '../protocol.js';

/** A radar of the index, as a page knows it. */
export interface ListedRadar extends PublishedRadar {
  index: number;
  bounds: Bounds;
}

export interface ChosenFrame {
  radar: ListedRadar;
  entry: FrameEntry;
  level: Level;
  stale: boolean;
}

export interface Choice {
  frames: ChosenFrame[];
  /** The radars in view that are left out because their newest data are too old. */
  silent: ListedRadar[];
  loop: LoopStep[];
}

/** In ms since 1970 UTC. */
export interface Clock {
  now: number;
  /** When the index last changed, if that is known. */
  indexChanged?: number;
}

/** Above this many metres a pixel, the overview's cells of 10 km are finer than the vectors are spaced. */
const OVERVIEW_SCALE = 1500;
/** The radars nearest to the centre that get their detail. A tilted view reaches many more. */
const MOST_DETAILED = 16;

export function chooseFrames(
  radars: ListedRadar[],
  { views, time, maxAge }: Pick<PublishedRequest, 'views' | 'time' | 'maxAge'>,
  { now, indexChanged = 0 }: Clock,
): Choice {
  // While the index still changes, its newest scan sets the pace, so that a replay of old files shows too.
  const newestLive = Math.max(...radars.filter(({ live }) => live).map(newestOf));
  const liveTime = now - indexChanged <= maxAge ? Math.min(now, newestLive) : now;
  const inView = radars.filter(({ bounds }) => views.length === 0 || views.some((view) => meet(view.bounds, bounds)));
  const speaking = inView.filter((radar) => !radar.live || liveTime - newestOf(radar) <= maxAge);

  const times = loopTimes(speaking);
  // A radar whose clock runs ahead must not make the others seem silent.
  const ahead = (step: number): number => Math.max(0, step - now);
  const entriesAt = (step: number): (FrameEntry | undefined)[] =>
    speaking.map((radar) => frameAt(radar, step, maxAge + ahead(step)));
  const loop = times.map((step) => ({ time: step, key: String(entriesAt(step).map((entry) => entry?.path)) }));
  const shown = times[nearestStep(loop, time)];
  const detailed = new Set(views.length === 0 ? speaking : views.flatMap((view) => detailedIn(view, speaking)));
  const frames = entriesAt(shown).flatMap((entry, position): ChosenFrame[] => {
    const radar = speaking[position];
    const level = detailed.has(radar) ? 'detail' : 'overview';
    return entry ? [{ radar, entry, level, stale: now - newestOf(radar) > maxAge / 2 }] : [];
  });
  const silent = inView.filter((radar) => !speaking.includes(radar) || Math.min(shown, now) - newestOf(radar) > maxAge);
  return { frames, silent, loop };
}

export function newestOf({ frames }: PublishedRadar): number {
  return frames[frames.length - 1].time;
}

function detailedIn({ centre: [longitude, latitude], metresPerPixel }: View, radars: ListedRadar[]): ListedRadar[] {
  if (metresPerPixel > OVERVIEW_SCALE) return [];
  const apart = ({ site }: ListedRadar): number =>
    Math.hypot(wrap180(site.longitude - longitude) * Math.cos(radians(latitude)), site.latitude - latitude);
  return radars.toSorted((a, b) => apart(a) - apart(b)).slice(0, MOST_DETAILED);
}

/** Whether two boxes meet, in any copy of the world. */
function meet(a: Bounds, b: Bounds): boolean {
  const apart = Math.abs(wrap180((a[0] + a[2] - b[0] - b[2]) / 2));
  return a[1] <= b[3] && b[1] <= a[3] && 2 * apart <= a[2] - a[0] + b[2] - b[0];
}
