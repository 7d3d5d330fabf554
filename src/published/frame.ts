import { evenAzimuths } from '../radar/grid.js';
import type { RadarGeometry } from '../radar/presets.js';
import type { PolarGrid, Site } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import { WIND_FIELDS, type SweepWinds, type WindMethod } from '../wind/winds.js';
import { readDataFile, type DataFile } from './data-file.js';
import { FRAME_FILE, MOST_FILE_BYTES, type Level, type StoredFile, type StoredSweep } from './format.js';
import { checkedFrame } from './frame-header.js';
import type { FrameEntry } from './index-file.js';
import { decodeLayer } from './layer.js';
import { reachesHeight, sliceOf } from './slice.js';
import { damaged } from './untrusted.js';

/** Gives a file by its path from the index's folder. It should stop once the file has passed `mostBytes`. */
export type FetchFile = (path: string, mostBytes: number) => Promise<Uint8Array>;

export type PublishedField = 'u' | 'v' | 'qi' | 'error' | 'divergence' | 'vorticity' | 'reflectivity';

/** A sweep's geometry, with a ray for each whole degree that was scanned. */
export type PublishedSweep = PolarGrid & Pick<StoredSweep, 'time' | 'nyquist'>;

interface Layer {
  grid: PolarGrid;
  fields: Map<string, Float32Array>;
}

/** Fetches the one small file that describes a frame. */
export async function openFrame({ path, time }: FrameEntry, fetchFile: FetchFile): Promise<PublishedFrame> {
  const read = async (name: string): Promise<DataFile> =>
    readDataFile(await fetchFile(`${path}/${name}`, MOST_FILE_BYTES), `${path}/${name}`);
  return new PublishedFrame(time, await read(FRAME_FILE), read);
}

/** One radar at one time. Each file is fetched when it is first needed, and every array given out is a new one. */
export class PublishedFrame {
  readonly site: Site;
  readonly method: WindMethod;
  readonly isChecked: boolean;
  readonly simulated: boolean;
  readonly warnings: RadarWarning[];
  readonly sweeps: PublishedSweep[];
  /** True when terrain blockage was published with the winds. */
  readonly hasTerrain: boolean;
  /** The memory that its fetched files take. */
  bytes: number;
  private readonly files: StoredFile[];
  private readonly fetched = new Map<string, Promise<DataFile>>();

  constructor(
    readonly time: number,
    private readonly own: DataFile,
    private readonly read: (name: string) => Promise<DataFile>,
  ) {
    const { radar, method, checked, sweeps, warnings, files } = checkedFrame(own);
    this.site = { name: radar.name, longitude: radar.longitude, latitude: radar.latitude, altitude: radar.altitude };
    this.method = method;
    this.isChecked = checked === true;
    this.simulated = radar.simulated === true;
    this.warnings = warnings;
    this.sweeps = sweeps.map(({ sectors, ...sweep }) => ({ ...sweep, azimuths: azimuthsIn(sectors) }));
    this.hasTerrain = files.some(({ fields }) => fields.includes('firstBlockedGate'));
    this.bytes = own.bytes;
    this.files = files;
    this.fetched.set(FRAME_FILE, Promise.resolve(own));
  }

  /** Divergence and vorticity lie in a file of their own, which is fetched only `withKinematics`. */
  async winds(sweep: number, level: Level, withKinematics = false): Promise<SweepWinds> {
    const [layer, kinematics] = await Promise.all([
      this.layer(sweep, 'u', level),
      withKinematics ? this.layer(sweep, 'divergence', level) : undefined,
    ]);
    if (!layer || !['v', 'qi'].every((name) => layer.fields.has(name))) {
      throw damaged(`it has no winds for sweep ${sweep}`, this.own.path);
    }
    const cells = layer.grid.azimuths.length * layer.grid.gates;
    const fields = WIND_FIELDS.map((name) => [name, layer.fields.get(name) ?? kinematics?.fields.get(name)] as const);
    const fitting = fields.filter(([, values]) => values?.length === cells);
    return { grid: layer.grid, ...Object.fromEntries(fitting) } as SweepWinds;
  }

  /** The winds at a height above sea level, on a level grid. Only the sweeps that reach that height are fetched. */
  async slice(height: number, level: Level, withKinematics = false): Promise<SweepWinds> {
    const { altitude } = this.site;
    const near = [...this.sweeps.keys()].filter((sweep) => reachesHeight(altitude, this.sweeps[sweep], height));
    const sweeps = (near.length > 0 ? near : [0]).map((sweep) => this.winds(sweep, level, withKinematics));
    return sliceOf(altitude, await Promise.all(sweeps), height);
  }

  /** One field of a sweep, or `undefined` if it was not published. */
  async field(
    sweep: number,
    name: PublishedField,
    level: Level,
  ): Promise<{ grid: PolarGrid; values: Float32Array } | undefined> {
    const layer = await this.layer(sweep, name, level);
    const values = layer?.fields.get(name);
    return layer && values && { grid: layer.grid, values };
  }

  /** What masks are made from. With terrain, each sweep says at which gate each of its rays is blocked. */
  async geometry(): Promise<RadarGeometry> {
    const sweeps = this.sweeps.map(async (sweep, index) => {
      const blocked = (await this.layer(index, 'firstBlockedGate', 'detail'))?.fields.get('firstBlockedGate');
      if (!blocked) return sweep;
      const firstAt = (azimuth: number): number => blocked[Math.floor((azimuth / 360) * blocked.length)];
      const gates = Array.from(sweep.azimuths, (azimuth) => (firstAt(azimuth) >= 0 ? firstAt(azimuth) : sweep.gates));
      return { ...sweep, firstBlockedGates: gates };
    });
    return { site: this.site, sweeps: await Promise.all(sweeps) };
  }

  /** The layer that holds a field at the level asked for, or else at any level. */
  private async layer(sweep: number, field: string, level: Level): Promise<Layer | undefined> {
    const holders = this.files.filter(({ sweeps, fields }) => sweeps.includes(sweep) && fields.includes(field));
    const holder = holders.find((file) => file.level === level) ?? holders.at(0);
    if (!holder || !this.sweeps[sweep]) return undefined;
    const { layers, path } = await this.fetch(holder.name);
    const found = layers.find(({ layer }) => layer.sweep === sweep && layer.fields.some(({ name }) => name === field));
    if (!found) throw damaged(`it lacks ${field} for sweep ${sweep}`, path);
    const { rays, gates, firstGate, gateSpacing } = found.layer;
    const { elevation, beamWidth } = this.sweeps[sweep];
    const grid = { elevation, azimuths: evenAzimuths(rays), gates, firstGate, gateSpacing, beamWidth };
    return { grid, fields: decodeLayer(found.layer, found.data, path) };
  }

  private fetch(name: string): Promise<DataFile> {
    const known = this.fetched.get(name);
    if (known) return known;
    const file = this.read(name);
    this.fetched.set(name, file);
    file.then(
      ({ bytes }) => (this.bytes += bytes),
      () => this.fetched.delete(name),
    );
    return file;
  }
}

function azimuthsIn(sectors: StoredSweep['sectors'] = [[0, 360]]): Float32Array {
  return evenAzimuths(360).filter((azimuth) => sectors.some(([from, to]) => azimuth > from && azimuth < to));
}
