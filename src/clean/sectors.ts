// A radar may change its pulse rate within a turn. Rays that fold alike are then cleaned as a sweep of their own, and
// unfolded together with the rest as the sweeps of a volume are.
import type { Sweep } from '../radar/volume.js';

/** Nyquist velocities within this share of one another count as the same... */
const ALIKE = 0.01;
/** ...or within a wider share, if that would make more sectors than this. */
const MOST_SECTORS = 12;

export interface Sector {
  sweep: Sweep;
  /** Which of the whole sweep's rays it has; all of them without this. */
  rays?: number[];
}

export function sectorsOf(sweep: Sweep): Sector[] {
  const { rayNyquists, gates, azimuths } = sweep;
  if (!rayNyquists || sweep.dealiased) return [{ sweep }];
  return groupRays(rayNyquists, ALIKE).map((group) => {
    const rays = group.toSorted((a, b) => a - b);
    const rowsOf = (field: Float32Array): Float32Array => {
      const rows = new Float32Array(rays.length * gates);
      rays.forEach((ray, row) => rows.set(field.subarray(ray * gates, (ray + 1) * gates), row * gates));
      return rows;
    };
    const own: Sweep = {
      ...sweep,
      azimuths: Float32Array.from(rays, (ray) => azimuths[ray]),
      nyquist: rayNyquists[group[group.length >> 1]],
      rayNyquists: undefined,
    };
    for (const name of ['velocity', 'reflectivity', 'spectrumWidth', 'correlation'] as const) {
      if (sweep[name]) own[name] = rowsOf(sweep[name]);
    }
    return { sweep: own, rays };
  });
}

/** Each group comes in order of Nyquist velocity. */
function groupRays(nyquists: Float32Array, alike: number): number[][] {
  const groups: number[][] = [];
  for (const ray of [...nyquists.keys()].sort((a, b) => nyquists[a] - nyquists[b])) {
    const last = groups.at(-1);
    if (last && !(nyquists[ray] > nyquists[last[0]] * (1 + alike))) last.push(ray);
    else groups.push([ray]);
  }
  return groups.length > MOST_SECTORS && alike < 1 ? groupRays(nyquists, 2 * alike) : groups;
}

/** The whole sweep's velocities, from those of each of its sectors. */
export function joinSectors({ gates, velocity }: Sweep, sectors: Sector[], velocities: Float32Array[]): Float32Array {
  if (!sectors[0].rays) return velocities[0];
  const whole = new Float32Array(velocity.length);
  sectors.forEach(({ rays }, sector) =>
    rays?.forEach((ray, row) => whole.set(velocities[sector].subarray(row * gates, (row + 1) * gates), ray * gates)),
  );
  return whole;
}
