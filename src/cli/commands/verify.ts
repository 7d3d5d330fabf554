import { Command } from 'commander';
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { PAPER_THRESHOLDS } from '../../verify/second-radar.js';
import { explain } from '../failure.js';
import { planAll, type Planned } from '../input/plan.js';
import { heightToleranceOption, numberFrom, siteOption } from '../options.js';
import { print } from '../output/output.js';
import { warn } from '../output/terminal.js';
import type { ComparisonFlags } from '../reports/comparison.js';
import { checkRadarNames, withRetrievalOptions } from '../retrieval.js';
import { Threads } from '../threads/threads.js';

interface VerifyFlags extends ComparisonFlags {
  against: string[];
  site?: Site;
  againstSite?: Site;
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
  const threads = new Threads();
  const first = await oneVolume(paths, threads, flags.site);
  const second = await oneVolume(flags.against, threads, flags.againstSite).catch((error: unknown) => {
    throw new Error(explain(error).replace('--site', '--against-site'));
  });
  checkRadarNames(flags, [first, second]);
  const { text, warnings } = await threads.result('comparisonReport', { first, second, flags });
  warn(warnings);
  await print(text);
}

async function oneVolume(paths: string[], threads: Threads, site?: Site): Promise<Planned> {
  const planned = await planAll(paths, threads, site);
  if (planned.length === 1) return planned[0];
  const reason = `${planned.length} volumes, where verify takes one on each side; \`qvap info\` lists them`;
  throw new QvapError(
    'mixed-volumes',
    reason,
    paths.length > 1 ? `${paths[0]} and ${paths.length - 1} more` : paths[0],
  );
}
