// The wind above a radar from its steep sweeps, which reach the heights that low sweeps pass only far away.
import { locator } from '../../geo/locate.js';
import { radians } from '../../radar/angles.js';
import type { Site } from '../../radar/volume.js';
import { qualityOfError } from '../../wind/field.js';
import type { Winds } from '../../wind/winds.js';
import { cressman, windVector, type LocalWinds, type MeanWind, type Neighbourhood } from '../local-wind.js';
import { steepCells, type SteepCell } from './cells.js';
import { fitLayer, type LayerFit } from './fit.js';

/** In metres. A thinner layer may fall between the gates of a steep beam. */
const THINNEST_LAYER = 250;
const FEWEST_CELLS = 8;
/** In m/s. A fit that is less sure gives no wind, or no fall speed. */
const [WORST_FIT, WORST_FALL] = [4, 1.5];
/** Places share a fit within squares of this share of the radius. */
const PLACE_STEP = 1 / 4;
/** How much the wind changes between the radar and a place, in m/s for each metre. */
const CHANGE_WITH_DISTANCE = 5e-5;

/** The winds of each radar that has steep sweeps. */
export function steepWinds(winds: Winds, neighbourhood: Neighbourhood): LocalWinds[] {
  return steepCells(winds).flatMap((cells, radar) =>
    cells.length > 0 ? [windsAbove(winds.volumes[radar].site, cells, neighbourhood)] : [],
  );
}

function windsAbove(site: Site, cells: SteepCell[], { radius, step, minQi }: Neighbourhood): LocalWinds {
  const depth = Math.max(step, THINNEST_LAYER);
  const layers = new Map<number, SteepCell[]>();
  for (const cell of cells) {
    const layer = Math.round(cell.height / depth);
    if (!layers.get(layer)?.push(cell)) layers.set(layer, [cell]);
  }
  const locate = locator(site);
  const fits = new Map<string, (LayerFit & { count: number }) | undefined>();

  /** A sweep's circle stands for the air inside it, so each cell reaches as much further as it lies from the radar. */
  function fitNear(layer: number, place?: number[]): (LayerFit & { count: number }) | undefined {
    const height = layer * depth;
    const weightOf = ({ x, y, filled, height: own }: SteepCell): number => {
      const nearness = place ? cressman(Math.hypot(x - place[0], y - place[1]) / (radius + Math.hypot(x, y))) : 1;
      return filled * nearness * Math.max(0, 1 - Math.abs(own - height) / depth);
    };
    if (!layers.get(layer)?.some((cell) => weightOf(cell) > 0)) return undefined;
    const near = [layer - 1, layer, layer + 1]
      .flatMap((each) => layers.get(each) ?? [])
      .filter((cell) => weightOf(cell) > 0);
    return near.length < FEWEST_CELLS
      ? undefined
      : { ...fitLayer(near, near.map(weightOf), height), count: near.length };
  }

  function mean(height: number, place?: [number, number]): MeanWind | undefined {
    const layer = Math.round(height / depth);
    const { azimuth, distance } = place ? locate(...place) : { azimuth: 0, distance: 0 };
    const snap = (metres: number): number => PLACE_STEP * radius * Math.round(metres / (PLACE_STEP * radius)) || 0;
    const offset = place && [snap(distance * Math.sin(radians(azimuth))), snap(distance * Math.cos(radians(azimuth)))];
    const key = `${layer} ${offset}`;
    if (!fits.has(key)) fits.set(key, fitNear(layer, offset));
    const fit = fits.get(key);
    if (!fit || !(fit.fitError <= WORST_FIT)) return undefined;

    const rise = height - layer * depth;
    const wind = windVector({ u: fit.u + rise * fit.uShear, v: fit.v + rise * fit.vShear });
    // The scatter shows one of the two components of the eddies.
    const error = Math.hypot(fit.fitError, Math.SQRT2 * fit.scatter, CHANGE_WITH_DISTANCE * distance);
    const qi = qualityOfError(error, wind.u, wind.v);
    if (qi < minQi) return undefined;
    return { ...wind, qi, error, ...(fit.fallError <= WORST_FALL && { fallSpeed: fit.fall }), count: fit.count };
  }

  const steps = new Set<number>();
  for (const layer of layers.keys()) {
    const [bottom, top] = [layer - 0.5, layer + 0.5].map((edge) => Math.ceil((edge * depth) / step));
    for (let each = bottom; each < top; each++) steps.add(each + 0);
  }
  return { heights: Array.from(steps, (each) => each * step), mean };
}
