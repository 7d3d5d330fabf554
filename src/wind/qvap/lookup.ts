import { gateFinder, heightTolerance } from '../../geo/gate-finder.js';
import { locator } from '../../geo/locate.js';
import { checkpoint } from '../../radar/checkpoint.js';
import { gridOf } from '../../radar/grid.js';
import type { Volume } from '../../radar/volume.js';
import { windOfGate, type MethodJob, type SweepWinds, type WindLookup } from '../winds.js';
import { checkWinds, type Check } from './check.js';
import type { QvapSettings } from './options.js';
import { retrieveQvap } from './qvap.js';

/** QVAP on each sweep by itself, and then the check of each radar's winds. */
export async function qvapWinds(volumes: Volume[], settings: QvapSettings, job: MethodJob): Promise<WindLookup> {
  // Checking a radar takes about as long as retrieving its sweeps.
  const total = volumes.reduce((count, { sweeps }) => count + sweeps.length, 0) * (settings.check ? 2 : 1);
  const radars = volumes.map((): SweepWinds[] => []);
  let done = 0;
  const advance = (sweeps: number): void => job.onProgress?.({ stage: 'retrieve', fraction: (done += sweeps) / total });
  for (const [radar, { site, sweeps }] of volumes.entries()) {
    for (const sweep of sweeps) {
      await checkpoint(job.signal);
      radars[radar].push({ grid: gridOf(sweep), ...retrieveQvap(sweep, { ...settings, site, factors: true }) });
      advance(1);
    }
  }
  const lookupWith = sweepLookup(volumes, radars);
  const unchecked = lookupWith((radar, sweep) => radars[radar][sweep]);
  if (!settings.check) return unchecked;
  await job.onDraft?.(unchecked);

  const checks: Check[] = [];
  for (const [radar, volume] of volumes.entries()) {
    checks.push(await checkWinds(volume, radars[radar], job));
    advance(volume.sweeps.length);
  }
  const warnings = checks.flatMap(({ warning }, radar) => (warning ? [{ ...warning, radar }] : []));
  return { ...lookupWith((radar, sweep) => checks[radar].checked(sweep)), warnings };
}

/** For winds that lie on sweeps, `at` answers from the nearest sweep in height that has a wind over the place. */
function sweepLookup(volumes: Volume[], radars: SweepWinds[][]): (onSweep: WindLookup['onSweep']) => WindLookup {
  const finders = volumes.map(({ site }, radar) => ({
    radar,
    locate: locator(site),
    sweeps: radars[radar].map((winds, sweep) => ({ sweep, winds, findGate: gateFinder(site, winds.grid) })),
  }));
  return (onSweep) => ({
    onSweep,
    at(longitude, latitude, height) {
      let nearest: { radar: number; sweep: number; index: number } | undefined;
      let least = Infinity;
      for (const { radar, locate, sweeps } of finders) {
        const place = locate(longitude, latitude);
        for (const { sweep, winds, findGate } of sweeps) {
          const gate = findGate(place);
          if (!gate || Number.isNaN(winds.u[gate.index])) continue;
          const apart = Math.abs(gate.height - height);
          if (!(apart < least && apart <= heightTolerance(winds.grid, gate.range))) continue;
          nearest = { radar, sweep, index: gate.index };
          least = apart;
        }
      }
      return nearest && windOfGate(onSweep(nearest.radar, nearest.sweep), nearest.index);
    },
  });
}
