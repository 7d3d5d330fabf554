import { evenAzimuths } from './grid.js';
import type { PolarGrid, Site } from './volume.js';

/** A radar's place and scans without its data. Every `Volume` is one. */
export interface RadarGeometry {
  /** Where the radar stands. */
  site: Site;
  /** The gates of each scan. */
  sweeps: PolarGrid[];
}

/** The paper's grid: 0.5° by 500 m, out to 112 km. */
function paperScan(elevation: number): PolarGrid {
  return { elevation, azimuths: evenAzimuths(720), gates: 224, firstGate: 250, gateSpacing: 500, beamWidth: 1 };
}

/** The paper's radar south-east of Vancouver, with its Doppler scans. */
export const ALDERGROVE: RadarGeometry = {
  site: { name: 'Aldergrove', longitude: -122.4878, latitude: 49.0161, altitude: 114 },
  sweeps: [0.5, 1.5, 3.5].map(paperScan),
};

/** The paper's mountain-top radar on Vancouver Island, with its Doppler scans. */
export const VICTORIA: RadarGeometry = {
  site: { name: 'Victoria', longitude: -123.7555, latitude: 48.8606, altitude: 748 },
  sweeps: [-0.3, 0.5, 3.5].map(paperScan),
};
