// The work of `qvap overlap`.
import { locator } from '../../geo/locate.js';
import { radarMasks, type MaskKind, type Masks } from '../../geo/masks/masks.js';
import type { RadarGeometry } from '../../radar/presets.js';
import type { Site } from '../../radar/volume.js';
import { loadTerrain } from '../input/inputs.js';
import { readAll, type Source } from '../input/sources.js';
import { figure, json, labelled, table } from '../output/terminal.js';
import type { Report } from './report.js';

export interface MaskFlags {
  sweep: number;
  height?: number;
  heightTolerance?: number;
  terrain?: string;
  site?: Site;
}

const TITLES: Partial<Record<MaskKind, string>> = {
  coverage: 'Coverage',
  blockage: 'Blocked by terrain',
  overlap: 'Overlap',
  'overlap-3d': 'At matching heights',
  'dual-doppler': 'Dual-Doppler lobes',
};

export async function overlapReport(job: {
  presets: RadarGeometry[];
  sources: Source[];
  flags: MaskFlags;
}): Promise<Report & { geoJson: string }> {
  const { presets, sources, flags } = job;
  const volumes = await readAll(sources);
  const radars = [
    ...presets,
    ...volumes.map(({ site, sweeps, simulated }) => ({
      site: { ...site, name: labelled(site.name, simulated) },
      sweeps,
    })),
  ];
  const terrain = await loadTerrain(flags.terrain);
  const kinds = ['site', ...Object.keys(TITLES)].filter((kind) => terrain || kind !== 'blockage') as MaskKind[];
  const masks = await radarMasks(radars, {
    sweep: flags.sweep,
    height: flags.height,
    heightTolerance: flags.heightTolerance,
    terrain,
    kinds,
  });
  masks.warnings.unshift(...volumes.flatMap((volume) => volume.warnings ?? []));
  if (flags.site && sources.length === 0) masks.warnings.push('--site places a radar file, and none was given.');
  if (radars.length === 1) masks.warnings.push('There is only one radar, so nothing overlaps.');
  return { text: overlapText(masks, radars), geoJson: `${json(masks)}\n`, warnings: masks.warnings };
}

function overlapText({ features }: Masks, radars: RadarGeometry[]): string {
  const apart = (names: string[]): string => {
    const [a, b] = names.map((name) => radars.find(({ site }) => site.name === name)?.site);
    return a && b && a !== b ? figure(locator(a)(b.longitude, b.latitude).distance / 1000, 1) : '';
  };
  const rows = features.flatMap(({ properties: { kind, radars: names, area } }) =>
    area === undefined
      ? []
      : [[names.join(', '), TITLES[kind] ?? kind, figure(area / 1e6), kind === 'overlap' ? apart(names) : '']],
  );
  return table([['Radars', 'Mask', 'Area (km²)', 'Apart (km)'], ...rows], 2);
}
