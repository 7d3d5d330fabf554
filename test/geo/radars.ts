import { booleanPointInPolygon } from '@turf/turf';
import { projector } from '../../src/geo/position.js';
import { evenAzimuths } from '../../src/radar/grid.js';

/** A radar 100 m above the sea, with 1° rays and 1 km gates. */
export function radarAt(longitude, latitude, { name = 'Radar', km = 100, elevations = [0.5], ...grid } = {}) {
  const sweep = (elevation) => ({
    elevation,
    azimuths: evenAzimuths(360),
    gates: km,
    firstGate: 500,
    gateSpacing: 1000,
    ...grid,
  });
  return { site: { name, longitude, latitude, altitude: 100 }, sweeps: elevations.map(sweep) };
}

export const placeFrom = ({ site }, azimuth, km) => projector(site)(azimuth, 1000 * km);
export const ofKind = ({ features }, kind) => features.filter(({ properties }) => properties.kind === kind);
export const squareKm = (masks, kind) => ofKind(masks, kind).map(({ properties }) => properties.area / 1e6);
export const holds = (feature, place) => booleanPointInPolygon(place, feature);

/** Ground whose height is a function of longitude and latitude. It counts how often it is asked. */
export function builtTerrain(heightAt) {
  const terrain = {
    name: 'built',
    calls: 0,
    async heightsAt({ longitudes, latitudes }) {
      terrain.calls++;
      return { heights: new Float32Array(longitudes.map((longitude, place) => heightAt(longitude, latitudes[place]))) };
    },
  };
  return terrain;
}
