// Radars scan on their own clocks. These functions line their frames up as the steps of one time loop.

/** Scans further apart than this, in ms, are never one step. */
const LONGEST_STEP = 10 * 60_000;

/** The times of the steps, oldest first. Every frame shows in some step, and the last step has each radar's newest. */
export function loopTimes(radars: { frames: { time: number }[] }[]): number[] {
  const scans = radars.flatMap(({ frames }, radar) => frames.map(({ time }) => ({ time, radar })));
  const times: number[] = [];
  const inStep = new Set<number>();
  for (const { time, radar } of scans.sort((a, b) => b.time - a.time)) {
    const step = times.at(-1) ?? Infinity;
    if (time < step && (inStep.has(radar) || step - time > LONGEST_STEP)) {
      times.push(time);
      inStep.clear();
    }
    inStep.add(radar);
  }
  return times.reverse();
}

/** A radar's newest frame at a time, or `undefined` if it has been silent for more than `maxAge` ms by then. */
export function frameAt<Frame extends { time: number }>(
  { frames }: { frames: Frame[] },
  time: number,
  maxAge: number,
): Frame | undefined {
  return frames.findLast((frame) => frame.time <= time && frame.time >= time - maxAge);
}
