// From the paths that a user typed to bytes.
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { terrainFromGeoTiff } from '../../geo/terrain/geotiff.js';
import type { Terrain } from '../../geo/terrain/terrain.js';
import { QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { fileError } from '../failure.js';

export type OnError = (error: unknown) => void;

/** Passed over in a folder, though not when named: hidden files, and the notes and results that lie beside data. */
const NOT_RADAR =
  /^\.|^(readme|licen[cs]e)$|\.(txt|md|csv|(geo)?json|xml|html?|pdf|png|jpe?g|gif|tiff?|log|db|ini|md5|sha\d+)$/i;

const terrains = new Map<string, Promise<Terrain>>();

export async function loadFile(path: string): Promise<{ name: string; bytes: Uint8Array }> {
  try {
    checkLimit('fileBytes', (await stat(path)).size, path);
    const { buffer, byteOffset, length } = await readFile(path);
    // The readers count on `slice` making a copy, and that of a Buffer does not.
    return { name: path, bytes: new Uint8Array(buffer, byteOffset, length) };
  } catch (error) {
    throw fileError(error, path);
  }
}

/** One object for each file, since what is computed from terrain is cached with it. */
export async function loadTerrain(path: string | undefined): Promise<Terrain | undefined> {
  if (path === undefined) return undefined;
  const terrain = terrains.get(path) ?? loadFile(path).then(({ bytes }) => terrainFromGeoTiff(bytes, path));
  terrains.set(path, terrain);
  return terrain;
}

/** The files named and those in the folders named, at any depth, each once. Subfolder `except` is not entered. */
export async function listFiles(paths: string[], onError: OnError, except?: string): Promise<string[]> {
  const identify = (path: string): Promise<string> => realpath(path).catch(() => path);
  const shunned = except === undefined ? undefined : await identify(except);
  const seen = new Set<string>();
  const files: string[] = [];

  /** Gives whether anything was found there. */
  async function visit(path: string, isNamed: boolean): Promise<boolean> {
    const identity = await identify(path);
    if (seen.has(identity) || (identity === shunned && !isNamed)) return seen.has(identity);
    seen.add(identity);
    try {
      const found = await stat(path);
      if (!found.isDirectory()) return (isNamed || found.isFile()) && files.push(path) > 0;
      let isFilled = false;
      for (const name of (await readdir(path)).sort()) {
        if (!NOT_RADAR.test(name) && (await visit(join(path, name), false))) isFilled = true;
      }
      return isFilled;
    } catch (error) {
      onError(fileError(error, path));
      return true;
    }
  }

  for (const path of paths) {
    if (!(await visit(path, true))) onError(new QvapError('invalid-input', 'no radar files in this folder', path));
  }
  return files;
}
