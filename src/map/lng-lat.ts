import type { LngLatLike } from 'maplibre-gl';

export function longitudeAndLatitude(lngLat: LngLatLike): [number, number] {
  if (Array.isArray(lngLat)) return lngLat;
  return ['lng' in lngLat ? lngLat.lng : lngLat.lon, lngLat.lat];
}
