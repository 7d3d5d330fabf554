import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The built package, as users get it. */
export const core = await import(pathToFileURL(resolve('dist/core.js')).href);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median milliseconds of each job. They take turns, after one round to warm up, so that noise hits all alike. */
export async function race(rounds, ...jobs) {
  const times = jobs.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [position, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      if (round > 0) times[position].push(performance.now() - start);
    }
  }
  return times.map(median);
}

/** Runs a job of child.ts in a fresh process, for its `ms` and the `bytes` that it and its input add to the peak memory. */
export function inChild(...parts) {
  const script = resolve(import.meta.dirname, 'child.mjs');
  // Through a shell, since a process inherits the peak memory of the one that starts it.
  const command = ['-c', '"$@"; exit $?', 'sh', process.execPath, script, ...parts.map(String)];
  return JSON.parse(execFileSync('sh', command, { encoding: 'utf8' }));
}

const shown = (value) => (value < 100 ? value.toPrecision(3) : Math.round(value));

/** One row. A target is `{ atLeast }` times as fast as the peer, or `{ atMost }` times its cost. */
export function report(work, ours, peer, { atLeast, atMost, unit = 'ms' }) {
  const ratio = atLeast ? peer / ours : ours / peer;
  const holds = atLeast ? ratio >= atLeast : ratio <= atMost;
  const claim = atLeast ? `× as fast (at least ${atLeast})` : `× (at most ${atMost})`;
  console.log(
    `${holds ? 'ok   ' : 'SHORT'} ${work}: ${ratio.toFixed(2)}${claim}; ${shown(ours)} and ${shown(peer)} ${unit}`,
  );
}

export const skip = (work, why) => console.log(`skip  ${work}: ${why}`);
