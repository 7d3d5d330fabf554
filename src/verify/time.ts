import type { Volume } from '../radar/volume.js';

/** When a volume's first sweep began, in ms since 1970 UTC. */
export function startOf({ sweeps }: Volume): number {
  return Math.min(...sweeps.map(({ time }) => time));
}

/** A span of several minutes or more, in ms, as "12 minutes", "5 hours" or "3 days". */
export function durationText(duration: number): string {
  const minutes = duration / 60_000;
  if (minutes < 120) return `${Math.round(minutes)} minutes`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} hours` : `${Math.round(minutes / 1440)} days`;
}
