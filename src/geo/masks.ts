import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { wrap180 } from '../radar/angles.js';
import { checkpoint } from '../radar/checkpoint.js';
import { farRange, gateRange } from '../radar/grid.js';
import type { RadarGeometry } from '../radar/presets.js';
import type { JobOptions, Site } from '../radar/volume.js';
import { groundDistance } from './beam.js';
import { locator } from './locate.js';
import { intersection, trueArea, type Region } from './polygons.js';
import { placeCircle, placeShapes } from './shapes.js';
import type { Terrain } from './terrain/terrain.js';
import { fan } from './wedges.js';

export type MaskKind = 'site' | 'coverage' | 'ring' | 'overlap' | 'overlap-3d' | 'dual-doppler' | 'blockage';

export interface MaskOptions extends JobOptions {
  kinds?: MaskKind[];
  /** Index of the sweep, 0 by default. A radar with fewer sweeps gives its last. */
  sweep?: number;
  /** Metres between range rings. */
  ringSpacing?: number;
  height?: number;
  terrain?: Terrain;
  maxBlockage?: number;
  heightTolerance?: number;
  minCrossingAngle?: number;
}

export interface MaskProperties {
  kind: MaskKind;
  /** The names of the radar or the pair. */
  radars: string[];
  /** Of a polygon, in m² on WGS84. */
  area?: number;
  /** Of a ring, in metres along the ground. */
  range?: number;
}

export type Masks = FeatureCollection<Geometry, MaskProperties> & { warnings: string[] };

/**
 * Radars' sites, coverage, range rings and overlaps, as GeoJSON.
 *
 * @example
 * const { features } = await radarMasks([ALDERGROVE, VICTORIA], { kinds: ['overlap'] });
 */
export async function radarMasks(radars: RadarGeometry[], options: MaskOptions = {}): Promise<Masks> {
  const { kinds = ['site', 'coverage', 'ring', 'overlap'], sweep = 0, ringSpacing = 20_000 } = options;
  const features: Feature<Geometry, MaskProperties>[] = [];
  const warnings: string[] = [];
  const add = (kind: MaskKind, sites: Site[], geometry: Geometry, more = {}): void => {
    const properties = { kind, radars: sites.map(({ name }) => name), ...more };
    if (kinds.includes(kind)) features.push({ type: 'Feature', properties, geometry });
  };
  const addRegion = (kind: MaskKind, sites: Site[], region: Region): void => {
    const geometry: Geometry =
      region.length > 1 ? { type: 'MultiPolygon', coordinates: region } : { type: 'Polygon', coordinates: region[0] };
    if (region.length > 0) add(kind, sites, geometry, { area: trueArea(region) });
  };
  const views = radars.map(({ site, sweeps }) => {
    const grid = sweeps[Math.min(sweep, sweeps.length - 1)];
    const near = groundDistance(site.altitude, grid.elevation, Math.max(0, gateRange(grid, -0.5)));
    const far = groundDistance(site.altitude, grid.elevation, farRange(grid));
    return {
      site,
      far,
      region: placeShapes(
        site,
        fan(grid.azimuths, () => ({ near, far })),
      ),
    };
  });
  for (const { site, far, region } of views) {
    add('site', [site], { type: 'Point', coordinates: [wrap180(site.longitude), site.latitude] });
    addRegion('coverage', [site], region);
    for (let range = ringSpacing; range < far; range += ringSpacing) {
      add('ring', [site], { type: 'MultiLineString', coordinates: placeCircle(site, range) }, { range });
    }
  }
  if (!kinds.includes('overlap')) return { type: 'FeatureCollection', features, warnings };
  for (const [index, a] of views.entries()) {
    for (const b of views.slice(index + 1)) {
      if (locator(a.site)(b.site.longitude, b.site.latitude).distance >= a.far + b.far) continue;
      await checkpoint(options.signal);
      addRegion('overlap', [a.site, b.site], intersection(a.region, b.region));
    }
  }
  if (views.length > 1 && !features.some(({ properties }) => properties.kind === 'overlap')) {
    warnings.push(`${views.map(({ site }) => site.name).join(' and ')} do not overlap.`);
  }
  return { type: 'FeatureCollection', features, warnings };
}
