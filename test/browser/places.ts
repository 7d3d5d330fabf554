export const SITE = { name: 'Simulated', longitude: -123.3, latitude: 48.7, altitude: 100 };

/** Mercator (5/32, 11/32): a corner of tiles at every zoom, so a vector always stands there. 43 km from SITE. */
export const NODE = [-123.75, 48.92249926375824];
