import type { MaskOptions, Masks } from '../../geo/masks/masks.js';
import type { Terrain } from '../../geo/terrain/terrain.js';
import { QvapError } from '../../radar/errors.js';
import { gridOf } from '../../radar/grid.js';
import type { PolarGrid } from '../../radar/volume.js';
import type { RadarWarning } from '../../radar/warnings.js';
import type { ProfileOptions, WindProfile } from '../../verify/profile.js';
import { compareRadars, type Comparison } from '../../verify/second-radar.js';
import { correctionFor } from '../../wind/corrections.js';
import { retrieveWinds, type WindOptions } from '../../wind/retrieve.js';
import { WIND_FIELDS, type SweepWinds, type Winds } from '../../wind/winds.js';
import type { ComparedField, RadarPairOptions, SceneSummary, SweepField } from '../protocol.js';
import {
  boundsAround,
  positionOf,
  summariseRadar,
  windValues,
  type Cut,
  type GateValues,
  type Scene,
  type WindField,
} from '../scene.js';
import { sliceAround } from './slice.js';

/** What a retrieval made of a request's radars. */
export interface Retrieved {
  winds: Winds;
  /** The index of each of `winds.volumes`. */
  indices: number[];
  /** About the files and radars that failed. */
  failures: RadarWarning[];
  terrain?: Terrain;
}

const MEASURED = {
  'raw-velocity': 'velocity',
  reflectivity: 'reflectivity',
  'spectrum-width': 'spectrumWidth',
} as const;
const COMPARED = { observed: 'observed', projected: 'projected', r: 'r', 'projected-qi': 'qi' } as const;

/** Table 1 and the four panels ask for the same comparison. Only the latest is kept, as it is as large as a scene. */
let latest: { key: string; comparison: Promise<Comparison> } | undefined;

/** Winds that this worker retrieved, with the gates that they came from. */
export class RetrievedScene implements Scene {
  readonly summary: SceneSummary;

  constructor(
    id: string,
    readonly retrieved: Retrieved,
    draft = false,
  ) {
    const { winds, indices, failures } = retrieved;
    const radars = winds.volumes.map((volume, at) => summariseRadar(indices[at], volume, winds.cleaning[at]));
    const warningDetails = [...failures, ...byIndex(winds.warningDetails, indices)];
    const bounds = boundsAround(radars.map((radar) => radar.bounds));
    this.summary = { id, method: winds.method, radars, bounds, warningDetails, draft };
  }

  async windsOn(position: number, cut: Cut): Promise<SweepWinds> {
    const found = this.sharedWinds(position, cut);
    if (cut.height !== undefined) return found;
    const fields = WIND_FIELDS.map((name) => [name, found[name]?.slice()]);
    return { grid: copyOf(found.grid), ...Object.fromEntries(fields) } as SweepWinds;
  }

  async valuesOn(position: number, cut: Cut, field: SweepField, against?: number): Promise<GateValues | undefined> {
    const { grid, values } = (await this.sharedValues(position, cut, field, against)) ?? {};
    return grid && values && { grid: copyOf(grid), values: values.slice() };
  }

  async masks(options: MaskOptions): Promise<Masks> {
    const { winds, terrain } = this.retrieved;
    const { radarMasks } = await import('../masks.js');
    return radarMasks(winds.volumes, { maxBlockage: winds.options.maxBlockage, ...options, terrain });
  }

  async compare({ radars, ...options }: RadarPairOptions): Promise<Comparison> {
    const { winds, indices } = this.retrieved;
    const pair = radars ?? [indices[0], indices[1] ?? indices[0] + 1];
    const key = JSON.stringify([this.summary.id, pair, options]);
    if (latest?.key !== key) {
      const [a, b] = pair.map((radar) => winds.volumes[positionOf(this.summary, radar)]);
      latest = { key, comparison: compareRadars(a, b, { ...this.optionsForCleaned(), ...options }) };
    }
    const comparison = await latest.comparison;
    const own = byIndex(comparison.warningDetails, pair);
    const details = new Map([...own, ...this.summary.warningDetails].map((warning) => [warning.message, warning]));
    const warnings = [...new Set([...winds.warnings, ...comparison.warnings])];
    return { ...comparison, warnings, warningDetails: [...details.values()] };
  }

  async profile(options: ProfileOptions, radar?: number): Promise<WindProfile> {
    const { winds, indices } = this.retrieved;
    const { windProfile } = await import('../../verify/profile.js');
    const profile = windProfile(radar === undefined ? winds : await this.alone(radar), options);
    return { ...profile, warningDetails: byIndex(profile.warningDetails, radar === undefined ? indices : [radar]) };
  }

  async allWinds(): Promise<Winds> {
    return this.retrieved.winds;
  }

  /** The winds of one radar without its neighbours, with the steep sweeps that a profile needs. */
  private async alone(radar: number): Promise<Winds> {
    const { volumes, measured, options, warningDetails } = this.retrieved.winds;
    const position = positionOf(this.summary, radar);
    const single = await retrieveWinds([volumes[position]], this.optionsForCleaned());
    const correction = correctionFor(options.corrections ?? [], position, volumes[position].site.name);
    const own = warningDetails.filter((warning) => warning.radar === position).map((each) => ({ ...each, radar: 0 }));
    return {
      ...single,
      measured: [measured[position]],
      options: { ...options, corrections: [{ ...correction, radar: 0 }] },
      warnings: own.map(({ message }) => message),
      warningDetails: own,
    };
  }

  /** For another retrieval from volumes that are corrected and cleaned already. */
  private optionsForCleaned(): WindOptions {
    return { ...this.retrieved.winds.options, clean: false, corrections: undefined };
  }

  private sharedWinds(position: number, cut: Cut): SweepWinds {
    const { winds } = this.retrieved;
    if (cut.height === undefined) return winds.onSweep(position, cut.sweep);
    return sliceAround(winds, position, cut.height, winds.method === 'analysis' && !this.summary.draft);
  }

  private async sharedValues(
    position: number,
    cut: Cut,
    field: SweepField,
    against?: number,
  ): Promise<Partial<GateValues> | undefined> {
    if (!(field === 'velocity' || field in MEASURED || field in COMPARED)) {
      return windValues(this.sharedWinds(position, cut), field as WindField);
    }
    if (cut.height !== undefined) throw new QvapError('invalid-input', `${field} lies on sweeps, and has no slice`);
    if (field in COMPARED) return this.comparedValues(position, cut.sweep, field as ComparedField, against);
    const { measured, volumes } = this.retrieved.winds;
    if (field === 'velocity') {
      const cleaned = volumes[position].sweeps[cut.sweep];
      return { grid: cleaned, values: cleaned.velocity };
    }
    const raw = measured[position].sweeps[cut.sweep];
    return { grid: raw, values: raw[MEASURED[field as keyof typeof MEASURED]] };
  }

  private async comparedValues(
    position: number,
    sweep: number,
    field: ComparedField,
    against = this.retrieved.indices[position === 0 ? 1 : 0],
  ): Promise<GateValues | undefined> {
    const { indices } = this.retrieved;
    const radar = indices[position];
    if (radar === against || !indices.includes(against)) return undefined;
    // In one order, so that both directions and Table 1 come from one comparison.
    const { directions } = await this.compare({ radars: [Math.min(radar, against), Math.max(radar, against)] });
    const compared = directions[against < radar ? 0 : 1].sweeps[sweep];
    return { grid: compared.grid, values: compared[COMPARED[field]] };
  }
}

/** Warnings that count radars by their position, with each one's index instead. */
function byIndex(warnings: RadarWarning[], indices: number[]): RadarWarning[] {
  return warnings.map((each) => (each.radar === undefined ? each : { ...each, radar: indices[each.radar] }));
}

function copyOf(grid: PolarGrid): PolarGrid {
  return { ...gridOf(grid), azimuths: grid.azimuths.slice() };
}
