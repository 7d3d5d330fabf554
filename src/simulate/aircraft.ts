import { projector, type Position } from '../geo/position.js';
import { gaussianSource } from './random.js';
import { simulatedWind, type Simulation } from './simulate.js';

const VANCOUVER_AIRPORT = { name: 'CYVR', longitude: -123.1839, latitude: 49.1947, altitude: 4 };
const CLIMB = { heading: 100, gradient: 0.075, reports: 30, heightStep: 200 };

/**
 * Simulated wind reports of an aircraft that climbs eastward out of Vancouver to 6 km, like the paper's Fig. 10.
 * Each component has the simulation's `noise`.
 *
 * @example
 * const reports = simulateAircraft({ flow: 'warm-front' });
 */
export function simulateAircraft(simulation: Simulation): (Position & { u: number; v: number })[] {
  const { noise = 1, seed = 1 } = simulation;
  const gaussian = gaussianSource(seed);
  const project = projector(VANCOUVER_AIRPORT);
  return Array.from({ length: CLIMB.reports }, (_, report) => {
    const height = (report + 1) * CLIMB.heightStep;
    const [longitude, latitude] = project(CLIMB.heading, height / CLIMB.gradient);
    const { u, v } = simulatedWind(simulation, { longitude, latitude, height });
    return { longitude, latitude, height, u: u + noise * gaussian(), v: v + noise * gaussian() };
  });
}
