// One job in a process of its own, since peak memory can only be read once. Usage: child JOB ARGUMENT
import { readFileSync } from 'node:fs';
import { front, network } from './inputs.js';
import { core, race } from './measure.js';

const winds = (volumes, method) => () => core.retrieveWinds(volumes, { method });

/** Each prepares its input and gives the job. */
const JOBS = {
  decode(path) {
    const bytes = readFileSync(path);
    return () => core.readVolume(bytes);
  },
  async 'decode-peer'(path) {
    const { Level2Radar } = (await import('nexrad-level-2-data')).default;
    const bytes = readFileSync(path);
    return () => new Level2Radar(bytes, { logger: false });
  },
  gates: (times) => winds([front({ gates: 224 * times, gateSpacing: 500 / times })]),
  radars: (times) => winds(network(Number(times))),
  'radars in an analysis': (times) => winds(network(Number(times)), 'analysis'),
  'time steps'(times) {
    const steps = Array.from({ length: times }, (_, step) => front({}, { time: Date.UTC(2001, 10, 15, 0, 10 * step) }));
    return async () => {
      for (const volume of steps) await core.retrieveWinds([volume]);
    };
  },
};

const before = process.memoryUsage.rss();
const job = await JOBS[process.argv[2]](process.argv[3]);
await job();
const peak = 1024 * process.resourceUsage().maxRSS;
const [ms] = await race(3, job);
console.log(JSON.stringify({ ms, peak, bytes: peak - before }));
