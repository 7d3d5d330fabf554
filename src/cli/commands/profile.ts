import { Command, Option } from 'commander';
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { PROFILE_DEFAULTS } from '../../verify/profile.js';
import { byRadar, pathsOf, planAll } from '../input/plan.js';
import { minQiOption, parseLength, parsePlace } from '../options.js';
import { guardFor } from '../output/guard.js';
import { writeText } from '../output/output.js';
import { warn } from '../output/terminal.js';
import type { ProfileFlags } from '../reports/profile.js';
import { checkRadarNames, withRetrievalOptions } from '../retrieval.js';
import { Threads } from '../threads/threads.js';

export function profileCommand(): Command {
  const choice = (flag: string, description: string, choices: string[]): Option =>
    new Option(flag, description).choices(choices);
  const command = new Command('profile')
    .description('show the wind by height, beside that of an aircraft or a sounding')
    .argument('<files...>', 'the files of one volume for each radar')
    .option('--aircraft <csv>', 'reports of an aircraft or a sounding to compare with')
    .option('--near <lon,lat>', 'the place of the profile (default: along the track, or else all the echo)', parsePlace)
    .option(
      '--radius <length>',
      'how far around the place or the track winds count',
      parseLength,
      PROFILE_DEFAULTS.radius,
    )
    .option('--step <length>', 'the depth of each layer', parseLength, PROFILE_DEFAULTS.step)
    .addOption(minQiOption())
    .option('--no-steep-sweeps', 'leave out the sweeps above --max-elevation, which give the wind high above the radar')
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print the levels as CSV').conflicts('json'))
    .option('-o, --output <file>', 'write to a file: CSV if it ends in .csv, JSON in .json, or else the tables');
  return withRetrievalOptions(command)
    .optionsGroup('Where the CSV does not say:')
    .addOption(choice('--height-unit <unit>', 'of heights', ['m', 'ft', 'km']))
    .addOption(choice('--speed-unit <unit>', 'of speeds, u and v', ['m/s', 'kt', 'km/h', 'mph']))
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--date-order <order>', 'day or month first', ['dmy', 'mdy']))
    .action(showProfile);
}

async function showProfile(paths: string[], given: ProfileFlags & { site?: Site; output?: string }): Promise<void> {
  const { output = '-' } = given;
  const flags =
    given.json || given.csv ? given : { ...given, json: /\.json$/i.test(output), csv: /\.csv$/i.test(output) };
  const threads = new Threads();
  const sources = await planAll(paths, threads, flags.site);
  if (byRadar(sources).length < sources.length) {
    const reason = 'these files hold several volumes of one radar, where profile takes one; `qvap info` lists them';
    throw new QvapError('mixed-volumes', reason);
  }
  checkRadarNames(flags, sources);
  const guard = await guardFor([...pathsOf(sources), flags.terrain, flags.aircraft]);
  await guard(output);
  const { text, warnings } = await threads.result('profileReport', { sources, flags });
  warn(warnings);
  await writeText(output, text);
}
