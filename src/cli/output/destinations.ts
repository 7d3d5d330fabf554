// Where the winds of many volumes go: into one file or stdout, or into a folder.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Provenance } from '../../export/provenance.js';
import { QvapError } from '../../radar/errors.js';
import { withCode } from '../../radar/warnings.js';
import { fileError } from '../failure.js';
import type { OnError } from '../input/inputs.js';
import { FORMATS, type Encoded, type Format } from './encode.js';
import type { Guard } from './guard.js';
import { withOutput } from './output.js';

export function severalVolumes(path?: string): QvapError {
  const reason = 'a CfRadial file holds one volume, and there are several; use -o FOLDER/ --format netcdf';
  return new QvapError('invalid-input', reason, path);
}

/** Writes volumes into one file or to stdout, and nothing at all if there is none. */
export function writeJoined(
  results: AsyncIterable<Encoded> | Encoded[],
  path: string | undefined,
  format: Format,
  failures: string[] = [],
): Promise<void> {
  const { head, between, tail } = FORMATS[format];
  return withOutput(path, async (output) => {
    const warnings = new Map<string, Provenance['warningDetails'][number]>();
    let joined: Provenance | undefined;
    let written = 0;
    for await (const { body, count, provenance } of results) {
      if (joined && format === 'netcdf') throw severalVolumes(path);
      await output.write(joined ? (written > 0 && count > 0 ? between : '') : head);
      for (const piece of body) await output.write(piece);
      written += count;
      for (const warning of provenance.warningDetails) warnings.set(warning.message, warning);
      joined = { ...provenance, simulated: provenance.simulated || (joined?.simulated ?? false) };
    }
    if (!joined) return;
    const leftOut = failures.map((line) => `Left out: ${line}`);
    const warningDetails = [...warnings.values(), ...withCode('file', leftOut)];
    await output.write(tail({ ...joined, warnings: warningDetails.map(({ message }) => message), warningDetails }));
    await output.finish();
  });
}

/** Writes a file for each volume, named by its radar and time. */
export async function writeToFolder(
  results: AsyncIterable<Encoded>,
  folder: string,
  format: Format,
  guard: Guard,
  onError: OnError,
): Promise<void> {
  const uses = new Map<string, number>();
  for await (const item of results) {
    await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(fileError(error, folder)));
    const stem = stemOf(item);
    const use = (uses.get(stem.toLowerCase()) ?? 0) + 1;
    uses.set(stem.toLowerCase(), use);
    const path = join(folder, `${stem}${use > 1 ? `_${use}` : ''}${FORMATS[format].ending}`);
    // A name that is taken costs one volume; a disk that cannot be written ends the run.
    await guard(path).then(() => writeJoined([item], path, format), onError);
  }
}

/** Such as "Albert-Head-BC_20151209T165006Z". Only letters and digits of the radar's name get into it. */
function stemOf({ radar, time, provenance }: Encoded): string {
  const name =
    radar
      .slice(0, 50)
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? 'Radar';
  const stamp = new Date(time).toISOString().replace(/[-:]|\.\d+/g, '');
  return `${name}_${stamp}${provenance.simulated ? '_simulated' : ''}`;
}
