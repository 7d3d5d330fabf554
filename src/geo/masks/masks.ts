import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { checkpoint } from '../../radar/checkpoint.js';
import type { RadarGeometry } from '../../radar/presets.js';
import type { Site } from '../../radar/volume.js';
import { locator } from '../locate.js';
import { firstBlockedGates, sweepBlockage, terrainWarnings, type Blockage } from '../terrain/blockage.js';
import {
  farthest,
  footprint,
  heightCoverage,
  heightShadows,
  sightOf,
  sweepCoverage,
  sweepShadows,
  type Footprint,
} from './coverage.js';
import { checkMaskOptions, normaliseGeometry, type MaskedRadar, type MaskKind, type MaskOptions } from './options.js';
import { crossingLobes, sweepMeeting } from './pairs.js';
import { intersection, trueArea, type Region } from './polygons.js';
import { placeCircle } from './shapes.js';

export type { MaskKind, MaskOptions };

/** The properties of each mask's GeoJSON feature. */
export interface MaskProperties {
  /** What the mask shows. */
  kind: MaskKind;
  /** The name of the radar, or of both in a pair. */
  radars: string[];
  /** Of a polygon, in m² on WGS84. */
  area?: number;
  /** Of a ring, in metres along the ground. */
  range?: number;
}

/** GeoJSON, with what a user should know about it, such as that the radars do not overlap. */
export type Masks = FeatureCollection<Geometry, MaskProperties> & {
  /** Why a mask is missing or may be wrong. */
  warnings: string[];
};

type Mask = Feature<Geometry, MaskProperties>;

/** One radar as the options see it. */
interface View {
  site: Site;
  /** The chosen sweep. */
  sweep: Footprint;
  /** Every sweep, where the masks need them. */
  sweeps: Footprint[];
  reach: number;
  coverage: Region;
  warnings: string[];
}

const USUAL_KINDS: MaskKind[] = ['site', 'coverage', 'ring', 'overlap'];
const PAIR_KINDS: MaskKind[] = ['overlap', 'overlap-3d', 'dual-doppler'];
const RING_SPACINGS = [5000, 10_000, 20_000, 50_000, 100_000];
const MOST_RINGS = 6;
const MIN_CROSSING_ANGLE = 30;

/**
 * Where radars see, alone and in pairs, as GeoJSON. A `Volume` will do for a radar.
 *
 * @example
 * const { features, warnings } = await radarMasks([ALDERGROVE, VICTORIA], { kinds: ['overlap', 'dual-doppler'] });
 */
export async function radarMasks(radars: RadarGeometry[], options: MaskOptions = {}): Promise<Masks> {
  checkMaskOptions(options);
  const chosen = [radars]
    .flat()
    .filter((_, index) => options.radars?.includes(index) ?? true)
    .map(normaliseGeometry);
  const knowsGround = !!options.terrain || chosen.some(({ sweeps }) => sweeps.some((each) => each.firstBlockedGates));
  const kinds = options.kinds ?? (knowsGround ? [...USUAL_KINDS, 'blockage'] : USUAL_KINDS);
  const views: View[] = [];
  for (const radar of chosen) views.push(await viewOf(radar, kinds, options));
  const features = views.flatMap((view) => radarFeatures(view, kinds, options));
  const warnings = views.flatMap((view) => view.warnings);
  if (kinds.includes('blockage') && !knowsGround) warnings.push('Blockage needs terrain, and none was given.');
  if (views.length > 1 && kinds.some((kind) => PAIR_KINDS.includes(kind))) {
    const pairs = await pairFeatures(views, kinds, options);
    features.push(...pairs.features);
    warnings.push(...pairs.warnings);
  }
  return { type: 'FeatureCollection', features, warnings: [...new Set(warnings)] };
}

async function viewOf({ site, sweeps: grids }: MaskedRadar, kinds: MaskKind[], options: MaskOptions): Promise<View> {
  const { terrain, height } = options;
  const chosen = grids[Math.min(options.sweep ?? 0, grids.length - 1)];
  const needed = height !== undefined || kinds.includes('overlap-3d') ? grids : [chosen];
  const blockages: Blockage[] = [];
  const sweeps: Footprint[] = [];
  for (const grid of needed) {
    await checkpoint(options.signal);
    const blockage = terrain && (await sweepBlockage(terrain, site, grid, options));
    if (blockage) blockages.push(blockage);
    const ends = blockage ? firstBlockedGates(blockage, grid, options.maxBlockage) : grid.firstBlockedGates;
    sweeps.push(footprint(site, grid, ends));
  }
  const sweep = sweeps[needed.indexOf(chosen)];
  const coverage =
    height === undefined ? sweepCoverage(site, sweep) : heightCoverage(site, sweeps, height, options.heightTolerance);
  const warnings = terrain ? terrainWarnings(terrain, site, blockages) : [];
  if (height !== undefined && coverage.length === 0) warnings.push(`No sweep of ${site.name} measures at ${height} m.`);
  return { site, sweep, sweeps, reach: height === undefined ? sweep.far : farthest(sweeps), coverage, warnings };
}

function mask(kind: MaskKind, views: View[], geometry: Geometry, size?: Pick<MaskProperties, 'area' | 'range'>): Mask {
  return { type: 'Feature', properties: { kind, radars: views.map(({ site }) => site.name), ...size }, geometry };
}

/** One feature, or none for an empty region. */
function areaMasks(kind: MaskKind, views: View[], region: Region): Mask[] {
  const geometry: Geometry =
    region.length > 1 ? { type: 'MultiPolygon', coordinates: region } : { type: 'Polygon', coordinates: region[0] };
  return region.length > 0 ? [mask(kind, views, geometry, { area: Math.round(trueArea(region)) })] : [];
}

function radarFeatures(view: View, kinds: MaskKind[], options: MaskOptions): Mask[] {
  const { site, reach } = view;
  const { height } = options;
  const features = [mask('site', [view], { type: 'Point', coordinates: [site.longitude, site.latitude] })];
  features.push(...areaMasks('coverage', [view], view.coverage));
  const spacing = options.ringSpacing ?? RING_SPACINGS.find((each) => reach <= (MOST_RINGS + 1) * each) ?? 500_000;
  for (let range = spacing; range < reach && kinds.includes('ring'); range += spacing) {
    features.push(mask('ring', [view], { type: 'MultiLineString', coordinates: placeCircle(site, range) }, { range }));
  }
  if (kinds.includes('blockage') && view.sweeps.some(({ ends, far }) => ends.some((end) => end < far))) {
    const shadows =
      height === undefined
        ? sweepShadows(site, view.sweep)
        : heightShadows(site, view.sweeps, height, options.heightTolerance);
    features.push(...areaMasks('blockage', [view], shadows));
  }
  return features.filter(({ properties }) => kinds.includes(properties.kind));
}

function distanceBetween(a: View, { site }: View): number {
  return locator(a.site)(site.longitude, site.latitude).distance;
}

async function pairFeatures(
  views: View[],
  kinds: MaskKind[],
  options: MaskOptions,
): Promise<Pick<Masks, 'features' | 'warnings'>> {
  const features: Mask[] = [];
  const alone = new Set(views);
  for (const [index, a] of views.entries()) {
    for (const b of views.slice(index + 1)) {
      if (distanceBetween(a, b) >= farthest(a.sweeps) + farthest(b.sweeps)) continue;
      await checkpoint(options.signal);
      const overlap = intersection(a.coverage, b.coverage);
      const found = PAIR_KINDS.filter((kind) => kinds.includes(kind)).flatMap((kind) =>
        pairMasks(kind, a, b, overlap, options),
      );
      if (overlap.length > 0 || found.length > 0) [a, b].forEach((view) => alone.delete(view));
      features.push(...found);
    }
  }
  return { features, warnings: pairWarnings(views, [...alone], kinds, features) };
}

function pairMasks(kind: MaskKind, a: View, b: View, overlap: Region, options: MaskOptions): Mask[] {
  if (kind === 'dual-doppler' && overlap.length > 0) {
    // A little past the coverage, whose own edge then bounds the lobes.
    const lobes = crossingLobes(a.site, b.site, 1.02 * a.reach, options.minCrossingAngle ?? MIN_CROSSING_ANGLE);
    return areaMasks(kind, [a, b], intersection(overlap, lobes));
  }
  // Coverage at one height overlaps in three dimensions already.
  if (kind !== 'overlap-3d' || options.height !== undefined) return areaMasks(kind, [a, b], overlap);
  const meeting = (own: View, other: View): Mask[] => {
    const otherSees = sightOf(other.site, other.sweeps, options.heightTolerance);
    return areaMasks(kind, [own, other], sweepMeeting(own.site, own.sweep, other.site, otherSees));
  };
  return [...meeting(a, b), ...meeting(b, a)];
}

function pairWarnings(views: View[], alone: View[], kinds: MaskKind[], features: Mask[]): string[] {
  const names = new Intl.ListFormat('en-GB').format(views.map(({ site }) => site.name));
  if (alone.length === views.length) {
    const apart =
      views.length === 2 ? `; they are ${Math.round(distanceBetween(views[0], views[1]) / 1000)} km apart` : '';
    return [`${names} do not overlap${apart}.`];
  }
  const lacks = (kind: MaskKind): boolean =>
    kinds.includes(kind) && !features.some(({ properties }) => properties.kind === kind);
  return [
    ...alone.map(({ site }) => `${site.name} overlaps no other radar.`),
    ...(lacks('overlap') ? [`The chosen sweeps of ${names} do not overlap.`] : []),
    ...(lacks('overlap-3d') ? [`The beams of ${names} never meet at one height.`] : []),
    ...(lacks('dual-doppler') ? [`The beams of ${names} never cross steeply enough for dual-Doppler winds.`] : []),
  ];
}
