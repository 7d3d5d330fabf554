import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { core, inChild, race, report, skip } from './measure.js';

/** A NEXRAD file's bzip2 records back to back, which `bzip2` reads as one stream; undefined for any other file. */
export function bzip2Records(file) {
  if (file.toString('latin1', 0, 4) !== 'AR2V' || file.toString('latin1', 28, 31) !== 'BZh') return undefined;
  const records = [];
  for (let start = 28; start < file.length; start += records.at(-1).length + 4) {
    records.push(file.subarray(start, start + Math.abs(file.readInt32BE(start - 4))));
  }
  return Buffer.concat(records);
}

export const nativeBzip2 = (records) => () => execFileSync('bzip2', ['--test'], { input: records });

export async function benchDecoding(files) {
  for (const { name, path } of files) {
    const file = readFileSync(path);
    const [ours, native] = await race(7, () => core.readVolume(file), nativeBzip2(bzip2Records(file)));
    report(`Decoding ${name}, against native bzip2 on its records`, ours, native, { atMost: 1.6 });
    try {
      const [own, peer] = [inChild('decode', path), inChild('decode-peer', path)];
      report(`Decoding ${name}, against nexrad-level-2-data`, own.ms, peer.ms, { atLeast: 4 });
      report('  and the peak memory of each process', own.peak / 1e6, peer.peak / 1e6, { atMost: 0.5, unit: 'MB' });
    } catch {
      skip(`Decoding ${name}, against nexrad-level-2-data`, 'the peer could not read it');
    }
  }
}
