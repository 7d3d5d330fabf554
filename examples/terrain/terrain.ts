import type { StyleSpecification } from 'maplibre-gl';
import { QvapLayer } from 'maplibre-qvap';
import { gateChoice, windChoices } from '../common/choices.js';
import { byId, element } from '../common/dom.js';
import { checkbox, field, select, slider } from '../common/fields.js';
import { acceptDrops, filePicker } from '../common/files.js';
import '../common/header.js';
import { addControls, createMap, flyToEcho, SPACING } from '../common/map.js';
import { openRadars } from '../common/open-radars.js';
import { simulatedFront } from '../common/simulated.js';
import { clearError, showError, showStatus } from '../common/status.js';
import { groundFromFile, publicGround, simulatedGround, styleWith, type Ground } from './ground.js';

const winds = new QvapLayer({ id: 'winds', spacing: SPACING });
const source = winds.getSource();
showStatus(source);

const view = { exaggeration: 4, isGlobe: false, isPublic: false, hasShadows: true };
let local: Ground | undefined = await simulatedGround();
const ground = (): Ground | undefined => (view.isPublic ? publicGround() : local);
const style = (): StyleSpecification => ({
  ...styleWith(ground(), view.exaggeration),
  projection: { type: view.isGlobe ? 'globe' : 'mercator' },
});

const zoom = 7.75 + Math.log2(byId('map').clientWidth / 1040) * 0.8;
const map = await createMap(
  { container: 'map', center: [-123.15, 48.8], zoom, pitch: 58, bearing: 12, maxPitch: 85 },
  style,
);
const label = element('div');

function showMasks(): void {
  winds.setOptions({ masks: view.hasShadows && ground() ? ['coverage', 'site', 'blockage'] : ['coverage', 'site'] });
}

function showGround(): Promise<boolean> {
  const { name = 'None: drop a GeoTIFF, or use public tiles', isSimulated, terrain } = ground() ?? {};
  label.replaceChildren(isSimulated ? 'Invented mountains' : name);
  if (isSimulated) label.append(element('span', { className: 'badge' }, 'Simulated'));
  map.setStyle(style());
  showMasks();
  return source.setOptions({ terrain });
}

async function open(files: File[]): Promise<void> {
  const geotiff = files.find(({ name }) => /\.tiff?$/i.test(name));
  const radars = files.filter((file) => file !== geotiff);
  clearError();
  if (geotiff) {
    local = await groundFromFile(geotiff);
    await showGround();
  }
  if (radars.length === 0 || !(await flyToEcho(map, winds, openRadars(source, radars)))) return;
  if (!local?.isSimulated) return;
  local = undefined; // Invented mountains must not hide measured winds.
  await showGround();
}
const openOrSay = (files: File[]): Promise<void> => open(files).catch(showError);
acceptDrops('Drop radar files or a GeoTIFF', openOrSay);

void showGround();
void source.setRadars(simulatedFront());
map.addLayer(winds);
addControls(map, winds);

byId('intro').append(filePicker('Open radar files or a GeoTIFF…', openOrSay));
byId('ground').append(
  label,
  slider('Exaggeration', { min: 1, max: 10, step: 0.5, value: view.exaggeration, unit: '×' }, (exaggeration) => {
    view.exaggeration = exaggeration;
    if (ground()) map.setTerrain({ source: 'heights', exaggeration });
  }),
  checkbox('Shadows of blocked beams', true, (isOn) => {
    view.hasShadows = isOn;
    showMasks();
  }),
  checkbox('Public terrain (online)', false, (isOn) => {
    view.isPublic = isOn;
    void showGround();
  }),
);
byId('view').append(
  field(
    'Vectors',
    select({ beam: 'At the beam', ground: 'On the ground' }, (altitude) => winds.setOptions({ altitude })),
  ),
  ...windChoices(winds),
  gateChoice(map, winds),
  checkbox('Globe', false, (isOn) => {
    view.isGlobe = isOn;
    map.setProjection({ type: isOn ? 'globe' : 'mercator' });
  }),
);
