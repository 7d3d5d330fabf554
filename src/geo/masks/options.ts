import { QvapError } from '../../radar/errors.js';
import { farRange, gridOf } from '../../radar/grid.js';
import { checkSweepSize } from '../../radar/limits.js';
import { normaliseSite, wrapAzimuths } from '../../radar/validate.js';
import type { JobOptions, PolarGrid, Site } from '../../radar/volume.js';
import type { Terrain } from '../terrain/terrain.js';

const MASK_KINDS = ['site', 'coverage', 'ring', 'overlap', 'overlap-3d', 'dual-doppler', 'blockage'] as const;

/** A radar's geometry. A sweep may know already, for each of its ascending rays, where terrain ends it. */
export interface MaskedRadar {
  site: Site;
  sweeps: (PolarGrid & { firstBlockedGates?: number[] })[];
}

/** What a mask shows: a radar's own site, coverage, rings or shadows, or what a pair of radars shares. */
export type MaskKind = (typeof MASK_KINDS)[number];

/** Which masks to make, and of what. */
export interface MaskOptions extends JobOptions {
  /** Takes only the radars at these places in the list, such as one pair of a network. By default all. */
  radars?: number[];
  /** By default `site`, `coverage`, `ring`, `overlap`, and `blockage` when there is terrain. */
  kinds?: MaskKind[];
  /** Index of the sweep, 0 by default. A radar with fewer sweeps gives its last. */
  sweep?: number;
  /** Masks at this height above sea level, from all sweeps, in place of one sweep's. */
  height?: number;
  /** Gates that it blocks leave every mask. */
  terrain?: Terrain;
  /** The share of the beam that terrain may cut off before a gate counts as blocked; 0.5 by default. */
  maxBlockage?: number;
  /** Metres that a beam may be from a height. By default 300, or the beam's width if that is more. */
  heightTolerance?: number;
  /** The smallest angle between the beams in a dual-Doppler lobe; 30° by default. */
  minCrossingAngle?: number;
  /** Metres between range rings. By default a round number that gives at most six. */
  ringSpacing?: number;
}

const LONGEST_RANGE = 2_000_000;
const BOUNDS = {
  sweep: [0, Infinity],
  height: [-500, 100_000],
  maxBlockage: [0, 1],
  heightTolerance: [1, Infinity],
  minCrossingAngle: [0, 90],
  ringSpacing: [1000, Infinity],
} as const;

export function checkMaskOptions(options: MaskOptions): void {
  for (const [name, [least, most]] of Object.entries(BOUNDS)) {
    const value = options[name as keyof typeof BOUNDS];
    if (value === undefined || (typeof value === 'number' && value >= least && value <= most)) continue;
    refuse(`${name} must be a number from ${least} ${most < Infinity ? `to ${most}` : 'up'}, not ${value}`);
  }
  const { kinds = [], radars = [], sweep = 0, terrain } = options;
  if (!Array.isArray(radars) || !radars.every(Number.isInteger))
    refuse(`radars must be a list of indices, not ${radars}`);
  if (!Number.isInteger(sweep)) refuse(`sweep must be an index, not ${sweep}`);
  if (!Array.isArray(kinds) || !kinds.every((kind) => MASK_KINDS.includes(kind))) {
    refuse(`kinds must be a list from ${MASK_KINDS.join(', ')}, not ${JSON.stringify(kinds)}`);
  }
  if (terrain && typeof terrain.heightsAt !== 'function') refuse('terrain must come from terrainFromGeoTiff');
}

/** Checks a radar that may have been written by hand, and gives it with its rays in order. */
export function normaliseGeometry(radar: MaskedRadar): MaskedRadar {
  const site = normaliseSite(radar?.site);
  if (!Array.isArray(radar.sweeps) || radar.sweeps.length === 0) refuse(`${site.name} has no sweeps`);
  const sweeps = radar.sweeps.map((grid, index) => {
    const { elevation, azimuths, gates, firstGate, gateSpacing, firstBlockedGates } = grid;
    const hasGates =
      Number.isInteger(gates) && gates > 0 && gateSpacing > 0 && Number.isFinite(firstGate + gateSpacing);
    if (!(hasGates && Math.abs(elevation) <= 90 && azimuths?.length > 0 && azimuths.every(Number.isFinite))) {
      refuse(`sweeps[${index}] of ${site.name} needs an elevation, azimuths, gates, firstGate and gateSpacing`);
    }
    checkSweepSize(azimuths.length, gates);
    if (farRange(grid) > LONGEST_RANGE)
      refuse(`sweeps[${index}] of ${site.name} reaches beyond ${LONGEST_RANGE / 1000} km`);
    return { ...gridOf(grid), azimuths: wrapAzimuths(azimuths).sort(), firstBlockedGates };
  });
  return { site, sweeps };
}

function refuse(reason: string): never {
  throw new QvapError('invalid-input', reason);
}
