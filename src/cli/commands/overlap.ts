import { Command } from 'commander';
import { byRadar, pathsOf, planAll } from '../input/plan.js';
import { heightToleranceOption, integerFrom, parseLength, PRESETS, siteOption, terrainOption } from '../options.js';
import { guardFor } from '../output/guard.js';
import { print, writeText } from '../output/output.js';
import { warn } from '../output/terminal.js';
import type { MaskFlags } from '../reports/overlap.js';
import { Threads } from '../threads/threads.js';

interface OverlapFlags extends MaskFlags {
  json?: boolean;
  output?: string;
}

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
  const threads = new Threads();
  const planned = await planAll(paths, threads, flags.site);
  const guard = await guardFor([...pathsOf(planned), flags.terrain]);
  if (flags.output !== undefined) await guard(flags.output);

  // A radar's first volume stands for the rest.
  const sources = byRadar(planned).map(([first]) => first);
  const { text, geoJson, warnings } = await threads.result('overlapReport', { presets, sources, flags });
  warn(warnings);
  if (flags.output !== undefined || flags.json) await writeText(flags.output, geoJson);
  if (!flags.json && flags.output !== '-') await print(text);
}
