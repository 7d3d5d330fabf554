import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { evenAzimuths } from '../../src/radar/grid.js';
import { ALDERGROVE } from '../../src/radar/presets.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { buildCfRadial } from '../support/cfradial-file.js';

const COMMAND = resolve(import.meta.dirname, '../../dist/cli.js');

/** A folder that holds `files` (name to content) until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'qvap-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the built command in a folder. `done` gives its exit code and what it printed. */
export function start(folder, ...words) {
  const child = spawn(process.execPath, [COMMAND, ...words], { cwd: folder });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
  }
  return { child, done: once(child, 'close').then(([code]) => ({ code, ...printed })) };
}

export const qvap = (folder, ...words) => start(folder, ...words).done;

/** A coarse volume of a noise-free south-westerly, out to 112 km. */
export function coarseVolume({ site = ALDERGROVE.site, elevations = [0.5, 1.5], ...simulation } = {}) {
  const grid = { azimuths: evenAzimuths(120), gates: 56, firstGate: 1000, gateSpacing: 2000 };
  const radar = { site, sweeps: elevations.map((elevation) => ({ ...grid, elevation })) };
  return simulateVolume({ flow: 'uniform', noise: 0, nyquist: 48, radar, ...simulation });
}

/** As classic netCDF, which spares each run of the command the start of the HDF5 decoder. */
export function coarseFile(options) {
  return buildCfRadial(coarseVolume(options), { kind: 'classic', edit: ({ attrs }) => (attrs.simulated = 'true') });
}
