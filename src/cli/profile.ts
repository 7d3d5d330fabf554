import { Command, Option } from 'commander';
import { isSameSite } from '../formats/group.js';
import { QvapError } from '../radar/errors.js';
import type { Site, Volume } from '../radar/volume.js';
import { readAircraftCsv, type AircraftCsvOptions, type AircraftReport } from '../verify/aircraft/read.js';
import { PROFILE_DEFAULTS, windProfile, type ProfileScores, type WindProfile } from '../verify/profile.js';
import { startOf } from '../verify/time.js';
import { retrieveWinds } from '../wind/retrieve.js';
import { explain } from './failure.js';
import { loadFile } from './inputs.js';
import { minQiOption, parseLength, parsePlace, withRetrievalOptions } from './options.js';
import { print } from './output.js';
import { planAll, readAll } from './plan.js';
import { windOptions, type Retrieval } from './tasks.js';
import { figure, json, labelled, placeText, plain, table, utc, warn } from './terminal.js';

interface ProfileFlags extends Retrieval, Pick<AircraftCsvOptions, 'heightUnit' | 'speedUnit' | 'dateOrder'> {
  aircraft?: string;
  decimal?: 'point' | 'comma';
  near?: [number, number];
  radius: number;
  step: number;
  minQi: number;
  site?: Site;
  json?: boolean;
}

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
    .option('--json', 'print JSON');
  return withRetrievalOptions(command)
    .optionsGroup('Where the CSV does not say:')
    .addOption(choice('--height-unit <unit>', 'of heights', ['m', 'ft', 'km']))
    .addOption(choice('--speed-unit <unit>', 'of speeds, u and v', ['m/s', 'kt', 'km/h', 'mph']))
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--date-order <order>', 'day or month first', ['dmy', 'mdy']))
    .action(showProfile);
}

async function showProfile(paths: string[], flags: ProfileFlags): Promise<void> {
  const csvWarnings: string[] = [];
  const aircraft = await readReports(flags, (warning) => csvWarnings.push(explain(warning)));
  const options = await windOptions(flags);
  const planned = await planAll(paths, flags.site);
  if (
    planned.some(({ stated }, index) => planned.slice(0, index).some((earlier) => isSameSite(earlier.stated, stated)))
  ) {
    const reason = 'these files hold several volumes of one radar, where profile takes one; `qvap info` lists them';
    throw new QvapError('mixed-volumes', reason);
  }
  const winds = await retrieveWinds(await readAll(planned, flags.maxElevation), options);
  const profile = windProfile(winds, { ...flags, aircraft });
  profile.warnings.unshift(...csvWarnings);
  warn(profile.warnings);
  await print(flags.json ? `${json(profile, 2)}\n` : profileText(profile, winds.volumes, flags));
}

async function readReports(flags: ProfileFlags, onWarning: (warning: string) => void): Promise<AircraftReport[]> {
  if (flags.aircraft === undefined) return [];
  const decimal = flags.decimal && (flags.decimal === 'point' ? '.' : ',');
  return readAircraftCsv(await loadFile(flags.aircraft), { ...flags, decimal, onWarning });
}

function profileText({ method, levels, reports, scores }: WindProfile, volumes: Volume[], flags: ProfileFlags): string {
  const scans = volumes.map((volume) => `${labelled(volume.site.name, volume.simulated)}, ${utc(startOf(volume))}`);
  const hasTrack = reports.some(({ longitude }) => longitude !== undefined);
  const centre = flags.near ? placeText(...flags.near) : hasTrack && 'the track';
  const where = centre ? `within ${flags.radius / 1000} km of ${centre}` : 'over all the echo';
  const hasError = method !== 'qvap';
  const levelRows = [
    ['Height (m)', 'Speed (m/s)', 'From (°)', 'u', 'v', 'QI', 'Samples', ...(hasError ? ['Error (m/s)'] : [])],
    ...levels.map(({ height, speed, direction, u, v, qi, count, error }) => [
      ...[figure(height), figure(speed, 1), figure(direction), figure(u, 1), figure(v, 1), figure(qi, 2), `${count}`],
      ...(hasError ? [figure(error, 1)] : []),
    ]),
  ];
  const reportRows = [
    ['Height (m)', 'Reported (m/s)', 'From (°)', 'Retrieved (m/s)', 'From (°)', 'QI'],
    ...reports.flatMap(({ height, speed, direction, retrieved: wind }) =>
      wind
        ? [
            [
              figure(height),
              figure(speed, 1),
              figure(direction),
              figure(wind.speed, 1),
              figure(wind.direction),
              figure(wind.qi, 2),
            ],
          ]
        : [],
    ),
  ];
  const blocks = [`${plain(scans.join(' and '))}\nMethod: ${method}, ${where}\n`, table(levelRows)];
  return [...blocks, ...(scores ? [table(reportRows), scoresText(scores, reports.length)] : [])].join('\n');
}

function scoresText({ count, speed, direction, u, v, vectorRmse }: ProfileScores, reports: number): string {
  const differences = Object.entries({ 'Speed (m/s)': speed, 'Direction (°)': direction, 'u (m/s)': u, 'v (m/s)': v });
  const rows = differences.map(([name, { bias, rmse }]) => [name, figure(bias, 2), figure(rmse, 2)]);
  const cells = [['', 'Bias', 'RMSE'], ...rows, ['Vector (m/s)', '', figure(vectorRmse, 2)]];
  return `Retrieved minus reported, for the ${count} of ${reports} reports with a retrieved wind:\n${table(cells, 1)}`;
}
