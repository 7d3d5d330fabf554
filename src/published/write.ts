// From winds to the files of one frame.
import { firstBlockedGates, sweepBlockage } from '../geo/terrain/blockage.js';
import type { Terrain } from '../geo/terrain/terrain.js';
import { evenAzimuths, farRange, rayFinder } from '../radar/grid.js';
import type { PolarGrid, Site, Sweep } from '../radar/volume.js';
import type { Winds } from '../wind/winds.js';
import { chooseCells, rounded, sectorsOf, type Resolution } from './cells.js';
import { FORMAT, FRAME_FILE, VERSION } from './format.js';
import type { Credit, Level, StoredFile, StoredFrame, StoredLayer, StoredSweep } from './format.js';
import { encodeLayer } from './layer.js';

export interface FrameOptions {
  credit?: Credit;
  /** The terrain that the winds were retrieved with. */
  terrain?: Terrain;
}

/** A frame's description, and its files by name. They are yet to be gzipped. */
export interface EncodedFrame {
  frame: StoredFrame;
  files: Map<string, Uint8Array>;
}

interface Layer {
  layer: StoredLayer;
  data: Uint8Array;
}

interface LayerFile {
  name: string;
  level: Level;
  layers: Layer[];
}

/** Steps for each unit. QI is rounded down and the error up, so that no vector looks better than it is. */
const PRECISION = {
  u: { scale: 4, round: Math.round },
  v: { scale: 4, round: Math.round },
  qi: { scale: 32, round: Math.floor },
  error: { scale: 4, round: Math.ceil },
  divergence: { scale: 2e4, round: Math.round },
  vorticity: { scale: 2e4, round: Math.round },
  reflectivity: { scale: 1, round: Math.round },
};

type FieldName = keyof typeof PRECISION;
type Fields = Partial<Record<FieldName, Float32Array>>;

const WIND_CELLS = { detail: { rays: 360, length: 2000 }, overview: { rays: 72, length: 10_000 } };
const RAIN_CELLS = { detail: { rays: 360, length: 1000 }, overview: { rays: 180, length: 4000 } };

/** The fields that are shown together, and so share files. Each takes the gates at which its `lead` has a value. */
const GROUPS: { name: string; fields: FieldName[]; lead: FieldName; cells: Record<Level, Resolution> }[] = [
  { name: 'winds', fields: ['u', 'v', 'qi', 'error'], lead: 'u', cells: WIND_CELLS },
  { name: 'kinematics', fields: ['divergence', 'vorticity'], lead: 'u', cells: WIND_CELLS },
  { name: 'reflectivity', fields: ['reflectivity'], lead: 'reflectivity', cells: RAIN_CELLS },
];

/** The frame of the radar with this index in `winds`. */
export async function encodeFrame(winds: Winds, radar: number, options: FrameOptions = {}): Promise<EncodedFrame> {
  const { site, sweeps, simulated } = winds.volumes[radar];
  const files = fieldFiles(winds, radar);
  if (options.terrain) files.push(await blockageFile(site, sweeps, options.terrain, winds.options.maxBlockage));
  const frame: StoredFrame = {
    radar: {
      name: site.name,
      longitude: rounded(site.longitude, 5),
      latitude: rounded(site.latitude, 5),
      altitude: rounded(site.altitude, 1),
      range: Math.round(Math.max(0, ...sweeps.map(farRange))),
      ...(simulated && { simulated }),
      ...(options.credit && { credit: options.credit }),
    },
    method: winds.method,
    ...(winds.method === 'qvap' && { checked: winds.onSweep(radar, 0).error !== undefined }),
    sweeps: sweeps.map(storedSweep),
    warnings: winds.warningDetails
      .filter((warning) => (warning.radar ?? radar) === radar)
      .map(({ code, message }) => ({ code, message })),
    files: files.map(listing),
  };
  const contents = files.map(
    ({ name, layers }) => [name, joined(layers, name === FRAME_FILE ? { frame } : {})] as const,
  );
  return { frame, files: new Map(contents) };
}

/**
 * In detail each sweep has its own file. Of the overviews only the lowest sweep has, since most maps show no other.
 * Its winds lie in the frame's own file, so that a map of a country makes one request for each radar.
 */
function fieldFiles(winds: Winds, radar: number): LayerFile[] {
  const sweeps = winds.volumes[radar].sweeps.map((_, sweep) => {
    const { grid, ...fields } = winds.onSweep(radar, sweep);
    return { grid, fields: { ...fields, reflectivity: winds.measured[radar].sweeps[sweep].reflectivity } as Fields };
  });
  const files = GROUPS.flatMap(({ name, fields: names, lead, cells }): LayerFile[] => {
    const layersAt = (level: Level): Layer[] =>
      sweeps.flatMap(({ grid, fields }, sweep) => sampled(sweep, grid, fields, { names, lead, cells: cells[level] }));
    const overviews = layersAt('overview');
    const lowest = name === 'winds' ? FRAME_FILE : `${name}-overview-0.bin`;
    return [
      { name: lowest, level: 'overview', layers: overviews.filter(({ layer }) => layer.sweep === 0) },
      { name: `${name}-overview.bin`, level: 'overview', layers: overviews.filter(({ layer }) => layer.sweep > 0) },
      ...layersAt('detail').map((each): LayerFile => ({
        name: `${name}-${each.layer.sweep}.bin`,
        level: 'detail',
        layers: [each],
      })),
    ];
  });
  return files.filter(({ layers }) => layers.length > 0);
}

/** One layer, or none if the sweep lacks the fields. */
function sampled(
  sweep: number,
  grid: PolarGrid,
  fields: Fields,
  { names, lead, cells }: { names: FieldName[]; lead: FieldName; cells: Resolution },
): Layer[] {
  const present = names.flatMap((name) => (fields[name] ? [{ name, source: fields[name], ...PRECISION[name] }] : []));
  if (present.length === 0 || !fields[lead]) return [];
  const { filled, sources, ...layout } = chooseCells(grid, fields[lead], cells);
  const steps = present.map(({ source, scale, round }) => {
    const values = new Float32Array(sources.length);
    for (let cell = 0; cell < values.length; cell++) values[cell] = round(source[sources[cell]] * scale);
    return values;
  });
  const data = encodeLayer(layout, filled, steps);
  const stored = present.map(({ name, scale }) => ({ name, scale }));
  return [{ layer: { sweep, ...layout, fields: stored, bytes: data.length }, data }];
}

/** For each sweep, a layer of one cell a ray that holds the ray's first blocked gate. */
async function blockageFile(site: Site, sweeps: Sweep[], terrain: Terrain, maxBlockage: number): Promise<LayerFile> {
  const layers: Layer[] = [];
  for (const [sweep, grid] of sweeps.entries()) {
    const gates = firstBlockedGates(await sweepBlockage(terrain, site, grid), grid, maxBlockage);
    const findRay = rayFinder(grid.azimuths);
    const layout = { rays: 360, gates: 1, firstGate: 0, gateSpacing: 1 };
    const firsts = evenAzimuths(layout.rays).map((azimuth) => gates[findRay(azimuth)] ?? NaN);
    const data = encodeLayer(layout, Int32Array.from(firsts.keys()), [firsts]);
    const fields = [{ name: 'firstBlockedGate', scale: 1 }];
    layers.push({ layer: { sweep, ...layout, fields, bytes: data.length }, data });
  }
  return { name: 'blockage.bin', level: 'detail', layers };
}

function storedSweep(sweep: Sweep): StoredSweep {
  return {
    elevation: rounded(sweep.elevation, 3),
    time: Math.round(sweep.time),
    gates: sweep.gates,
    firstGate: rounded(sweep.firstGate, 1),
    gateSpacing: rounded(sweep.gateSpacing, 3),
    beamWidth: sweep.beamWidth && rounded(sweep.beamWidth, 3),
    nyquist: sweep.nyquist && rounded(sweep.nyquist, 2),
    sectors: sectorsOf(sweep),
  };
}

function listing({ name, level, layers }: LayerFile): StoredFile {
  const fields = new Set(layers.flatMap(({ layer }) => layer.fields.map((field) => field.name)));
  return { name, level, sweeps: layers.map(({ layer }) => layer.sweep), fields: [...fields] };
}

function joined(layers: Layer[], members: object): Uint8Array {
  const header = { format: FORMAT, version: VERSION, ...members, layers: layers.map(({ layer }) => layer) };
  const parts = [new TextEncoder().encode(`${JSON.stringify(header)}\n`), ...layers.map(({ data }) => data)];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  return bytes;
}
