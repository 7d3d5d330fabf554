import { gateFinder, heightTolerance } from '../geo/gate-finder.js';
import { locator } from '../geo/locate.js';
import type { Site } from '../radar/volume.js';
import { windOfGate, type SweepWinds, type Winds } from './winds.js';

/** `Winds.at` for winds that lie on sweeps: the nearest sweep in height that has a wind over the place. */
export function nearestSweepWind(radars: { site: Site; sweeps: SweepWinds[] }[]): Winds['at'] {
  const finders = radars.map(({ site, sweeps }) => ({
    locate: locator(site),
    sweeps: sweeps.map((winds) => ({ winds, findGate: gateFinder(site, winds.grid) })),
  }));
  return (longitude, latitude, height) => {
    let nearest: SweepWinds | undefined;
    let index = 0;
    let least = Infinity;
    for (const { locate, sweeps } of finders) {
      const place = locate(longitude, latitude);
      for (const { winds, findGate } of sweeps) {
        const gate = findGate(place);
        if (!gate || Number.isNaN(winds.u[gate.index])) continue;
        const apart = Math.abs(gate.height - height);
        if (!(apart < least && apart <= heightTolerance(winds.grid, gate.range))) continue;
        nearest = winds;
        index = gate.index;
        least = apart;
      }
    }
    return nearest && windOfGate(nearest, index);
  };
}
