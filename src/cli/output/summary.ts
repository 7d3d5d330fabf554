import { farRange } from '../../radar/grid.js';
import type { Site, Sweep, Volume } from '../../radar/volume.js';
import { startOf } from '../../verify/time.js';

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

export function summarise(volume: Volume): VolumeSummary {
  const { site, sweeps, simulated = false, warnings = [] } = volume;
  const time = new Date(startOf(volume)).toISOString();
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
