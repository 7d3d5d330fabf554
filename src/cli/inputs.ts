import { readFile } from 'node:fs/promises';
import { readVolumes } from '../formats/read.js';
import type { ReadOptions } from '../formats/read.js';
import type { Volume } from '../radar/volume.js';
import { fileError } from './failure.js';

export async function loadFile(path: string): Promise<{ name: string; bytes: Uint8Array }> {
  try {
    return { name: path, bytes: await readFile(path) };
  } catch (error) {
    throw fileError(error, path);
  }
}

export async function loadVolumes(paths: string[], options: ReadOptions): Promise<Volume[]> {
  const files = [];
  for (const path of paths) files.push(await loadFile(path));
  return readVolumes(files, options);
}
