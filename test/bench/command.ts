import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { buildNexrad } from '../support/nexrad-file.js';
import { front } from './inputs.js';
import { race, report, skip } from './measure.js';

/** Each thread compiles its own code first, so a short run gains less from a second one. */
const RUNS = [
  { volumes: 24, rounds: 3 },
  { volumes: 96, rounds: 1 },
];

export async function benchCommand(scratch) {
  for (const run of RUNS) await benchArchive(scratch, run);
}

async function benchArchive(scratch, { volumes, rounds }) {
  const work = `qvap winds on ${volumes} simulated NEXRAD volumes, on all cores against one thread`;
  if (availableParallelism() < 2) return skip(work, 'needs two cores');
  const archive = join(scratch, `archive-${volumes}`);
  mkdirSync(archive);
  for (let step = 0; step < volumes; step++) {
    const volume = front({ gates: 460, gateSpacing: 250 }, { nyquist: 28, time: Date.UTC(2001, 10, 15, 0, 5 * step) });
    writeFileSync(join(archive, `volume-${step}`), buildNexrad(volume));
  }
  const command = ['dist/cli.js', 'winds', archive, '--quiet', '--output', join(scratch, 'winds.csv')];
  const run = (flags) => () => execFileSync(process.execPath, [...command, ...flags], { stdio: 'pipe' });
  report(work, ...(await race(rounds, run([]), run(['--jobs', '1']))), { atLeast: 1.5 });
}
