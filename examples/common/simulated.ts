import { ALDERGROVE, VICTORIA, type RadarInput } from 'maplibre-qvap';

/** The paper's warm front, simulated for both of its radars; by default at the paper's time. */
export function simulatedFront(time?: number): RadarInput[] {
  return [ALDERGROVE, VICTORIA].map((radar) => ({ flow: 'warm-front', radar, time }));
}

/** The paper's cyclone, between its two radars. QVAP fails on it, and the analysis does not. */
export function simulatedCyclone(): RadarInput[] {
  return [ALDERGROVE, VICTORIA].map((radar) => ({ flow: 'rotating', centre: [-123.05, 49.2], radar }));
}
