import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { openFrame, readIndex } from '../../src/published/read.js';
import { coarseFile } from '../cli/run.js';

export const MINUTE = 60_000;
export const until = (check) => expect.poll(check, { interval: 20, timeout: 30_000 });

/** Radars along 60°N. Those whose names differ by one letter's place in the alphabet are 111 km apart. */
export const siteOf = (name) => ({
  name,
  longitude: 2 * (name.at(-1).charCodeAt(0) - 92),
  latitude: 60,
  altitude: 100,
});

export const fileOf = (name, time, options) => coarseFile({ site: siteOf(name), time, ...options });

/** The key of a file in Europe's bucket. One elevation makes it a single sweep. */
export function europeKey(name, time, elevations = [0.5, 1.5], quantities = 'VRADH') {
  const [date, clock] = new Date(time).toISOString().slice(0, 16).split('T');
  const folder = [...date.split('-'), name.slice(0, 2).toUpperCase(), name, elevations.length > 1 ? 'PVOL' : 'SCAN'];
  const stamp = `${date}T${clock}`.replace(/[-:]/g, '');
  return `${folder.join('/')}/${name}@${stamp}@${elevations.join('_')}@${quantities}.h5`;
}

export function radarsIn(folder) {
  const index = join(folder, 'index.json');
  return existsSync(index) ? readIndex(readFileSync(index), index).radars : [];
}

export const frameIn = (folder, entry) => openFrame(entry, (path) => readFile(join(folder, path)));

/** Reads all the winds that the index lists, as a page would. Gives each radar's frames as "HH:MM/sweeps". */
export async function contentsOf(folder) {
  const contents = {};
  for (const { site, frames } of radarsIn(folder)) {
    contents[site.name] = [];
    for (const entry of frames) {
      const frame = await frameIn(folder, entry);
      for (const sweep of frame.sweeps.keys()) await frame.winds(sweep, 'detail');
      contents[site.name].push(`${new Date(entry.time).toISOString().slice(11, 16)}/${frame.sweeps.length}`);
    }
  }
  return contents;
}

/** A machine whose clock and disk a test controls. `publish` starts the command on it, in `folder`. */
export function machineIn(folder) {
  const path = join(folder, '.machine');
  const state = { clockShift: 0 };
  const set = (changes) => {
    writeFileSync(`${path}.new`, JSON.stringify(Object.assign(state, changes)));
    renameSync(`${path}.new`, path);
  };
  set({});
  return {
    setClock: (time) => set({ clockShift: time - Date.now() }),
    /** It is `full`, `fatal` for a kill in the middle of the next write, or `undefined`. */
    setDisk: (disk) => set({ disk }),
    publish(...words) {
      const preload = pathToFileURL(resolve(import.meta.dirname, 'troubled-machine.mjs')).href;
      const command = ['--import', preload, resolve(import.meta.dirname, '../../dist/cli.js'), 'publish', '-j', '1'];
      const options = { cwd: folder, env: { ...process.env, TROUBLED_MACHINE: path } };
      const child = spawn(process.execPath, [...command, ...words], options);
      const run = { log: '', done: once(child, 'close').then(([code]) => ({ code, log: run.log })) };
      child.stderr.setEncoding('utf8').on('data', (text) => (run.log += text));
      run.kill = () => (child.kill('SIGKILL'), run.done);
      onTestFinished(run.kill);
      return run;
    },
  };
}
