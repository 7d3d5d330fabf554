// Copies out of a scene what the page draws.
import { groundDistance } from '../geo/beam.js';
import { projector } from '../geo/position.js';
import { evenAzimuths, gateRange, gridOf, rayFinder } from '../radar/grid.js';
import type { PolarGrid, Volume } from '../radar/volume.js';
import { WIND_FIELDS, type WindFields, type Winds } from '../wind/winds.js';
import { comparisonOf } from './comparisons.js';
import type { ComparedField, GateSurface, Selection, SweepField, WindSurface } from './protocol.js';
import { reachOf, type Scene } from './scene.js';

interface GateValues {
  grid: PolarGrid;
  values?: Float32Array;
}

const AZIMUTH_STEPS = 7200;
const SLICE_RAYS = 360;
const SLICE_GATES = 160;

/** One list for each chosen sweep, holding that sweep of every radar. */
export function sweepSurfaces({ winds }: Scene, selection: Selection): WindSurface[][] {
  return chosenSweeps(winds.volumes, selection).map((sheet) =>
    sheet.map(([radar, sweep]) => {
      const found = winds.onSweep(radar, sweep);
      const fields = Object.fromEntries(WIND_FIELDS.map((name) => [name, found[name]?.slice()]));
      return { site: winds.volumes[radar].site, grid: copyOf(found.grid), fields: fields as unknown as WindFields };
    }),
  );
}

export function sliceSurfaces({ winds }: Scene, selection: Selection, height: number): WindSurface[] {
  const volumes = winds.volumes.filter((_, radar) => radar === (selection.radar ?? radar));
  return volumes.map((volume) => slice(winds, volume, height));
}

/** `against` is the radar whose winds a compared field projects; by default the first other one. */
export async function gateSurfaces(
  scene: Scene,
  selection: Selection,
  field: SweepField,
  against?: number,
): Promise<GateSurface[][]> {
  const { volumes } = scene.winds;
  const sheets: GateSurface[][] = [];
  for (const sheet of chosenSweeps(volumes, selection)) {
    const surfaces: GateSurface[] = [];
    for (const [radar, sweep] of sheet) {
      const { grid, values } = isCompared(field)
        ? await comparedValues(scene, [radar, against ?? (radar === 0 ? 1 : 0)], sweep, field)
        : gateValues(scene, radar, sweep, field);
      if (!values) continue;
      const findRay = rayFinder(grid.azimuths);
      const rays = evenAzimuths(AZIMUTH_STEPS).map((azimuth) => findRay(azimuth));
      surfaces.push({ site: volumes[radar].site, grid: copyOf(grid), values: values.slice(), rays });
    }
    sheets.push(surfaces);
  }
  return sheets;
}

function isCompared(field: SweepField): field is ComparedField {
  return ['observed', 'projected', 'r', 'projected-qi'].includes(field);
}

async function comparedValues(
  scene: Scene,
  [radar, against]: [number, number],
  sweep: number,
  field: ComparedField,
): Promise<GateValues> {
  const { volumes } = scene.winds;
  if (radar === against || !volumes[against]) return { grid: volumes[radar].sweeps[sweep] };
  // In one order, so that both directions and Table 1 come from one comparison.
  const { directions } = await comparisonOf(scene, { radars: [Math.min(radar, against), Math.max(radar, against)] });
  const compared = directions[against < radar ? 0 : 1].sweeps[sweep];
  return { grid: compared.grid, values: compared[field === 'projected-qi' ? 'qi' : field] };
}

/** `[radar, sweep]` pairs for each chosen index. No sweep comes twice. */
function chosenSweeps(volumes: Volume[], { sweep: choice, radar: only }: Selection): [number, number][][] {
  const most = Math.max(0, ...volumes.map((volume) => volume.sweeps.length));
  const indices = choice === 'all' ? Array.from({ length: most }, (_, index) => index) : [choice].flat();
  const taken = volumes.map(() => new Set<number>());
  return indices.map((index) =>
    volumes.flatMap(({ sweeps }, radar): [number, number][] => {
      const sweep = Math.min(index, sweeps.length - 1);
      if (radar !== (only ?? radar) || taken[radar].has(sweep)) return [];
      taken[radar].add(sweep);
      return [[radar, sweep]];
    }),
  );
}

function gateValues(
  { winds }: Scene,
  radar: number,
  sweep: number,
  field: Exclude<SweepField, ComparedField>,
): GateValues {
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
