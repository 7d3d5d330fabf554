import { stat } from 'node:fs/promises';
import { sep } from 'node:path';
import { Command, Option } from 'commander';
import { DEFAULT_SPACING } from '../../export/points.js';
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { simultaneous, withNeighbours, type Planned } from '../input/plan.js';
import { integerFrom, jobsOption, minQiOption, parseLength } from '../options.js';
import { severalVolumes, writeJoined, writeToFolder } from '../output/destinations.js';
import { FORMATS, type Encoded, type Encoding, type Format } from '../output/encode.js';
import { guardFor } from '../output/guard.js';
import { labelled, say, utc, warn } from '../output/terminal.js';
import { checkRadarNames, retrievalOf, withRetrievalOptions, type Retrieval } from '../retrieval.js';
import { Batch } from '../threads/batch.js';

interface WindsFlags extends Retrieval {
  output?: string;
  format?: Format;
  minQi: number;
  spacing?: number;
  sweep?: number;
  site?: Site;
  jobs: number;
  quiet?: boolean;
}

const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

export function windsCommand(): Command {
  const command = new Command('winds')
    .description('retrieve winds, as GeoJSON, CSV or CfRadial netCDF')
    .argument('<files...>', 'radar files, or folders of them')
    .option('-o, --output <path>', 'a .geojson, .csv or .nc file, or a folder/ for a file a volume (default: stdout)')
    .addOption(new Option('-f, --format <format>', "where the output's name does not say").choices(FORMAT_NAMES))
    .addOption(minQiOption())
    .option(
      '--spacing <length>',
      `metres between winds, or 5km; 0 for every gate (default: ${DEFAULT_SPACING})`,
      parseLength,
    )
    .option('--sweep <index>', 'only this sweep; 0 is the lowest', integerFrom(0));
  return withRetrievalOptions(command)
    .addOption(jobsOption())
    .option('-q, --quiet', 'show no progress')
    .action(writeWinds);
}

async function writeWinds(paths: string[], flags: WindsFlags): Promise<void> {
  const output = flags.output === '-' ? undefined : flags.output;
  const folder = output !== undefined && (await isFolder(output)) ? output : undefined;
  const batch = new Batch(flags);
  const files = await batch.list(paths, folder);
  const guard = await guardFor([...files, flags.terrain]);
  if (output !== undefined) await guard(output);
  const format = formatOf(flags, folder === undefined ? output : undefined);
  if (format === 'netcdf' && output === undefined)
    throw new QvapError('invalid-input', 'netCDF is not text: give -o OUT.nc');
  if (flags.terrain !== undefined) await batch.threads.result('checkTerrain', flags.terrain);

  const planned = withNeighbours(await batch.plan(files));
  checkRadarNames(flags, planned);
  const results = retrieveAll(planned, batch, flags, format);
  if (folder !== undefined) return writeToFolder(results, folder, format, guard, batch.onError);
  if (format === 'netcdf' && planned.length > 1) throw severalVolumes(output);
  return writeJoined(results, output, format, batch.failures);
}

async function isFolder(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  return found ? found.isDirectory() : path.endsWith('/') || path.endsWith(sep);
}

function formatOf({ format: chosen, spacing, sweep }: WindsFlags, file?: string): Format {
  const format =
    chosen ?? (file === undefined ? 'geojson' : FORMAT_NAMES.find((name) => FORMATS[name].pattern.test(file)));
  if (!format) {
    throw new QvapError(
      'invalid-input',
      'end the name in .geojson, .csv or .nc, or in / for a folder, or give --format',
      file,
    );
  }
  if (format === 'netcdf' && (spacing || sweep !== undefined)) {
    warn(['CfRadial holds every gate of every sweep, so --spacing and --sweep do not apply']);
  }
  if (spacing && spacing < 25) warn([`--spacing ${spacing} is in metres; for kilometres write ${spacing}km`]);
  return format;
}

/** Each volume's winds in order, with its warnings and the progress told on the way. */
async function* retrieveAll(
  planned: Planned[],
  batch: Batch,
  flags: WindsFlags,
  format: Format,
): AsyncGenerator<Encoded> {
  const { minQi, spacing, sweep } = flags;
  const settings = { retrieval: retrievalOf(flags), encoding: { format, minQi, spacing, sweep } };
  const runs = flags.method === 'analysis' ? simultaneous(planned) : planned.map((volume) => [volume]);
  let done = 0;
  for await (const [items, index] of retrieveRuns(runs, batch, settings)) {
    done += runs[index].length;
    warn(items.flatMap(({ provenance }) => provenance.warnings));
    for (const [position, item] of items.entries()) {
      const title = `${labelled(item.radar, item.provenance.simulated)}, ${utc(item.time)}`;
      const place = done - (items.length - 1 - position);
      if (planned.length > 1 && !flags.quiet) say(`[${place}/${planned.length}] ${title}: ${item.count} winds`);
      else if (item.count === 0) warn([`${title}: no winds were found`]);
      yield item;
    }
  }
}

/** Once a radar's sign is found reversed, it is checked in each of that radar's later volumes, so that each says so. */
async function* retrieveRuns(
  runs: Planned[][],
  batch: Batch,
  settings: { retrieval: Retrieval; encoding: Encoding },
): AsyncGenerator<[Encoded[], number]> {
  const suspects = new Set<string>();
  const withChecks = (volume: Planned): Planned =>
    suspects.has(volume.name) ? { ...volume, checksSign: true } : volume;
  for (let next = 0; next < runs.length;) {
    const known = suspects.size;
    const jobs = runs.slice(next).map((run) => ({ sources: run.map(withChecks), ...settings }));
    for await (const [outcome] of batch.threads.map('winds', jobs)) {
      const items = batch.itemsOf(outcome, runs[next][0]);
      yield [items, next++];
      for (const { code, radarName } of items.flatMap(({ provenance }) => provenance.warningDetails)) {
        if (code === 'sign-reversed' && radarName) suspects.add(radarName);
      }
      // The work that ran ahead is done again, so that results do not depend on the number of threads.
      if (suspects.size > known) break;
    }
  }
}
