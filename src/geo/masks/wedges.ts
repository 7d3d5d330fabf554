// A sweep seen from above is a fan of wedges, one for each ray.
import { rayStep } from '../../radar/grid.js';
import { arc, type Offset, type Shape } from './shapes.js';

/** Between two azimuths, `from` below `to`, and two ground distances. */
interface Wedge {
  from: number;
  to: number;
  near: number;
  far: number;
}

/** Rays meet halfway, across one missing ray too, as in `rayFinder`. Gives each ray's two edges. */
function rayEdges(azimuths: Float32Array): [number, number][] {
  const step = rayStep(azimuths);
  const last = azimuths.length - 1;
  return Array.from(azimuths, (azimuth, ray) => {
    const before = ray > 0 ? azimuths[ray - 1] : azimuths[last] - 360;
    const after = ray < last ? azimuths[ray + 1] : azimuths[0] + 360;
    const edge = (other: number): number =>
      Math.abs(other - azimuth) <= 2.02 * step
        ? (azimuth + other) / 2
        : azimuth + (Math.sign(other - azimuth) * step) / 2;
    return [edge(before), edge(after)];
  });
}

const NARROWEST = 1e-6;

function meets(to: number, from: number): boolean {
  return Math.abs(to - from) < NARROWEST;
}

/** Groups wedges that stand side by side, through north too. */
function runsOf(wedges: Wedge[]): Wedge[][] {
  const runs: Wedge[][] = [];
  wedges.forEach((wedge, index) => {
    if (index > 0 && meets(wedges[index - 1].to, wedge.from)) runs[runs.length - 1].push(wedge);
    else runs.push([wedge]);
  });
  if (runs.length > 1 && meets(wedges[wedges.length - 1].to, wedges[0].from + 360)) {
    const pastNorth = runs.shift()!.map((wedge) => ({ ...wedge, from: wedge.from + 360, to: wedge.to + 360 }));
    runs[runs.length - 1].push(...pastNorth);
  }
  return runs;
}

/** One side of a run, clockwise: an arc for each stretch at one distance. */
function sideOf(run: Wedge[], side: 'near' | 'far'): Offset[] {
  const points: Offset[] = [];
  let from = run[0].from;
  run.forEach((wedge, index) => {
    if (run[index + 1]?.[side] === wedge[side]) return;
    points.push(...arc(from, wedge.to, wedge[side]));
    from = wedge.to;
  });
  return points;
}

function shapeOf(run: Wedge[]): Shape {
  const [near, far] = [sideOf(run, 'near'), sideOf(run, 'far').reverse()];
  if (!meets(run[run.length - 1].to, run[0].from + 360)) return [[...far, ...near]];
  return run[0].near > 0 ? [far, near] : [far];
}

/** The outline of a stretch of each ray. One end of the stretch must be the same for all rays. */
export function fan(azimuths: Float32Array, stretch: (ray: number) => { near: number; far: number }): Shape[] {
  const wedges = rayEdges(azimuths).map(([from, to], ray): Wedge => ({ from, to, ...stretch(ray) }));
  return runsOf(wedges.filter(({ from, to, near, far }) => far > near && !meets(to, from))).map(shapeOf);
}
