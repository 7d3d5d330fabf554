import { QvapLayer, type RadarInput } from 'maplibre-qvap';
import { gateChoice, methodChoice, profileChoice, windChoices } from './common/choices.js';
import { byId, element } from './common/dom.js';
import { downloadButtons } from './common/download.js';
import { checkbox, choose } from './common/fields.js';
import { acceptDrops, filePicker } from './common/files.js';
import './common/header.js';
import { addControls, createMap, flyToEcho, SPACING } from './common/map.js';
import { openRadars } from './common/open-radars.js';
import { simulatedCyclone, simulatedFront } from './common/simulated.js';
import { clearError, showStatus } from './common/status.js';

const winds = new QvapLayer({ id: 'winds', radars: simulatedFront(), masks: true, spacing: SPACING });
const source = winds.getSource();
showStatus(source);

const map = await createMap({ container: 'map' });
map.addLayer(winds);
addControls(map, winds);

const below = gateChoice(map, winds);
// A real storm is hard to read without its rain.
let addsRain = true;
below.onchange = () => (addsRain = false);

async function open(files: File[]): Promise<void> {
  if ((await flyToEcho(map, winds, openRadars(source, files))) && addsRain) choose(below, 'reflectivity');
}
acceptDrops('Drop radar files to see their winds', open);

function simulation(name: string, radars: RadarInput[]): HTMLElement {
  const show = (): void => {
    clearError();
    void flyToEcho(map, winds, source.setRadars(radars));
  };
  return element('button', { className: 'link', onclick: show }, name);
}

const [front, cyclone] = [simulation('warm front', simulatedFront()), simulation('cyclone', simulatedCyclone())];
byId('intro').append(
  filePicker('Open radar files…', open),
  element('p', {}, 'Or simulate a ', front, ' or a ', cyclone, '.'),
);
byId('display').append(...windChoices(winds), below, profileChoice(map, winds));
byId('retrieval').append(
  methodChoice(source),
  checkbox('Clean and dealias velocities', true, (isOn) => source.setOptions({ clean: isOn ? undefined : false })),
);
byId('download').append(...downloadButtons(winds));
