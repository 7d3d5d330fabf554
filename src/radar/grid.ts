import { wrap180 } from './angles.js';
import type { PolarGrid } from './volume.js';

export const DEFAULT_BEAM_WIDTH = 1;

/** Slant range to a gate's centre. */
export function gateRange(grid: PolarGrid, gate: number): number {
  return grid.firstGate + gate * grid.gateSpacing;
}

/** Slant range to the far edge of the last gate. */
export function farRange(grid: PolarGrid): number {
  return gateRange(grid, grid.gates - 0.5);
}

/** The gate that holds a slant range, or −1. */
export function gateAt(grid: PolarGrid, range: number): number {
  const gate = Math.floor((range - grid.firstGate) / grid.gateSpacing + 0.5);
  return gate >= 0 && gate < grid.gates ? gate : -1;
}

/** The usual step between rays, in degrees: the median, so that gaps and doubled rays do not count. */
export function rayStep(azimuths: Float32Array): number {
  const steps = azimuths.map((azimuth, ray) => azimuth - azimuths[ray - 1]).filter((step) => step > 0.01);
  return steps.length > 0 ? steps.sort()[steps.length >> 1] : DEFAULT_BEAM_WIDTH;
}

/** Gives the ray nearest to an azimuth (0 to 360°), or −1 in a gap wider than one missing ray. */
export function rayFinder(azimuths: Float32Array): (azimuth: number) => number {
  const rays = azimuths.length;
  const reach = 1.01 * rayStep(azimuths);
  return (azimuth) => {
    let low = 0;
    let high = rays;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (azimuths[middle] < azimuth) low = middle + 1;
      else high = middle;
    }
    const after = low % rays;
    const before = (low + rays - 1) % rays;
    const toAfter = Math.abs(wrap180(azimuths[after] - azimuth));
    const toBefore = Math.abs(wrap180(azimuths[before] - azimuth));
    if (!(Math.min(toAfter, toBefore) <= reach)) return -1;
    return toAfter < toBefore ? after : before;
  };
}

/** The centres of `rays` equal rays around the circle. */
export function evenAzimuths(rays: number): Float32Array {
  return Float32Array.from({ length: rays }, (_, ray) => ((ray + 0.5) * 360) / rays);
}

/** A sweep's geometry without its fields. */
export function gridOf({ elevation, azimuths, gates, firstGate, gateSpacing, beamWidth }: PolarGrid): PolarGrid {
  return { elevation, azimuths, gates, firstGate, gateSpacing, beamWidth };
}
