// The work of `qvap profile`.
import { profileToCsv } from '../../export/profile-csv.js';
import type { Volume } from '../../radar/volume.js';
import { readAircraftCsv, type AircraftCsvOptions, type AircraftReport } from '../../verify/aircraft/read.js';
import { windProfile, type ProfileOptions, type ProfileScores, type WindProfile } from '../../verify/profile.js';
import { retrieveWinds } from '../../wind/retrieve.js';
import { explain } from '../failure.js';
import { loadFile } from '../input/inputs.js';
import { readAll, type Source } from '../input/sources.js';
import { figure, json, placeText, table } from '../output/terminal.js';
import { windOptions, type Retrieval } from '../retrieval.js';
import { heading, type Report } from './report.js';

export interface ProfileFlags
  extends
    Retrieval,
    Omit<ProfileOptions, 'aircraft'>,
    Pick<AircraftCsvOptions, 'heightUnit' | 'speedUnit' | 'dateOrder'> {
  aircraft?: string;
  decimal?: 'point' | 'comma';
  radius: number;
  json?: boolean;
  csv?: boolean;
}

/** Shown where any level has them. */
const EXTRA_COLUMNS = [
  ['error', 'Error (m/s)'],
  ['fallSpeed', 'Fall (m/s)'],
] as const;

export async function profileReport({ sources, flags }: { sources: Source[]; flags: ProfileFlags }): Promise<Report> {
  const csvWarnings: string[] = [];
  const aircraft = await readReports(flags, (warning) => csvWarnings.push(explain(warning)));
  const options = await windOptions(flags);
  const winds = await retrieveWinds(await readAll(sources), options);
  const profile = windProfile(winds, { ...flags, aircraft });
  const { warnings } = profile;
  warnings.unshift(...csvWarnings);
  if (flags.csv) return { text: profileToCsv(profile), warnings };
  return { text: flags.json ? `${json(profile, 2)}\n` : profileText(profile, winds.volumes, flags), warnings };
}

async function readReports(flags: ProfileFlags, onWarning: (warning: string) => void): Promise<AircraftReport[]> {
  if (flags.aircraft === undefined) return [];
  const decimal = flags.decimal && (flags.decimal === 'point' ? '.' : ',');
  return readAircraftCsv(await loadFile(flags.aircraft), { ...flags, decimal, onWarning });
}

function profileText(profile: WindProfile, volumes: Volume[], flags: ProfileFlags): string {
  const { levels, reports, scores } = profile;
  const hasTrack = reports.some(({ longitude }) => longitude !== undefined);
  const centre = flags.near ? placeText(...flags.near) : hasTrack && 'the track';
  const where = centre ? `within ${flags.radius / 1000} km of ${centre}` : 'over all the echo';
  const extras = EXTRA_COLUMNS.filter(([name]) => levels.some((level) => level[name] !== undefined));
  const levelRows = [
    ['Height (m)', 'Speed (m/s)', 'From (°)', 'u', 'v', 'QI', 'Samples', ...extras.map(([, title]) => title)],
    ...levels.map(({ height, speed, direction, u, v, qi, count, ...level }) => [
      ...[figure(height), figure(speed, 1), figure(direction), figure(u, 1), figure(v, 1), figure(qi, 2), `${count}`],
      ...extras.map(([name]) => figure(level[name], 1)),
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
  const blocks = [heading(volumes, profile, where), table(levelRows)];
  return [...blocks, ...(scores ? [table(reportRows), scoresText(scores, reports.length)] : [])].join('\n');
}

function scoresText({ count, speed, direction, u, v, vectorRmse }: ProfileScores, reports: number): string {
  const differences = Object.entries({ 'Speed (m/s)': speed, 'Direction (°)': direction, 'u (m/s)': u, 'v (m/s)': v });
  const rows = differences.map(([name, { bias, rmse }]) => [name, figure(bias, 2), figure(rmse, 2)]);
  const cells = [['', 'Bias', 'RMSE'], ...rows, ['Vector (m/s)', '', figure(vectorRmse, 2)]];
  return `Retrieved minus reported, for the ${count} of ${reports} reports with a retrieved wind:\n${table(cells, 1)}`;
}
