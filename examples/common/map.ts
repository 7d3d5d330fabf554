import { LngLatBounds, Map, Marker, NavigationControl, setWorkerUrl, type MapOptions } from 'maplibre-gl';
import 'maplibre-gl/dist/maplibre-gl.css';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?url';
import {
  LegendControl,
  ReadoutControl,
  SweepControl,
  type QvapLayer,
  type QvapSource,
  type RadarSummary,
} from 'maplibre-qvap';
import { basemap } from './basemap.js';
import { element } from './dom.js';
import { onThemeChange } from './theme.js';

setWorkerUrl(workerUrl);

/** Both of the paper's radars, to their full range. */
const PAPER_BOUNDS: [number, number, number, number] = [-125.29, 47.85, -120.95, 50.03];

/** Resolves as soon as layers can be added, without waiting for the coastline. */
export async function createMap(options: MapOptions, style = basemap): Promise<Map> {
  const view = options.center ? {} : { bounds: PAPER_BOUNDS, fitBoundsOptions: { padding: 16 } };
  const map = new Map({ style: style(), attributionControl: false, ...view, ...options });
  await map.once('style.load');
  onThemeChange(() => map.setStyle(style()));
  return map;
}

/** The controls that most pages have. */
export function addControls(map: Map, layer: QvapLayer): void {
  map.addControl(new SweepControl({ layer }));
  map.addControl(new LegendControl({ layer }));
  map.addControl(new ReadoutControl({ layer }));
  labelSites(map, layer.getSource());
  map.addControl(new NavigationControl({ visualizePitch: true }));
}

export function flyToRadars(map: Map, radars: Pick<RadarSummary, 'bounds'>[]): void {
  const all = new LngLatBounds();
  for (const [west, south, east, north] of radars.map(({ bounds }) => bounds)) {
    // Neighbours on both sides of 180° go on one copy of the world.
    const shift = 360 * Math.round((radars[0].bounds[0] - west) / 360);
    all.extend([west + shift, south, east + shift, north]);
  }
  const camera = radars.length > 0 && map.cameraForBounds(all, { padding: 16, bearing: map.getBearing(), pitch: 0 });
  if (camera) map.flyTo({ center: camera.center, zoom: camera.zoom, duration: 1400 });
}

/** Markers, since text in a style would need glyphs from a server. */
export function labelSites(map: Map, source: QvapSource): void {
  let markers: Marker[] = [];
  const update = (): void => {
    for (const marker of markers) marker.remove();
    markers = source
      .getRadars()
      .map(({ site }) =>
        new Marker({ element: element('div', { className: 'site' }, element('span', {}, site.name)) })
          .setLngLat([site.longitude, site.latitude])
          .addTo(map),
      );
  };
  source.on('change', update);
  update();
}
