import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe } from 'vitest';

const folder = process.env.RADAR_DATA ?? resolve(import.meta.dirname, '../../../shared/data');
const isPresent = existsSync(resolve(folder, 'expected.json'));

export const realPath = (path) => resolve(folder, path);
export const realBytes = (path) => new Uint8Array(readFileSync(realPath(path)));

/** A suite on real radar files, which are not part of the project. Read them inside tests and hooks only. */
export function describeReal(name, suite) {
  if (isPresent) return describe(name, suite);
  console.warn(`Skipped "${name}": no real radar files. Set RADAR_DATA to their folder.`);
  return describe.skip(name, suite);
}
