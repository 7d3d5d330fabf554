// Copies out of a scene what the page draws.
import { groundDistance } from '../geo/beam.js';
import { projector } from '../geo/position.js';
import { evenAzimuths, gateRange, gridOf } from '../radar/grid.js';
import type { PolarGrid, Volume } from '../radar/volume.js';
import type { WindFields, Winds } from '../wind/winds.js';
import type { GateSurface, SweepChoice, SweepField, WindSurface } from './protocol.js';
import { reachOf, type Scene } from './scene.js';

const WIND_FIELDS = ['u', 'v', 'qi', 'error', 'f1', 'f2', 'f3'] as const;
const SLICE_RAYS = 360;
const SLICE_GATES = 160;

/** One list for each chosen sweep, holding that sweep of every radar. */
export function sweepSurfaces({ winds }: Scene, choice: SweepChoice): WindSurface[][] {
  return chosenSweeps(winds.volumes, choice).map((sheet) =>
    sheet.map(([radar, sweep]) => {
      const found = winds.onSweep(radar, sweep);
      const fields = Object.fromEntries(WIND_FIELDS.map((name) => [name, found[name]?.slice()]));
      return { site: winds.volumes[radar].site, grid: copyOf(found.grid), fields: fields as unknown as WindFields };
    }),
  );
}

export function sliceSurfaces({ winds }: Scene, height: number): WindSurface[] {
  return winds.volumes.map((volume) => slice(winds, volume, height));
}

export function gateSurfaces(scene: Scene, choice: SweepChoice, field: SweepField): GateSurface[] {
  return chosenSweeps(scene.winds.volumes, choice)
    .flat()
    .flatMap(([radar, sweep]) => {
      const found = gateValues(scene, radar, sweep, field);
      const { site } = scene.winds.volumes[radar];
      return found.values ? [{ site, grid: copyOf(found.grid), values: found.values.slice() }] : [];
    });
}

/** `[radar, sweep]` pairs for each chosen index. No sweep comes twice. */
function chosenSweeps(volumes: Volume[], choice: SweepChoice): [number, number][][] {
  const most = Math.max(0, ...volumes.map((volume) => volume.sweeps.length));
  const indices = choice === 'all' ? Array.from({ length: most }, (_, index) => index) : [choice].flat();
  const taken = volumes.map(() => new Set<number>());
  return indices.map((index) =>
    volumes.flatMap(({ sweeps }, radar): [number, number][] => {
      const sweep = Math.min(index, sweeps.length - 1);
      if (taken[radar].has(sweep)) return [];
      taken[radar].add(sweep);
      return [[radar, sweep]];
    }),
  );
}

function gateValues(
  { winds }: Scene,
  radar: number,
  sweep: number,
  field: SweepField,
): { grid: PolarGrid; values?: Float32Array } {
  const raw = winds.measured[radar].sweeps[sweep];
  if (field === 'raw-velocity') return { grid: raw, values: raw.velocity };
  if (field === 'reflectivity') return { grid: raw, values: raw.reflectivity };
  if (field === 'spectrum-width') return { grid: raw, values: raw.spectrumWidth };
  if (field === 'velocity') return { grid: raw, values: winds.volumes[radar].sweeps[sweep].velocity };
  const found = winds.onSweep(radar, sweep);
  if (field !== 'speed') return { grid: found.grid, values: found[field] };
  return { grid: found.grid, values: found.u.map((u, index) => Math.sqrt(u * u + found.v[index] ** 2)) };
}

function slice(winds: Winds, { site, sweeps }: Volume, height: number): WindSurface {
  const gateSpacing = reachOf(site, sweeps) / SLICE_GATES;
  const azimuths = evenAzimuths(SLICE_RAYS);
  const grid = { elevation: 0, azimuths, gates: SLICE_GATES, firstGate: gateSpacing / 2, gateSpacing };
  const empty = (): Float32Array => new Float32Array(SLICE_RAYS * SLICE_GATES).fill(NaN);
  const fields: WindFields = { u: empty(), v: empty(), qi: empty() };
  const project = projector(site);
  for (let gate = 0; gate < SLICE_GATES; gate++) {
    const distance = groundDistance(site.altitude, 0, gateRange(grid, gate));
    azimuths.forEach((azimuth, ray) => {
      const wind = winds.at(...project(azimuth, distance), height);
      if (!wind) return;
      for (const name of WIND_FIELDS) {
        const value = wind[name];
        if (value !== undefined) (fields[name] ??= empty())[ray * SLICE_GATES + gate] = value;
      }
    });
  }
  return { site, grid, height, fields };
}

function copyOf(grid: PolarGrid): PolarGrid {
  return { ...gridOf(grid), azimuths: grid.azimuths.slice() };
}
