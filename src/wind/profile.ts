import type { JobOptions, Volume } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import { averageIntoCells, cellWidth, type Cell } from './cells.js';
import { EchoMap } from './echo-map.js';
import { fieldLookup } from './field-lookup.js';
import { type WindField } from './field.js';
import { boundsOf, placeVolume, planeAt } from './plane.js';
import type { WindLookup } from './winds.js';

const LAYER_DEPTH = 250;
/** A cell with this many gates has half the weight of a full one. */
const HALF_WEIGHT_GATES = 20;
/** The variance in radians² of azimuths that fill 30°. A layer with less cannot show the wind across its beams. */
const LEAST_AZIMUTH_VARIANCE = (Math.PI / 6) ** 2 / 12;
/** Departures from a layer's wind are taken as shared within each of these sectors, and independent between them. */
const SECTORS = 12;

interface Layer {
  u: number;
  v: number;
  /** The mean square of the radial velocity that the wind leaves unexplained. */
  scatter: number;
  /** The variance of the fitted vector, for a scatter of 1. */
  looseness: number;
  weight: number;
}

/** One wind for each layer of height, for each radar on its own. */
export async function profileWinds(volumes: Volume[], job: JobOptions): Promise<WindLookup> {
  const radars = [];
  const warnings: RadarWarning[] = [];
  for (const given of volumes) {
    const plane = planeAt(given.site);
    const volume = placeVolume(given, plane);
    const echo = new EchoMap(boundsOf([volume]), cellWidth([volume]) / 2);
    const cells = await averageIntoCells(volume, echo, LAYER_DEPTH, job.signal);
    const layers = fitLayers(cells);
    if (layers.size === 0) {
      const message = 'its echo spans too little azimuth for a wind profile';
      warnings.push({ code: 'little-echo', message, radar: radars.length });
    }
    radars.push({ volume, field: { plane, echo, sample: sampler(layers) } });
    job.onProgress?.({ stage: 'retrieve', fraction: radars.length / volumes.length });
  }
  return { ...fieldLookup(radars), warnings };
}

/** By the layer's number, counted from sea level. */
function fitLayers(cells: Cell[]): Map<number, Layer> {
  const stacks = new Map<number, Cell[]>();
  for (const cell of cells) {
    const number = Math.floor(cell.height / LAYER_DEPTH);
    if (!stacks.get(number)?.push(cell)) stacks.set(number, [cell]);
  }
  const layers = new Map<number, Layer>();
  for (const [number, stack] of stacks) {
    const layer = fitLayer(stack);
    if (layer) layers.set(number, layer);
  }
  return layers;
}

/** Least squares on eq. 1. Fitting cells rather than gates keeps the crowded gates near the radar from ruling. */
function fitLayer(cells: Cell[]): Layer | undefined {
  const weights = cells.map(({ gates }) => gates / (gates + HALF_WEIGHT_GATES));
  const weight = weights.reduce((sum, each) => sum + each);
  const mean = (of: (cell: Cell) => number): number =>
    cells.reduce((sum, cell, index) => sum + weights[index] * of(cell), 0) / weight;
  const eastEast = mean(({ east }) => east * east);
  const eastNorth = mean(({ east, north }) => east * north);
  const northNorth = mean(({ north }) => north * north);
  const determinant = eastEast * northNorth - eastNorth ** 2;
  if (!(determinant > LEAST_AZIMUTH_VARIANCE * (eastEast + northNorth) ** 2)) return undefined;

  const eastward = mean(({ east, radial }) => east * radial);
  const northward = mean(({ north, radial }) => north * radial);
  const u = (northNorth * eastward - eastNorth * northward) / determinant;
  const v = (eastEast * northward - eastNorth * eastward) / determinant;
  const sectors = new Set(
    cells.map(({ east, north }) => Math.floor((SECTORS * Math.atan2(east, north)) / (2 * Math.PI))),
  );
  const scatter = mean(({ east, north, radial }) => (radial - u * east - v * north) ** 2);
  return { u, v, scatter, looseness: (eastEast + northNorth) / determinant / sectors.size, weight };
}

/** Interpolates between the middles of layers. A height whose own layer and nearest neighbour were refused has no wind. */
function sampler(layers: Map<number, Layer>): WindField['sample'] {
  // A narrow layer's fit absorbs its departures, so none is believed to scatter less than the volume does.
  const all = [...layers.values()];
  const usualScatter =
    all.reduce((sum, { scatter, weight }) => sum + scatter * weight, 0) /
    all.reduce((sum, { weight }) => sum + weight, 0);
  const errorOf = ({ scatter, looseness }: Layer): number =>
    Math.sqrt(2 * scatter + Math.max(scatter, usualScatter) * looseness);
  const winds = new Map([...layers].map(([number, layer]) => [number, [layer.u, layer.v, errorOf(layer)]]));

  return (_x, _y, height, wind) => {
    const position = height / LAYER_DEPTH - 0.5;
    const number = Math.floor(position);
    const below = winds.get(number) ?? winds.get(number + 1);
    const above = winds.get(number + 1) ?? below;
    if (!below || !above) return false;
    for (let part = 0; part < 3; part++) wind[part] = below[part] + (position - number) * (above[part] - below[part]);
    return true;
  };
}
