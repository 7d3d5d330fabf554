import { gateFinder, heightTolerance } from '../../geo/gate-finder.js';
import { locator } from '../../geo/locate.js';
import { checkpoint } from '../../radar/checkpoint.js';
import { gridOf } from '../../radar/grid.js';
import type { JobOptions, Site, Volume } from '../../radar/volume.js';
import type { QvapSettings } from './options.js';
import { retrieveQvap } from './qvap.js';
import { windOfGate, type SweepWinds, type WindLookup, type Winds } from '../winds.js';

/** QVAP on each sweep by itself. */
export async function qvapWinds(volumes: Volume[], settings: QvapSettings, job: JobOptions): Promise<WindLookup> {
  const total = volumes.reduce((count, { sweeps }) => count + sweeps.length, 0);
  const radars = volumes.map(({ site }) => ({ site, sweeps: [] as SweepWinds[] }));
  let done = 0;
  for (const [index, { site, sweeps }] of volumes.entries()) {
    for (const sweep of sweeps) {
      await checkpoint(job.signal);
      radars[index].sweeps.push({ grid: gridOf(sweep), ...retrieveQvap(sweep, { ...settings, site, factors: true }) });
      job.onProgress?.({ stage: 'retrieve', fraction: ++done / total });
    }
  }
  return { at: nearestSweepWind(radars), onSweep: (volume, sweep) => radars[volume].sweeps[sweep] };
}

/** `Winds.at` for winds that lie on sweeps: the nearest sweep in height that has a wind over the place. */
function nearestSweepWind(radars: { site: Site; sweeps: SweepWinds[] }[]): Winds['at'] {
  const finders = radars.map(({ site, sweeps }) => ({
    locate: locator(site),
    sweeps: sweeps.map((winds) => ({ winds, findGate: gateFinder(site, winds.grid) })),
  }));
  return (longitude, latitude, height) => {
    let nearest: SweepWinds | undefined;
    let index = 0;
    let least = Infinity;
    for (const { locate, sweeps } of finders) {
      const place = locate(longitude, latitude);
      for (const { winds, findGate } of sweeps) {
        const gate = findGate(place);
        if (!gate || Number.isNaN(winds.u[gate.index])) continue;
        const apart = Math.abs(gate.height - height);
        if (!(apart < least && apart <= heightTolerance(winds.grid, gate.range))) continue;
        nearest = winds;
        index = gate.index;
        least = apart;
      }
    }
    return nearest && windOfGate(nearest, index);
  };
}
