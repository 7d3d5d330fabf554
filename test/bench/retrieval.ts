import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { geometry, network } from './inputs.js';
import { core, race, report, skip } from './measure.js';

function scipyMs(grid) {
  try {
    const script = process.env.SCIPY_PEER ?? 'test/bench/qvap_scipy.py';
    return JSON.parse(execFileSync('python3', [script, ...grid.map(String)], { encoding: 'utf8', stdio: 'pipe' }))
      .medianMs;
  } catch {
    return undefined;
  }
}

export async function benchQvap() {
  for (const [rays, gates, gateSpacing] of [
    [720, 224, 500],
    [720, 1192, 250],
  ]) {
    const work = `QVAP on a simulated sweep of ${rays} × ${gates}, against NumPy/SciPy`;
    const [sweep] = core.simulateVolume({ flow: 'uniform', radar: geometry({ rays, gates, gateSpacing }) }).sweeps;
    sweep.spectrumWidth = sweep.velocity.map(() => 1);
    const [ours] = await race(21, () => core.retrieveQvap(sweep));
    const peer = scipyMs([rays, gates, gateSpacing]);
    if (peer) report(work, ours, peer, { atLeast: 3 });
    else skip(work, 'needs python3 with numpy and scipy');
  }
}

export async function benchCleaning(volumes) {
  for (const { name, volume } of volumes) {
    const lowest = { ...volume, sweeps: volume.sweeps.slice(0, 1) };
    const [ours, peer] = await race(
      15,
      () => core.cleanVolume(lowest),
      () => core.retrieveQvap(lowest.sweeps[0]),
    );
    report(`Cleaning and dealiasing the lowest sweep of ${name}, against QVAP on it`, ours, peer, { atMost: 5 });
  }
}

export async function benchAnalysis(volumes) {
  const job = (radars, method) => () => core.retrieveWinds(radars, { method });
  for (const { name, volume } of volumes) {
    const [ours, peer] = await race(5, job([volume], 'analysis'), job([volume], 'qvap'));
    report(`Analysis of ${name}, against the whole QVAP job`, ours, peer, { atMost: 10 });
  }
  const radars = network(10);
  const [ten, one] = await race(3, job(radars, 'analysis'), job(radars.slice(0, 1), 'analysis'));
  report('Analysis of 10 simulated radars, against one', ten, one, { atMost: 15 });
}

/** All volumes analysed together, by this build and by the built package in the folder `release`. */
export async function benchRelease(volumes, release) {
  const work = `Analysis of ${volumes.map(({ name }) => name).join(', ')} together, against an earlier release`;
  if (!release) return skip(work, 'needs --release FOLDER');
  const earlier = await import(pathToFileURL(resolve(release, 'dist/core.js')).href);
  const radars = volumes.map(({ volume }) => volume);
  const [ours, peer] = await race(
    5,
    ...[core, earlier].map((build) => () => build.retrieveWinds(radars, { method: 'analysis' })),
  );
  report(work, ours, peer, { atMost: 4 });
}
