import { Command, Option } from 'commander';
import { CSV_HEADER, csvRow } from '../export/csv.js';
import { pointFeature, pointProvenance } from '../export/geojson.js';
import { DEFAULT_SPACING, windPoints } from '../export/points.js';
import { QvapError } from '../radar/errors.js';
import type { Site } from '../radar/volume.js';
import { retrieveWinds } from '../wind/retrieve.js';
import { loadVolumes } from './inputs.js';
import { integerFrom, numberFrom, parseLength, siteOption } from './options.js';
import { protectInputs, withOutput } from './output.js';
import { json, warn } from './terminal.js';

type Format = 'geojson' | 'csv';

interface WindsFlags {
  output?: string;
  format?: Format;
  minQi: number;
  spacing: number;
  sweep?: number;
  maxElevation: number;
  site?: Site;
}

export function windsCommand(): Command {
  return new Command('winds')
    .description('retrieve winds, as GeoJSON or CSV')
    .argument('<files...>', 'radar files')
    .option('-o, --output <path>', 'write to a .geojson or .csv file, not to stdout')
    .addOption(new Option('-f, --format <format>', "in place of the output's ending").choices(['geojson', 'csv']))
    .option('--min-qi <qi>', 'leave out winds with a lower quality index', numberFrom(0, 1), 0)
    .option('--spacing <length>', 'metres between winds, or 5km; 0 for every gate', parseLength, DEFAULT_SPACING)
    .option('--sweep <index>', 'only this sweep; 0 is the lowest', integerFrom(0))
    .option('--max-elevation <degrees>', 'leave out steeper sweeps', numberFrom(-90, 90), 5)
    .addOption(siteOption())
    .action(writeWinds);
}

function formatOf({ format, output }: WindsFlags): Format {
  if (format) return format;
  if (output === undefined || /\.(geo)?json$/i.test(output)) return 'geojson';
  if (/\.csv$/i.test(output)) return 'csv';
  throw new QvapError('invalid-input', 'end the name in .geojson or .csv, or give --format', output);
}

async function writeWinds(paths: string[], flags: WindsFlags): Promise<void> {
  if (flags.output) await protectInputs(flags.output, paths);
  const isCsv = formatOf(flags) === 'csv';
  await withOutput(flags.output, async (output) => {
    const winds = await retrieveWinds(await loadVolumes(paths, { site: flags.site }), {
      maxElevation: flags.maxElevation,
    });
    warn(winds.warnings);
    let text = isCsv ? CSV_HEADER : '{"type":"FeatureCollection","features":[';
    let count = 0;
    for (const point of windPoints(winds, flags)) {
      text += isCsv ? csvRow(point) : `${count > 0 ? ',' : ''}\n${json(pointFeature(point))}`;
      if (++count % 1000 > 0) continue;
      await output.write(text);
      text = '';
    }
    await output.write(isCsv ? text : `${text}\n],"qvap":${json(pointProvenance(winds, flags))}}\n`);
    await output.finish();
    if (count === 0) warn(['no winds were found']);
  });
}
