// Where a sweep's variables are: a run of the root's rays in CfRadial 1, a group of its own in CfRadial 2.
import { checkLimit, LIMITS } from '../../radar/limits.js';
import { asText, type TreeNode } from '../containers/tree.js';
import { median } from '../volume/elevation.js';
import { sweepGroups } from './groups.js';
import { readValues } from './variables.js';

const SUBGROUPS = ['georeference', 'radar_parameters', 'instrument_parameters'];
/** A sweep of fewer is no turn of the antenna. */
const FEWEST_RAYS = 10;

/** True for a long look at the zenith, which writers store as a sweep for each ray, or as one endless sweep. */
export function staresUpward(root: TreeNode): boolean {
  try {
    return isStare(root);
  } catch {
    return false; // Damage is reported when its sweep is read.
  }
}

function isStare(root: TreeNode): boolean {
  const groups = sweepGroups(root);
  const elevations = (groups.length > 0 ? root.child(groups[0]) : root)?.child('elevation');
  const rays = elevations?.shape?.[0] ?? 0;
  const sweeps = groups.length || (root.child('sweep_start_ray_index')?.shape?.[0] ?? 1);
  const raysPerSweep = groups.length > 0 ? rays : rays / sweeps;
  const isTurning = raysPerSweep >= FEWEST_RAYS && raysPerSweep <= LIMITS.rays.most && sweeps <= LIMITS.sweeps.most;
  if (!elevations || rays === 0 || isTurning) return false;
  return [0, rays >> 1, rays - 1].every((ray) => Math.abs(readValues(elevations, ray, ray + 1)[0] - 90) < 2);
}

/** One function for each sweep, which finds it. A damaged sweep throws only from its own. */
export function sweepFinders(root: TreeNode): (() => SweepVariables)[] {
  const [starts, ends] = ['sweep_start_ray_index', 'sweep_end_ray_index'].map((name) => root.child(name));
  const names = sweepGroups(root);
  const count = names.length || (starts?.shape?.[0] ?? 1);
  checkLimit('sweeps', count);
  return Array.from({ length: count }, (_, index) => () => {
    const group = (names.length > 0 && root.child(names[index])) || root;
    const rays = group.child('azimuth')?.shape?.[0] ?? 0;
    const [first, last] =
      group === root
        ? [starts, ends].map(
            (each) => each && (each.shape?.length ? readValues(each, index, index + 1) : readValues(each))[0],
          )
        : [0, rays - 1];
    if (first === undefined || last === undefined || !(first >= 0 && first <= last && first < rays)) {
      throw new Error('its rays are not in the file');
    }
    return new SweepVariables(root, group, { index, count, start: first, end: Math.min(last + 1, rays), rays });
  });
}

interface Place {
  /** Among the file's `count` sweeps. */
  index: number;
  count: number;
  /** The sweep's rays, from `start` up to `end`, among its group's `rays`. */
  start: number;
  end: number;
  rays: number;
}

export class SweepVariables {
  constructor(
    readonly root: TreeNode,
    readonly group: TreeNode,
    readonly place: Place,
  ) {
    checkLimit('rays', place.end - place.start);
  }

  /** The most local variable of this name. */
  find(name: string): TreeNode | undefined {
    for (const level of [this.group, this.root]) {
      const holders = [level, ...SUBGROUPS.map((subgroup) => level.child(subgroup))];
      const found = holders.find((holder) => holder?.childNames().includes(name))?.child(name);
      if (found?.shape) return found;
    }
    return undefined;
  }

  /** This sweep's share of a variable that has a value for each ray, for each sweep, or for the file. Empty if absent. */
  values(name: string): Float64Array {
    const variable = this.find(name);
    const [length] = variable?.shape ?? [0];
    const { index, count, start, end, rays } = this.place;
    if (!variable || length === 0) return new Float64Array(0);
    if (length === undefined) return readValues(variable);
    if (length === rays) return readValues(variable, start, end);
    return length === count ? readValues(variable, index, index + 1) : readValues(variable, 0, 1);
  }

  /** The median of `values`; `NaN` if absent. */
  typical(name: string): number {
    return median(this.values(name));
  }

  /** A text variable with an entry for each sweep or one for all, in lower case. */
  text(name: string): string {
    const variable = this.find(name);
    const { index, count } = this.place;
    const isListed = count > 1 && variable?.shape?.[0] === count && !this.isOwn(name);
    return asText(isListed ? variable?.read(index, index + 1) : variable?.read())?.toLowerCase() ?? '';
  }

  private isOwn(name: string): boolean {
    return this.group !== this.root && this.group.childNames().includes(name);
  }
}
