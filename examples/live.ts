import { LngLatBounds, type StyleSpecification } from 'maplibre-gl';
import { LiveFeed, QvapLayer, TimeControl, type FeedStatus } from 'maplibre-qvap';
import { basemap } from './common/basemap.js';
import { gateChoice, methodChoice, windChoices } from './common/choices.js';
import { byId, element } from './common/dom.js';
import { checkbox, field, select } from './common/fields.js';
import './common/header.js';
import { addControls, createMap } from './common/map.js';
import { clearError, hideProgress, showStatus } from './common/status.js';
import { FEEDS, neighboursOf, type FeedName, type Station } from './live/stations.js';

const STATES: Record<FeedStatus['state'], string> = {
  stopped: 'Not connected',
  connecting: 'Connecting',
  live: 'Live',
  quiet: 'Connected, but no volume in the last half hour',
  retrying: 'Trying again',
  offline: 'Offline; will resume',
};
/** Degrees of latitude that a radar's winds reach. */
const REACH = 2.4;
/** `?bucket=` in the page's address names a mirror. */
const bucket = new URLSearchParams(location.search).get('bucket') ?? undefined;

function style(): StyleSpecification {
  const { sources, layers, ...rest } = basemap();
  const features = [...FEEDS.nexrad.stations, ...FEEDS.finland.stations].map(({ id, longitude, latitude }) => ({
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

const winds = new QvapLayer({ id: 'winds', masks: ['coverage', 'site'], spacing: 30 });
const source = winds.getSource();
source.on('change', () => byId('map').classList.toggle('empty', source.getRadars().length === 0));
showStatus(source);
hideProgress();

const map = await createMap({ container: 'map', bounds: [-125, 24, -66, 50] }, style);
map.addLayer(winds).addControl(new TimeControl({ source }));
addControls(map, winds);

let feed: LiveFeed | undefined;
let feedName: FeedName = 'nexrad';
let withNeighbours = false;
const titles = Object.fromEntries(Object.entries(FEEDS).map(([name, { title }]) => [name, title]));
const service = select<FeedName>(titles, (name) => choose(name, station.value));
const station = select({}, changeStations);
const neighbours = checkbox('With its nearest neighbours', withNeighbours, (checked) => {
  withNeighbours = checked;
  changeStations();
});
const button = element('button', { id: 'follow', className: 'primary', onclick: () => (feed ? stop() : follow()) });
const status = element('p', { role: 'status', id: 'feed' });

function report({ state, error }: Pick<FeedStatus, 'state' | 'error'>): void {
  status.textContent = error ? `${STATES[state]}: ${error.message}` : STATES[state];
  button.textContent = state === 'stopped' ? 'Follow this station' : 'Stop';
  if (state === 'live') clearError();
}

/** Fills the list with a feed's stations, and selects this one if the feed has it. */
function listStations(name: FeedName, wanted?: string): void {
  const { stations, first } = FEEDS[name];
  service.value = feedName = name;
  station.replaceChildren(...stations.map(({ id, name: place }) => new Option(`${id} · ${place}`, id)));
  station.value = stations.find(({ id }) => id === wanted)?.id ?? first;
}

function choose(name: FeedName, id: string): void {
  listStations(name, id);
  changeStations();
}

function chosenStations(): Station[] {
  const { stations } = FEEDS[feedName];
  const picked = stations[station.selectedIndex];
  return withNeighbours ? [picked, ...neighboursOf(picked, stations)] : [picked];
}

function follow(): void {
  const names = chosenStations().map(({ id }) => id);
  feed = new LiveFeed({ source, feed: feedName, station: names, bucket }).on('status', report).start();
  flyToStations();
}

function stop(): void {
  feed?.stop();
  feed = undefined;
}

function flyToStations(): void {
  const bounds = new LngLatBounds();
  for (const { longitude, latitude } of chosenStations()) {
    bounds.extend([longitude - REACH, latitude - REACH, longitude + REACH, latitude + REACH]);
  }
  map.fitBounds(bounds, { duration: 1400 });
}

function changeStations(): void {
  if (!feed) return flyToStations();
  stop();
  void source.setFrames([]);
  byId('radars').replaceChildren();
  hideProgress();
  follow();
}

map.on('click', 'stations', ({ features }) => {
  const id = features?.[0].properties.id;
  const usFeed = feedName === 'finland' ? 'nexrad' : feedName;
  if (id !== station.value) choose(FEEDS.finland.stations.some((each) => each.id === id) ? 'finland' : usFeed, id);
});
map.on('mouseenter', 'stations', () => (map.getCanvas().style.cursor = 'pointer'));
map.on('mouseleave', 'stations', () => (map.getCanvas().style.cursor = ''));

listStations(feedName);
report({ state: 'stopped' });
byId('intro').append(field('Feed', service), field('Station', station), neighbours, button, status);
byId('display').append(...windChoices(winds), gateChoice(map, winds, 'reflectivity'), methodChoice(source));
