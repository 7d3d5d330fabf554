// Takes out of a scene what the page draws.
import { evenAzimuths, rayFinder } from '../radar/grid.js';
import type { GateSurface, SceneSummary, Selection, Surface, SweepField, WindSurface } from './protocol.js';
import type { Cut, Scene } from './scene.js';

/** Steps of azimuth for each ray, in the table by which a shader finds a ray. */
const STEPS_PER_RAY = 20;
const MOST_STEPS = 7200;

/** One list for each chosen sweep, holding that sweep of every radar; or one list for a slice. */
export function windSurfaces(scene: Scene, selection: Selection): Promise<WindSurface[][]> {
  return surfacesOf(scene, selection, async (position, cut) => {
    const winds = await scene.windsOn(position, cut);
    if (!winds) return undefined;
    const { grid, ...fields } = winds;
    return { grid, fields };
  });
}

/** `against` is the radar whose winds a compared field projects; by default the first other one. */
export function gateSurfaces(
  scene: Scene,
  selection: Selection,
  field: SweepField,
  against?: number,
): Promise<GateSurface[][]> {
  return surfacesOf(scene, selection, async (position, cut) => {
    const found = await scene.valuesOn(position, cut, field, against);
    if (!found) return undefined;
    const { azimuths } = found.grid;
    // A sector has few rays, but they are as narrow as those of a whole turn.
    const isWholeTurn = azimuths.length * (azimuths[1] - azimuths[0]) > 359;
    const steps = isWholeTurn ? Math.min(MOST_STEPS, STEPS_PER_RAY * azimuths.length) : MOST_STEPS;
    const findRay = rayFinder(azimuths);
    return { ...found, rays: evenAzimuths(steps).map((azimuth) => findRay(azimuth)) };
  });
}

function surfacesOf<Content extends Pick<Surface, 'grid'>>(
  { summary }: Scene,
  selection: Selection,
  contentOf: (position: number, cut: Cut) => Promise<Content | undefined>,
): Promise<(Surface & Content)[][]> {
  const surfaceOf = async ([position, cut]: [number, Cut]): Promise<(Surface & Content)[]> => {
    const { site, stale } = summary.radars[position];
    const content = await contentOf(position, cut);
    return content ? [{ site, stale, height: cut.height, ...content }] : [];
  };
  const sheets = chosenCuts(summary, selection);
  return Promise.all(sheets.map(async (sheet) => (await Promise.all(sheet.map(surfaceOf))).flat()));
}

/** For each sheet, the positions of its radars with their cuts. No sweep comes twice. */
function chosenCuts({ radars }: SceneSummary, { sweep: choice, radar: only, height }: Selection): [number, Cut][][] {
  const positions = [...radars.keys()].filter((position) => only === undefined || radars[position].index === only);
  if (height !== undefined) return [positions.map((position) => [position, { height }])];
  const most = Math.max(0, ...radars.map(({ sweeps }) => sweeps.length));
  const indices = choice === 'all' ? Array.from({ length: most }, (_, index) => index) : [choice].flat();
  const taken = radars.map(() => new Set<number>());
  return indices.map((index) =>
    positions.flatMap((position): [number, Cut][] => {
      const sweep = Math.min(index, radars[position].sweeps.length - 1);
      if (taken[position].has(sweep)) return [];
      taken[position].add(sweep);
      return [[position, { sweep }]];
    }),
  );
}
