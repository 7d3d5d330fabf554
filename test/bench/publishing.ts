// `qvap publish`, from a mock bucket on loopback to files on disk.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { mockBucket, volumeKey } from '../support/bucket.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { bzip2Records, nativeBzip2 } from './decoding.js';
import { front } from './inputs.js';
import { core, median, race, report } from './measure.js';

const MINUTE = 60_000;
const STATIONS = core.nexradStations().map(({ id }) => id);
const SIZES = { inTurn: 9, network: 160, memory: { stations: 20, rounds: 25 } };

/** Runs the command on a bucket in which some stations have a volume each. `onVolume` hears of each that it logs. */
async function publishing(scratch, { stations, bytes, flags, onVolume }) {
  const bucket = await mockBucket();
  const names = STATIONS.slice(0, stations);
  const first = Date.now() - 28 * MINUTE;
  const put = (round) => names.forEach((name) => bucket.objects.set(volumeKey(name, first + round * MINUTE), bytes));
  put(0);
  const output = mkdtempSync(join(scratch, 'published-'));
  const words = ['publish', '--feed', `nexrad:${names}`, '--bucket', bucket.url, '-o', output, ...flags];
  const start = performance.now();
  const child = spawn(process.execPath, ['dist/cli.js', ...words]);
  const times = [];
  createInterface(child.stderr).on('line', (line) => {
    if (!/ sweeps?, \d+ kB/.test(line)) return;
    times.push(performance.now() - start);
    onVolume?.({ count: times.length, child, put });
  });
  await once(child, 'close');
  await bucket.close();
  if (times.length < stations) throw new Error(`only ${times.length} of ${stations} volumes were published`);
  return times;
}

export async function benchPublishing(scratch, files, { inTurn, network, memory } = SIZES) {
  for (const { name, path } of files) {
    const bytes = readFileSync(path);
    const times = await publishing(scratch, { stations: inTurn, bytes, flags: ['--jobs', '1'] });
    const [native] = await race(5, nativeBzip2(bzip2Records(bytes)));
    const each = (times.at(-1) - times[0]) / (times.length - 1);
    report(`Publishing ${name} on one thread, against native bzip2 on its records`, each, native, { atMost: 3 });
    console.log(
      `      The first volume, with the start of Node and of the compilers, took ${Math.round(times[0])} ms.`,
    );
  }

  const times = await publishing(scratch, {
    stations: network,
    bytes: readFileSync(files[0].path),
    flags: ['--jobs', '2'],
  });
  const work = `Publishing ${network} copies of ${files[0].name} on two threads, against the time between scans`;
  report(work, times.at(-1) / 1000, 300, { atMost: 1, unit: 's' });
  await benchMemory(scratch, memory);
}

/** Each round of volumes enters the bucket once the one before is published. */
async function benchMemory(scratch, { stations, rounds }) {
  const sizes = [];
  const onVolume = ({ count, child, put }) => {
    sizes.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1000);
    if (count === stations * rounds) child.kill();
    else if (count % stations === 0) put(count / stations);
  };
  const bytes = buildNexrad(front({ rays: 360, gates: 230, gateSpacing: 500 }, { nyquist: 28 }));
  const flags = ['--watch', '--interval', '0.2', '--keep', '3', '--grace', '0', '--jobs', '2'];
  await publishing(scratch, { stations, bytes, flags, onVolume });
  const fifth = (number) => median(sizes.slice(((number - 1) * sizes.length) / 5, (number * sizes.length) / 5));
  const work = `Memory of --watch over ${sizes.length} small simulated volumes, the last fifth against the second`;
  report(work, fifth(5), fifth(2), { atMost: 1.15, unit: 'MB' });
}
