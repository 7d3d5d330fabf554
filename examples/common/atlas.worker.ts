// Cuts world-atlas into vector tiles on demand, once for all of a page's maps and off its main thread.
import { GeoJSONVT } from '@maplibre/geojson-vt';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { expose } from 'comlink';
import type { FeatureCollection, MultiPolygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import atlasUrl from 'world-atlas/countries-10m.json?url';

/** The atlas's rings jump at 180°, which a flat map would draw as bands around the world. */
function unwrap(ring: Position[]): Position[] {
  let last = ring[0][0];
  const points = ring.map(([longitude, latitude]) => {
    last = longitude + 360 * Math.round((last - longitude) / 360);
    return [last, latitude];
  });
  const [first] = points;
  const circlesThePole = Math.abs(last - first[0]) > 180;
  return circlesThePole ? [...points, [last, -90], [first[0], -90], first] : points;
}

async function readAtlas(): Promise<{ islands: Position[][][]; indexes: [string, GeoJSONVT][] }> {
  const atlas = await (await fetch(atlasUrl)).json();
  const [land] = (feature(atlas, atlas.objects.land) as unknown as FeatureCollection<MultiPolygon>).features;
  const islands = land.geometry.coordinates.map((rings) => rings.map(unwrap));
  const features = islands.map((coordinates) => ({ ...land, geometry: { type: 'Polygon' as const, coordinates } }));
  const borders = mesh(atlas, atlas.objects.countries, (one, other) => one !== other);
  const options = { maxZoom: 10, indexMaxZoom: 0 };
  const indexes = Object.entries({
    land: new GeoJSONVT({ type: 'FeatureCollection', features }, options),
    borders: new GeoJSONVT(borders, options),
  });
  return { islands, indexes };
}

const ready = readAtlas();

const atlas = {
  async tile(z: number, x: number, y: number): Promise<ArrayBuffer> {
    const layers = (await ready).indexes.map(([name, index]) => [name, index.getTile(z, x, y) ?? { features: [] }]);
    return fromGeojsonVt(Object.fromEntries(layers), { version: 2, extent: 4096 }).slice().buffer;
  },

  /** The shores of all land that has a point in the box. */
  async shores([west, south, east, north]: number[]): Promise<Position[][]> {
    const isInside = ([x, y]: Position): boolean => x > west && x < east && y > south && y < north;
    return (await ready).islands.flat().filter((ring) => ring.some(isInside));
  },
};

export type Atlas = typeof atlas;
expose(atlas);
