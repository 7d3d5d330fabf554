import { Command } from 'commander';
import { isSameSite } from '../formats/group.js';
import { locator } from '../geo/locate.js';
import { radarMasks, type MaskKind, type Masks } from '../geo/masks.js';
import type { RadarGeometry } from '../radar/presets.js';
import type { Site } from '../radar/volume.js';
import { guardFor } from './guard.js';
import { loadTerrain } from './inputs.js';
import { heightToleranceOption, integerFrom, parseLength, PRESETS, siteOption, terrainOption } from './options.js';
import { print, withOutput } from './output.js';
import { planAll, readAll } from './plan.js';
import { figure, json, labelled, table, warn } from './terminal.js';

interface OverlapFlags {
  json?: boolean;
  output?: string;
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

export function overlapCommand(): Command {
  return new Command('overlap')
    .description('show where radars see the same air')
    .argument('[radars...]', "radar files, or the paper's sites by name (default: aldergrove victoria)")
    .option('--json', 'print the masks as GeoJSON')
    .option('-o, --output <file>', 'write the masks to a GeoJSON file')
    .option('--sweep <index>', "each radar's sweep; 0 is the lowest", integerFrom(0), 0)
    .option('--height <length>', 'coverage at this height above sea level, in place of a sweep', parseLength)
    .addOption(heightToleranceOption())
    .addOption(terrainOption())
    .addOption(siteOption())
    .action(showOverlap);
}

async function showOverlap(words: string[], flags: OverlapFlags): Promise<void> {
  const names = words.length > 0 ? words : [...PRESETS.keys()];
  const presets = [...new Set(names.flatMap((name) => PRESETS.get(name.toLowerCase()) ?? []))];
  const paths = names.filter((name) => !PRESETS.has(name.toLowerCase()));
  const planned = await planAll(paths, flags.site);
  const guard = await guardFor([...planned.flatMap((volume) => volume.paths), flags.terrain]);
  if (flags.output !== undefined) await guard(flags.output);

  // A radar's first volume stands for the rest.
  const firsts = planned.filter(
    ({ stated }, index) => planned.findIndex((each) => isSameSite(each.stated, stated)) === index,
  );
  const volumes = await readAll(firsts);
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
  if (flags.site && paths.length === 0) masks.warnings.push('--site places a radar file, and none was given.');
  if (radars.length === 1) masks.warnings.push('There is only one radar, so nothing overlaps.');
  warn(masks.warnings);

  if (flags.output !== undefined || flags.json) {
    await withOutput(flags.output, async (output) => {
      await output.write(`${json(masks)}\n`);
      await output.finish();
    });
  }
  if (!flags.json && flags.output !== '-') await print(overlapText(masks, radars));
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
