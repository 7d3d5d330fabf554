import { AttributionControl, Map, NavigationControl, ScaleControl, setWorkerUrl, type MapOptions } from 'maplibre-gl';
import 'maplibre-gl/dist/maplibre-gl.css';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?url';
import { LegendControl, ReadoutControl, SweepControl, type QvapLayer } from 'maplibre-qvap';
import { basemap, basemapSwitch, onBasemapChange } from './basemap.js';
import { byId, element } from './dom.js';
import './header.js';

setWorkerUrl(workerUrl);

/** Both of the paper's radars, to their full range. */
const PAPER_BOUNDS: [number, number, number, number] = [-125.29, 47.85, -120.95, 50.03];

export const IS_PHONE = matchMedia('(max-width: 760px)').matches;

/** Between vectors. A phone shows the same storm in a third of the width. */
export const SPACING = IS_PHONE ? 20 : 28;

// A phone's header has no room for it.
if (IS_PHONE) document.querySelector('aside')?.append(element('section', {}, basemapSwitch()));
else document.querySelector('header .theme')?.before(basemapSwitch());

/** Resolves as soon as layers can be added, without waiting for the coastline. */
export async function createMap(options: MapOptions, style = basemap): Promise<Map> {
  const view = options.center ? {} : { bounds: PAPER_BOUNDS, fitBoundsOptions: { padding: 16 } };
  const map = new Map({ style: style(), attributionControl: false, ...view, ...options });
  await map.once('style.load');
  onBasemapChange(() => map.setStyle(style()));
  return map;
}

/** Legends would cover half of a phone's map, so there they go side by side under it. */
export function legendContainer(): HTMLElement | undefined {
  if (!IS_PHONE) return undefined;
  return document.getElementById('legends') ?? byId('stage').appendChild(element('div', { id: 'legends' }));
}

/** The controls that most pages have. */
export function addControls(map: Map, layer: QvapLayer): void {
  addScaleAndCredits(map);
  map.addControl(new SweepControl({ layer }));
  // The side panel has the warnings, but on a phone it lies far below the map.
  map.addControl(new LegendControl({ layer, warnings: IS_PHONE, container: legendContainer() }));
  map.addControl(new ReadoutControl({ layer }));
  map.addControl(new NavigationControl({ visualizePitch: true }));
}

export function addScaleAndCredits(map: Map): void {
  map.addControl(new AttributionControl({ compact: false }));
  map.addControl(new ScaleControl(), 'bottom-right');
}

/** Flies to the echo as soon as a load shows its first winds, and again when it is done. */
export async function flyToEcho(map: Map, layer: QvapLayer, load: Promise<boolean>): Promise<boolean> {
  function fly(): void {
    const bounds = layer.getEchoBounds();
    // On a phone the sweep picker covers the map's top.
    const padding = IS_PHONE ? { top: 48, bottom: 24, left: 12, right: 12 } : 32;
    const camera = bounds && map.cameraForBounds(bounds, { padding, maxZoom: 10, bearing: map.getBearing(), pitch: 0 });
    if (camera) map.flyTo({ center: camera.center, zoom: camera.zoom, duration: 1400 });
  }
  const source = layer.getSource();
  const sites = (): string => JSON.stringify(source.getRadars().map(({ site }) => site));
  let shown = sites();
  function onChange(): void {
    if (shown !== sites()) fly();
    shown = sites();
  }
  source.on('change', onChange);
  const isShown = await load.finally(() => source.off('change', onChange));
  if (isShown) fly();
  return isShown;
}
