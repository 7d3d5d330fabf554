import type { Map as MapLibreMap } from 'maplibre-gl';
import { radians } from '../../radar/angles.js';
import type { View } from '../../worker/protocol.js';

/** Metres to a pixel on the equator at zoom 0. */
const WORLD_SCALE = 78_271.5;

export function viewOf(map: MapLibreMap): View {
  const { lng, lat } = map.getCenter();
  const [[west, south], [east, north]] = map.getBounds().toArray();
  return {
    bounds: [west, south, east, north],
    centre: [lng, lat],
    metresPerPixel: (WORLD_SCALE * Math.cos(radians(lat))) / 2 ** map.getZoom(),
  };
}
