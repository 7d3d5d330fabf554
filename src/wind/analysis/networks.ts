import { locator } from '../../geo/locate.js';
import { wrap180 } from '../../radar/angles.js';
import type { Volume } from '../../radar/volume.js';
import { planeAt, reachOf, type Plane } from '../plane.js';

/** Radars whose coverages lie closer than this, in metres, are analysed together. */
const NEAR = 30_000;

/** Sorts volumes, by their indexes, into groups that are linked by overlaps. */
export function networksOf(volumes: Volume[]): number[][] {
  const reaches = volumes.map(reachOf);
  const left = new Set(volumes.keys());
  const networks = [];
  for (const first of left) {
    const network = [first];
    left.delete(first);
    for (const member of network) {
      const locate = locator(volumes[member].site);
      for (const other of left) {
        const { longitude, latitude } = volumes[other].site;
        if (locate(longitude, latitude).distance > reaches[member] + reaches[other] + NEAR) continue;
        network.push(other);
        left.delete(other);
      }
    }
    // From west to east, so that the result does not depend on the order given.
    networks.push(
      network.sort(
        (a, b) =>
          wrap180(volumes[a].site.longitude - volumes[b].site.longitude) ||
          volumes[a].site.latitude - volumes[b].site.latitude,
      ),
    );
  }
  return networks;
}

/** A plane with its origin in the middle of some radars. */
export function planeAmong(volumes: Volume[]): Plane {
  const { longitude } = volumes[0].site;
  const mean = (of: (volume: Volume) => number): number =>
    volumes.reduce((sum, each) => sum + of(each), 0) / volumes.length;
  return planeAt({
    longitude: longitude + mean(({ site }) => wrap180(site.longitude - longitude)),
    latitude: mean(({ site }) => site.latitude),
  });
}
