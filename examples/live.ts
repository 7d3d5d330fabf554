import type { StyleSpecification } from 'maplibre-gl';
import { NexradFeed, QvapLayer, TimeControl, type FeedStatus } from 'maplibre-qvap';
import { nexradStations } from 'maplibre-qvap/core';
import { basemap } from './common/basemap.js';
import { gateChoice, methodChoice, windChoices } from './common/choices.js';
import { byId, element } from './common/dom.js';
import { select } from './common/fields.js';
import './common/header.js';
import { addControls, createMap } from './common/map.js';
import { clearError, hideProgress, showStatus } from './common/status.js';

const STATES: Record<FeedStatus['state'], string> = {
  stopped: 'Not connected',
  connecting: 'Connecting',
  live: 'Live',
  quiet: 'Connected, but no volume in the last half hour',
  retrying: 'Trying again',
  offline: 'Offline; will resume',
};
const stations = nexradStations();
/** `?bucket=` in the page's address names a mirror. */
const bucket = new URLSearchParams(location.search).get('bucket') ?? undefined;

function style(): StyleSpecification {
  const { sources, layers, ...rest } = basemap();
  const features = stations.map(({ id, longitude, latitude }) => ({
    type: 'Feature' as const,
    properties: { id },
    geometry: { type: 'Point' as const, coordinates: [longitude, latitude] },
  }));
  const paint = { 'circle-radius': 4, 'circle-color': '#3f8fe0', 'circle-stroke-width': 6, 'circle-stroke-opacity': 0 };
  return {
    ...rest,
    sources: { ...sources, stations: { type: 'geojson', data: { type: 'FeatureCollection', features } } },
    layers: [...layers, { id: 'stations', type: 'circle', source: 'stations', paint }],
  };
}

const winds = new QvapLayer({ id: 'winds', masks: ['coverage'], spacing: 30 });
const source = winds.getSource();
source.on('change', () => byId('map').classList.toggle('empty', source.getRadars().length === 0));
showStatus(source);
hideProgress();

const map = await createMap({ container: 'map', bounds: [-125, 24, -66, 50] }, style);
map.addLayer(winds).addControl(new TimeControl({ source }));
addControls(map, winds);

let feed: NexradFeed | undefined;
const station = select(Object.fromEntries(stations.map(({ id, name }) => [id, `${id} · ${name}`])), changeStation);
Object.assign(station, { value: 'KTLX', ariaLabel: 'Station' });
const button = element('button', { id: 'follow', className: 'primary', onclick: () => (feed ? stop() : follow()) });
const status = element('p', { role: 'status', id: 'feed' });

function report({ state, error }: Pick<FeedStatus, 'state' | 'error'>): void {
  status.textContent = error ? `${STATES[state]}: ${error.message}` : STATES[state];
  button.textContent = state === 'stopped' ? 'Follow this station' : 'Stop';
  if (state === 'live') clearError();
}

function follow(): void {
  feed = new NexradFeed({ source, station: station.value, bucket }).on('status', report).start();
  flyToStation();
}

function stop(): void {
  feed?.stop();
  feed = undefined;
}

function flyToStation(): void {
  const { longitude, latitude } = stations[station.selectedIndex];
  map.fitBounds([longitude - 2.4, latitude - 2.4, longitude + 2.4, latitude + 2.4], { duration: 1400 });
}

function changeStation(): void {
  if (!feed) return flyToStation();
  stop();
  void source.setFrames([]);
  byId('radars').replaceChildren();
  hideProgress();
  follow();
}

map.on('click', 'stations', ({ features }) => {
  const id = features?.[0].properties.id;
  if (id === station.value) return;
  station.value = id;
  changeStation();
});
map.on('mouseenter', 'stations', () => (map.getCanvas().style.cursor = 'pointer'));
map.on('mouseleave', 'stations', () => (map.getCanvas().style.cursor = ''));

report({ state: 'stopped' });
byId('intro').append(station, button, status);
byId('display').append(...windChoices(winds), gateChoice(map, winds, 'reflectivity'), methodChoice(source));
