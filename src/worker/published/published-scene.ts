import { locator } from '../../geo/locate.js';
import type { MaskOptions, Masks } from '../../geo/masks/masks.js';
import type { PublishedFrame } from '../../published/read.js';
import { QvapError } from '../../radar/errors.js';
import type { Volume } from '../../radar/volume.js';
import type { ProfileOptions, WindProfile } from '../../verify/profile.js';
import type { SweepWinds, WindSettings, Winds } from '../../wind/winds.js';
import { asQvapError } from '../messages/errors.js';
import type { SceneSummary, SweepField } from '../protocol.js';
import { positionOf, windValues, type Cut, type GateValues, type Scene, type WindField } from '../scene.js';
import type { ChosenFrame } from './choose.js';

export interface OpenedFrame extends ChosenFrame {
  frame: PublishedFrame;
}

const KINEMATICS = ['divergence', 'vorticity'];
const WIND_VALUES = ['speed', 'qi', 'error', ...KINEMATICS];

/** Winds from a published folder. Each of their files is fetched when something first needs it. */
export class PublishedScene implements Scene {
  /** True once a file has failed, so that a later scene should try it again. */
  hasGaps = false;

  constructor(
    readonly summary: SceneSummary,
    private readonly frames: OpenedFrame[],
    private readonly onError: (error: QvapError) => void,
  ) {}

  windsOn(position: number, cut: Cut, withKinematics = false): Promise<SweepWinds | undefined> {
    const { frame, level } = this.frames[position];
    return this.orGap(
      cut.height === undefined
        ? frame.winds(cut.sweep, level, withKinematics)
        : frame.slice(cut.height, level, withKinematics),
    );
  }

  async valuesOn(position: number, cut: Cut, field: SweepField): Promise<GateValues | undefined> {
    if (WIND_VALUES.includes(field)) {
      return windValues(await this.windsOn(position, cut, KINEMATICS.includes(field)), field as WindField);
    }
    if (field !== 'reflectivity') throw needsGates(`the field ${field}`, 'reflectivity, speed, qi and error are there');
    if (cut.height !== undefined) throw new QvapError('invalid-input', `${field} lies on sweeps, and has no slice`);
    const { frame, level } = this.frames[position];
    return this.orGap(frame.field(cut.sweep, field, level));
  }

  async masks(options: MaskOptions): Promise<Masks> {
    const areSitesOnly = String(options.kinds) === 'site';
    const geometries = this.frames.map(async ({ frame }) => {
      const unblocked = { site: frame.site, sweeps: frame.sweeps };
      return areSitesOnly ? unblocked : ((await this.orGap(frame.geometry())) ?? unblocked);
    });
    const [{ radarMasks }, ...radars] = await Promise.all([import('../masks.js'), ...geometries]);
    return radarMasks(radars, options);
  }

  compare(): Promise<never> {
    return Promise.reject(needsGates('a comparison of two radars'));
  }

  async profile(options: ProfileOptions, radar?: number): Promise<WindProfile> {
    const { windProfile, PROFILE_DEFAULTS } = await import('../../verify/profile.js');
    const { near, radius = PROFILE_DEFAULTS.radius } = options;
    const reaches = ({ radar: { site, range } }: OpenedFrame): boolean =>
      !near || !(locator(site)(near[0], near[1]).distance > range + radius);
    const frames = radar === undefined ? this.frames.filter(reaches) : [this.frames[positionOf(this.summary, radar)]];
    return windProfile(await this.windsOf(frames, false), options);
  }

  async allWinds(withGates: boolean): Promise<Winds> {
    if (withGates) throw needsGates('a netCDF export', 'GeoJSON and CSV can be had');
    return this.windsOf(this.frames, true);
  }

  /** Every sweep of some frames in full detail, as `Winds` whose volumes have no measured gates. */
  private async windsOf(frames: OpenedFrame[], withKinematics: boolean): Promise<Winds> {
    const radars = await Promise.all(
      frames.map(({ frame }) =>
        Promise.all(frame.sweeps.map((_, sweep) => frame.winds(sweep, 'detail', withKinematics))),
      ),
    );
    const volumes = frames.map(({ frame: { site, simulated, sweeps } }): Volume => {
      return { site, simulated, sweeps: sweeps.map((sweep) => ({ ...sweep, velocity: new Float32Array() })) };
    });
    const indices = frames.map(({ radar }) => radar.index);
    const warningDetails = this.summary.warningDetails.filter(({ radar = -1 }) => indices.includes(radar));
    const { method } = this.summary;
    return {
      method,
      // The folder holds no other setting.
      options: { method, qvap: { check: frames.every(({ frame }) => frame.isChecked) } } as WindSettings,
      volumes,
      measured: volumes,
      cleaning: volumes.map(() => []),
      warnings: warningDetails.map(({ message }) => message),
      warningDetails,
      at() {
        throw needsGates('the wind between sweeps');
      },
      onSweep: (volume, sweep) => radars[volume][sweep],
    };
  }

  /** One radar's bad file leaves the others on the map. */
  private async orGap<Result>(result: Promise<Result>): Promise<Result | undefined> {
    try {
      return await result;
    } catch (error) {
      this.hasGaps = true;
      this.onError(asQvapError(error));
      return undefined;
    }
  }
}

function needsGates(what: string, instead?: string): QvapError {
  const reason = `${what} needs the radars' own files, and these winds are published${instead ? `; ${instead}` : ''}`;
  return new QvapError('not-published', reason);
}
