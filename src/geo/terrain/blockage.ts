// Beam blockage after Bech et al. (2003): the share of the beam's disc under the ground, as a running maximum along a ray.
import { radians } from '../../radar/angles.js';
import { QvapError } from '../../radar/errors.js';
import { DEFAULT_BEAM_WIDTH, farRange, gateRange } from '../../radar/grid.js';
import type { JobOptions, PolarGrid, Site } from '../../radar/volume.js';
import { beamHeight, groundDistance, slantRange } from '../beam.js';
import { memo, type Memo } from './memo.js';
import { SPOKES, reliefAround, type ReliefRing } from './relief.js';
import { HIGHEST_GROUND, type Terrain } from './terrain.js';

export const DEFAULT_MAX_BLOCKAGE = 0.5;
const KEPT_BYTES = 32 * 2 ** 20;

export interface Blockage {
  /** 0 to 1 on the sweep's grid. It is shared between callers: copy it before changing or transferring it. */
  fraction: Float32Array;
  /** The share of the ground that could block this sweep and whose height is unknown, by area. */
  unknown: number;
  /** Metres by which the ground at the site is above the antenna, or less than 0. */
  burial: number;
  problem?: string;
}

const memos = new WeakMap<Terrain, Memo<Blockage>>();

/** How much of the beam terrain has cut off by each gate of a sweep. */
export function sweepBlockage(
  terrain: Terrain,
  site: Site,
  grid: PolarGrid,
  options: JobOptions = {},
): Promise<Blockage> {
  const recall =
    memos.get(terrain) ?? memo(KEPT_BYTES, ({ fraction, problem }) => ({ bytes: fraction.byteLength, problem }));
  memos.set(terrain, recall);
  const { elevation, beamWidth, gates, firstGate, gateSpacing, azimuths } = grid;
  const key = [
    site.longitude,
    site.latitude,
    site.altitude,
    elevation,
    beamWidth,
    gates,
    firstGate,
    gateSpacing,
    azimuths,
  ];
  return recall(key.join(), async () => {
    const rings = await reliefAround(terrain, site, blockableDistance(site, grid), options);
    return { ...castRays(site, grid, rings), ...shortcomings(site, grid, rings) };
  });
}

/** The share of a disc under a level line that lies `rise` radii above its centre. */
export function shareUnder(rise: number): number {
  if (rise <= -1 || rise >= 1) return rise > 0 ? 1 : 0;
  return 0.5 + (rise * Math.sqrt(1 - rise * rise) + Math.asin(rise)) / Math.PI;
}

function halfWidth(grid: PolarGrid): number {
  return (grid.beamWidth ?? DEFAULT_BEAM_WIDTH) / 2;
}

/** Out to where the sweep ends, or its lower edge has cleared the highest mountain. */
function blockableDistance({ altitude }: Site, grid: PolarGrid): number {
  let range = farRange(grid);
  while (range > 2000 && beamHeight(altitude, grid.elevation - halfWidth(grid), range - 1000) > HIGHEST_GROUND)
    range -= 1000;
  return Math.max(1, groundDistance(altitude, grid.elevation, range));
}

function castRays(site: Site, grid: PolarGrid, rings: ReliefRing[]): Pick<Blockage, 'fraction'> {
  const { azimuths, gates } = grid;
  const fraction = new Float32Array(azimuths.length * gates);
  // The sea's surface blocks, not its floor. A radar that is not above sea level stands on land that is lower still.
  const floor = site.altitude > 0 ? 0 : -Infinity;
  const beams = rings.map((ring) => beamOver(site, grid, ring));
  azimuths.forEach((azimuth, ray) => {
    const between = (azimuth * SPOKES) / 360 - 0.5 + SPOKES;
    const [before, after, share] = [Math.floor(between) % SPOKES, Math.ceil(between) % SPOKES, between % 1];
    let highest = -1;
    let blocked = 0;
    let filled = 0;
    rings.forEach(({ heights, steps }, ring) => {
      const { centres, radii, firstGates } = beams[ring];
      for (let step = 0; step < steps && firstGates[step] < gates; step++) {
        const ground = heights[before * steps + step] * (1 - share) + heights[after * steps + step] * share;
        const rise = (Math.max(floor, ground) - centres[step]) / radii[step];
        if (!(rise > highest)) continue;
        fraction.fill(blocked, ray * gates + filled, ray * gates + firstGates[step]);
        [highest, blocked, filled] = [rise, shareUnder(rise), firstGates[step]];
      }
    });
    fraction.fill(blocked, ray * gates + filled, (ray + 1) * gates);
  });
  return { fraction };
}

/** At each step of a ring: the beam's height and radius, and the first gate that ground there would shade. */
function beamOver(
  { altitude }: Site,
  grid: PolarGrid,
  ring: ReliefRing,
): Record<'centres' | 'radii' | 'firstGates', Float64Array> {
  const ranges = new Float64Array(ring.steps).map((_, step) =>
    slantRange(altitude, grid.elevation, ring.near + (step + 0.5) * ring.spacing),
  );
  return {
    centres: ranges.map((range) => beamHeight(altitude, grid.elevation, range)),
    radii: ranges.map((range) => range * radians(halfWidth(grid))),
    firstGates: ranges.map((range) => Math.max(0, Math.floor((range - gateRange(grid, -0.5)) / grid.gateSpacing))),
  };
}

function shortcomings(site: Site, grid: PolarGrid, rings: ReliefRing[]): Omit<Blockage, 'fraction'> {
  const reach = blockableDistance(site, grid);
  const spokes = new Set(grid.azimuths.map((azimuth) => Math.floor((azimuth * SPOKES) / 360) % SPOKES));
  let [all, unknown, atSite] = [0, 0, 0];
  for (const spoke of spokes) {
    atSite += rings[0].heights[spoke * rings[0].steps] / spokes.size;
    for (const { heights, near, spacing, steps } of rings) {
      for (let step = 0; step < steps && near + step * spacing < reach; step++) {
        const area = spacing * (near + (step + 0.5) * spacing);
        all += area;
        if (Number.isNaN(heights[spoke * steps + step])) unknown += area;
      }
    }
  }
  return {
    unknown: unknown / all,
    burial: atSite - site.altitude,
    problem: rings.find(({ problem }) => problem)?.problem,
  };
}

/** The first gate of each ray that is blocked by more than `maxBlockage`, or the number of gates. */
export function firstBlockedGates(
  { fraction }: Blockage,
  grid: PolarGrid,
  maxBlockage = DEFAULT_MAX_BLOCKAGE,
): number[] {
  if (!(maxBlockage >= 0 && maxBlockage <= 1)) {
    throw new QvapError('invalid-input', `maxBlockage must be from 0 to 1, not ${maxBlockage}`);
  }
  return Array.from(grid.azimuths, (_, ray) => {
    let gate = grid.gates;
    while (gate > 0 && fraction[ray * grid.gates + gate - 1] > maxBlockage) gate--;
    return gate;
  });
}

/** What a user should know about the blockage of a radar's sweeps. */
export function terrainWarnings(terrain: Terrain, site: Site, sweeps: Blockage[]): string[] {
  const { unknown, burial, problem } = sweeps.reduce((worst, each) => (each.unknown > worst.unknown ? each : worst));
  const warnings: string[] = [];
  if (unknown > 0) {
    const share = unknown < 0.01 ? 'under 1' : Math.floor(100 * unknown);
    warnings.push(
      `${terrain.name} has no heights for ${share}% of the ground around ${site.name}${problem ? ` (${problem})` : ''}. Blockage there is unknown, and the beam is taken as clear.`,
    );
  }
  if (burial > 0) {
    warnings.push(
      `${terrain.name} puts the ground ${Math.ceil(burial)} m above the antenna of ${site.name}, so blockage is overstated. Check the site's altitude.`,
    );
  }
  return warnings;
}
