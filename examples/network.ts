import { QvapLayer, TimeControl } from 'maplibre-qvap';
import { gateChoice, windChoices } from './common/choices.js';
import { byId } from './common/dom.js';
import './common/header.js';
import { addControls, createMap } from './common/map.js';
import { showStatus } from './common/status.js';

const own = new URLSearchParams(location.search).get('published');
byId('simulated').hidden = own !== null;

const winds = new QvapLayer({
  id: 'winds',
  published: own ?? 'simulated-network/index.json',
  masks: ['coverage', 'site'],
  spacing: 26,
  // A built site shows one simulated moment, which should not turn grey.
  maxAge: own === null ? Infinity : undefined,
});
const source = winds.getSource();
showStatus(source);

const map = await createMap({
  container: 'map',
  ...(own === null ? { bounds: [-15, 49.3, 2.7, 57.8] } : { center: [0, 30], zoom: 0 }),
});
map.addLayer(winds).addControl(new TimeControl({ source }));
addControls(map, winds);
byId('display').append(
  ...windChoices(winds),
  gateChoice(map, winds, 'reflectivity', ['reflectivity', 'speed', 'qi', 'error']),
);

if (own !== null) {
  await source.once('load');
  const bounds = source.getBounds();
  if (bounds) map.fitBounds(bounds, { padding: 16, animate: false });
}
