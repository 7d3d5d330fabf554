import { buildNexrad } from '../support/nexrad-file.js';
import { core } from './measure.js';

export function geometry({
  rays = 720,
  gates = 224,
  gateSpacing = 500,
  elevations = [0.5],
  site = core.ALDERGROVE.site,
} = {}) {
  const azimuths = Float32Array.from({ length: rays }, (_, ray) => ((ray + 0.5) * 360) / rays);
  return {
    site,
    sweeps: elevations.map((elevation) => ({ elevation, azimuths, gates, firstGate: gateSpacing / 2, gateSpacing })),
  };
}

/** The simulated front, folded, on the paper's grid unless told otherwise. */
export function front(grid = {}, simulation = {}) {
  const radar = geometry({ elevations: [0.5, 1.5, 3.5], ...grid });
  return core.simulateVolume({ flow: 'warm-front', radar, nyquist: 16, ...simulation });
}

/** Radars 94 km apart in two rows, so that each overlaps several others, all in rain. */
export function network(count) {
  return Array.from({ length: count }, (_, index) => {
    const { longitude, latitude, altitude } = core.ALDERGROVE.site;
    const site = {
      name: `R${index}`,
      longitude: longitude + 1.29 * (index >> 1),
      latitude: latitude + 0.85 * (index & 1),
      altitude,
    };
    return front({ site }, { gaps: false });
  });
}

/** Nine cuts of the front on a NEXRAD's grid. */
export function simulatedNexrad() {
  const grid = { gates: 920, gateSpacing: 250 };
  const low = front({ ...grid, elevations: [0.5, 1.5] }, { nyquist: 28 });
  const high = front({ ...grid, rays: 360, elevations: [2.4, 3.4, 4.3, 6, 9.9, 14.6, 19.5] }, { nyquist: 28 });
  return buildNexrad({ site: low.site, sweeps: [...low.sweeps, ...high.sweeps] });
}
