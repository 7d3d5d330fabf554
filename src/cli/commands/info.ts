import { Command } from 'commander';
import type { Site } from '../../radar/volume.js';
import { jobsOption, siteOption } from '../options.js';
import { print } from '../output/output.js';
import type { VolumeSummary } from '../output/summary.js';
import { figure, json, labelled, placeText, plain, table, utc, warn } from '../output/terminal.js';
import { Batch } from '../threads/batch.js';

export function infoCommand(): Command {
  return new Command('info')
    .description('show the site, time and sweeps of each volume')
    .argument('<files...>', 'radar files, or folders of them')
    .option('--json', 'print JSON')
    .addOption(siteOption())
    .addOption(jobsOption())
    .action(showInfo);
}

async function showInfo(paths: string[], flags: { json?: boolean; site?: Site; jobs: number }): Promise<void> {
  const batch = new Batch(flags);
  const planned = await batch.plan(await batch.list(paths));
  const [head, between, tail] = flags.json ? ['[\n', ',\n', '\n]\n'] : ['', '\n', ''];
  let shown = 0;
  for await (const [outcome, index] of batch.threads.map('info', planned)) {
    for (const summary of batch.itemsOf(outcome, planned[index])) {
      await print((shown++ > 0 ? between : head) + (flags.json ? json(summary, 2) : summaryText(summary)));
      warn(summary.warnings);
    }
  }
  if (shown > 0) await print(tail);
}

function summaryText({ site, time, simulated, sweeps }: VolumeSummary): string {
  const title = `${plain(labelled(site.name, simulated))}, ${utc(Date.parse(time))}`;
  const header = ['Sweep', 'Elevation', 'Start', 'Rays', 'Gates', 'Gate', 'Range', 'Nyquist', 'Filled', 'Width', 'dBZ'];
  const rows = sweeps.map((sweep, index) => [
    `${index}`,
    `${figure(sweep.elevation, 2)}°`,
    sweep.time.slice(11, 19),
    `${sweep.rays}`,
    `${sweep.gates}`,
    `${figure(sweep.gateSpacing)} m`,
    `${figure(sweep.range / 1000)} km`,
    sweep.nyquist === null ? 'unknown' : `${figure(sweep.nyquist, 1)} m/s`,
    `${figure(100 * sweep.filled)}%`,
    ...['spectrumWidth', 'reflectivity'].map((field) => (sweep.fields.includes(field) ? 'yes' : 'no')),
  ]);
  return `${title}\n${placeText(site.longitude, site.latitude)}, ${figure(site.altitude)} m above sea level\n${table([header, ...rows])}`;
}
