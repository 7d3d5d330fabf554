import { Command } from 'commander';
import { QvapError } from '../radar/errors.js';
import type { Site, Volume } from '../radar/volume.js';
import { compareRadars, PAPER_THRESHOLDS, type Comparison } from '../verify/second-radar.js';
import { startOf } from '../verify/time.js';
import { explain } from './failure.js';
import { heightToleranceOption, numberFrom, siteOption, withRetrievalOptions } from './options.js';
import { print } from './output.js';
import { planAll, readAll } from './plan.js';
import { windOptions, type Retrieval } from './tasks.js';
import { figure, json, labelled, plain, table, utc, warn } from './terminal.js';

interface VerifyFlags extends Retrieval {
  against: string[];
  site?: Site;
  againstSite?: Site;
  thresholds?: number[];
  heightTolerance?: number;
  json?: boolean;
}

export function verifyCommand(): Command {
  const parseList = (text: string): number[] => text.split(',').map(numberFrom(0, 1));
  const command = new Command('verify')
    .description("judge two radars' winds by each other's radial velocities (the paper's Table 1)")
    .usage('<files...> --against <files...> [options]')
    .argument('<files...>', "the files of one radar's volume")
    .requiredOption('--against <files...>', "the files of the other radar's volume")
    .option('--json', 'print JSON')
    .option('--thresholds <list>', `the least QI of each row (default: ${PAPER_THRESHOLDS.join()})`, parseList)
    .addOption(heightToleranceOption());
  return withRetrievalOptions(command).addOption(siteOption('--against-site', "the other radar's")).action(verify);
}

async function verify(paths: string[], flags: VerifyFlags): Promise<void> {
  const { thresholds, heightTolerance, maxElevation } = flags;
  const options = { ...(await windOptions(flags)), thresholds, heightTolerance };
  const a = await oneVolume(paths, flags.site, maxElevation);
  const b = await oneVolume(flags.against, flags.againstSite, maxElevation).catch((error: unknown) => {
    throw new Error(explain(error).replace('--site', '--against-site'));
  });
  const comparison = await compareRadars(a, b, options);
  warn(comparison.warnings);
  const directions = comparison.directions.map(({ radar, against, count, medianR }) => ({
    radar,
    against,
    count,
    medianR,
  }));
  await print(flags.json ? `${json({ ...comparison, directions }, 2)}\n` : comparisonText(comparison, [a, b]));
}

async function oneVolume(paths: string[], site: Site | undefined, maxElevation: number): Promise<Volume> {
  const planned = await planAll(paths, site);
  const volumes = planned.length === 1 ? await readAll(planned, maxElevation) : [];
  if (volumes.length === 1) return volumes[0];
  const reason = `${volumes.length || planned.length} volumes, where verify takes one on each side; \`qvap info\` lists them`;
  throw new QvapError(
    'mixed-volumes',
    reason,
    paths.length > 1 ? `${paths[0]} and ${paths.length - 1} more` : paths[0],
  );
}

function comparisonText({ method, rows, directions }: Comparison, volumes: Volume[]): string {
  const scans = volumes.map(
    (volume, index) => `${labelled(directions[index].radar, volume.simulated)}, ${utc(startOf(volume))}`,
  );
  const header = ['Radar', 'Against', 'QI ≥', 'Ratio', 'MAE (m/s)', 'Count'];
  const cells = rows.map(({ radar, against, minQi, ratio, mae, count }) => [
    radar,
    against,
    `${minQi}`,
    figure(ratio, 2),
    figure(mae, 2),
    `${count}`,
  ]);
  const medians = directions.map(({ radar, medianR }) => `${figure(medianR, 3)} for ${radar}`).join(', ');
  return [
    plain(scans.join(' and ')),
    `Method: ${method}\n`,
    table([header, ...cells], 2),
    "Each row judges one radar's winds by the other's radial velocities. Ratio: the share of gates with R from 0.6 to 0.8.",
    `Median R (0.707 if perfect): ${plain(medians)}.\n`,
  ].join('\n');
}
