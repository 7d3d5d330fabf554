import { firstBlockedGates, sweepBlockage, terrainWarnings, type Blockage } from '../geo/terrain/blockage.js';
import type { Terrain } from '../geo/terrain/terrain.js';
import { checkpoint } from '../radar/checkpoint.js';
import type { JobOptions, Sweep, Volume } from '../radar/volume.js';

/** Blanks the velocity wherever terrain has cut off more than `maxBlockage` of the beam. */
export async function removeBlockedGates(
  volume: Volume,
  terrain: Terrain,
  options: JobOptions & { maxBlockage?: number } = {},
): Promise<{ volume: Volume; warnings: string[] }> {
  const blockages: Blockage[] = [];
  const sweeps: Sweep[] = [];
  for (const sweep of volume.sweeps) {
    await checkpoint(options.signal);
    const blockage = await sweepBlockage(terrain, volume.site, sweep, options);
    const velocity = sweep.velocity.slice();
    firstBlockedGates(blockage, sweep, options.maxBlockage).forEach((gate, ray) => {
      velocity.fill(NaN, ray * sweep.gates + gate, (ray + 1) * sweep.gates);
    });
    blockages.push(blockage);
    sweeps.push({ ...sweep, velocity });
  }
  return { volume: { ...volume, sweeps }, warnings: terrainWarnings(terrain, volume.site, blockages) };
}
