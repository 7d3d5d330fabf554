import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { buildNexrad } from '../support/nexrad-file.js';
import { front } from './inputs.js';
import { race, report, skip } from './measure.js';

const VOLUMES = 24;

export async function benchCommand(scratch) {
  const work = `qvap winds on ${VOLUMES} simulated NEXRAD volumes, on all cores against one thread`;
  if (availableParallelism() < 2) return skip(work, 'needs two cores');
  const archive = join(scratch, 'archive');
  mkdirSync(archive);
  for (let step = 0; step < VOLUMES; step++) {
    const volume = front({ gates: 460, gateSpacing: 250 }, { nyquist: 28, time: Date.UTC(2001, 10, 15, 0, 5 * step) });
    writeFileSync(join(archive, `volume-${step}`), buildNexrad(volume));
  }
  const command = ['dist/cli.js', 'winds', archive, '--quiet', '--output', join(scratch, 'winds.csv')];
  const run = (flags) => () => execFileSync(process.execPath, [...command, ...flags], { stdio: 'pipe' });
  report(work, ...(await race(3, run([]), run(['--jobs', '1']))), { atLeast: 1.5 });
}
