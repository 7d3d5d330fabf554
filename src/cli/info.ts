import { Command } from 'commander';
import { farRange } from '../radar/grid.js';
import type { Site, Sweep, Volume } from '../radar/volume.js';
import { loadVolumes } from './inputs.js';
import { siteOption } from './options.js';
import { print } from './output.js';
import { figure, json, labelled, plain, table, utc, warn } from './terminal.js';

interface SweepSummary {
  elevation: number;
  time: string;
  rays: number;
  gates: number;
  firstGate: number;
  gateSpacing: number;
  range: number;
  nyquist: number | null;
  /** The share of gates that hold a velocity. */
  filled: number;
  fields: string[];
}

export interface VolumeSummary {
  site: Site;
  time: string;
  simulated: boolean;
  sweeps: SweepSummary[];
  warnings: string[];
}

export function infoCommand(): Command {
  return new Command('info')
    .description('show the site, time and sweeps of radar files')
    .argument('<files...>', 'radar files')
    .option('--json', 'print JSON')
    .addOption(siteOption())
    .action(async (paths: string[], flags: { json?: boolean; site?: Site }) => {
      const summaries = (await loadVolumes(paths, { site: flags.site })).map(summarise);
      warn(summaries.flatMap(({ warnings }) => warnings));
      await print(flags.json ? `${json(summaries, 2)}\n` : summaries.map(summaryText).join('\n'));
    });
}

export function summarise({ site, sweeps, simulated = false, warnings = [] }: Volume): VolumeSummary {
  const time = new Date(Math.min(...sweeps.map((sweep) => sweep.time))).toISOString();
  return { site, time, simulated, sweeps: sweeps.map(summariseSweep), warnings };
}

function summariseSweep(sweep: Sweep): SweepSummary {
  const { elevation, gates, firstGate, gateSpacing, velocity } = sweep;
  let filled = 0;
  for (let index = 0; index < velocity.length; index++) if (!Number.isNaN(velocity[index])) filled++;
  return {
    elevation,
    time: new Date(sweep.time).toISOString(),
    rays: sweep.azimuths.length,
    gates,
    firstGate,
    gateSpacing,
    range: farRange(sweep),
    nyquist: sweep.nyquist ?? null,
    filled: filled / velocity.length,
    fields: (['velocity', 'spectrumWidth', 'reflectivity'] as const).filter((field) => sweep[field]),
  };
}

function summaryText({ site, time, simulated, sweeps }: VolumeSummary): string {
  const latitude = `${figure(Math.abs(site.latitude), 4)}°${site.latitude < 0 ? 'S' : 'N'}`;
  const longitude = `${figure(Math.abs(site.longitude), 4)}°${site.longitude < 0 ? 'W' : 'E'}`;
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
  return `${title}\n${latitude} ${longitude}, ${figure(site.altitude)} m above sea level\n${table([header, ...rows])}`;
}
