import { QvapError } from '../radar/errors.js';
import type { Volume } from '../radar/volume.js';
import { compareRadars, type Comparison } from '../verify/second-radar.js';
import type { RadarPairOptions } from './protocol.js';
import type { Scene } from './scene.js';

/** Table 1 and the four panels ask for the same comparison. Only the latest is kept, as it is as large as a scene. */
let latest: { key: string; comparison: Promise<Comparison> } | undefined;

export async function comparisonOf(
  scene: Scene,
  { radars = [0, 1], ...options }: RadarPairOptions,
): Promise<Comparison> {
  const key = JSON.stringify([scene.summary.id, radars, options]);
  if (latest?.key !== key) {
    const [a, b] = radars.map((radar) => volumeOf(scene, radar));
    latest = { key, comparison: compareRadars(a, b, { ...scene.winds.options, ...options, clean: false }) };
  }
  const comparison = await latest.comparison;
  return { ...comparison, warnings: [...new Set([...scene.winds.warnings, ...comparison.warnings])] };
}

/** A radar's cleaned volume. */
export function volumeOf({ winds: { volumes } }: Scene, radar: number): Volume {
  if (volumes[radar]) return volumes[radar];
  throw new QvapError('invalid-input', `there is no radar with the index ${radar}: ${volumes.length} loaded`);
}
