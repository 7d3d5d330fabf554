// The work of `qvap verify`.
import { QvapError } from '../../radar/errors.js';
import type { Volume } from '../../radar/volume.js';
import { compareRadars, type Comparison } from '../../verify/second-radar.js';
import { explain } from '../failure.js';
import { readAll, type Source } from '../input/sources.js';
import { figure, json, plain, table } from '../output/terminal.js';
import { windOptions, type Retrieval } from '../retrieval.js';
import { heading, type Report } from './report.js';

export interface ComparisonFlags extends Retrieval {
  thresholds?: number[];
  heightTolerance?: number;
  json?: boolean;
}

export async function comparisonReport(job: {
  first: Source;
  second: Source;
  flags: ComparisonFlags;
}): Promise<Report> {
  const { thresholds, heightTolerance } = job.flags;
  const options = { ...(await windOptions(job.flags)), thresholds, heightTolerance };
  const a = await onlyVolume(job.first);
  const b = await onlyVolume(job.second).catch((error: unknown) => {
    throw new Error(explain(error).replace('--site', '--against-site'));
  });
  const comparison = await compareRadars(a, b, options);
  const directions = comparison.directions.map((direction) => ({ ...direction, sweeps: undefined }));
  const text = job.flags.json ? `${json({ ...comparison, directions }, 2)}\n` : comparisonText(comparison, [a, b]);
  return { text, warnings: comparison.warnings };
}

/** Chunks that were renamed are planned as one volume, however many they make. */
async function onlyVolume(source: Source): Promise<Volume> {
  const volumes = await readAll([source]);
  if (volumes.length === 1) return volumes[0];
  throw new QvapError('mixed-volumes', `${volumes.length} volumes, where verify takes one`, source.files[0].path);
}

function comparisonText(comparison: Comparison, volumes: Volume[]): string {
  const { rows, directions } = comparison;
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
    heading(volumes, comparison),
    table([header, ...cells], 2),
    "Each row judges one radar's winds by the other's radial velocities. Ratio: the share of gates with R from 0.6 to 0.8.",
    `Median R (0.707 if perfect): ${plain(medians)}.\n`,
  ].join('\n');
}
