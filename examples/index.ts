import { QvapLayer } from 'maplibre-qvap';
import { gateChoice, methodChoice, windChoices } from './common/choices.js';
import { byId } from './common/dom.js';
import { downloadButtons } from './common/download.js';
import { checkbox } from './common/fields.js';
import { acceptDrops, filePicker } from './common/files.js';
import './common/header.js';
import { addControls, createMap, flyToEcho } from './common/map.js';
import { openRadars } from './common/open-radars.js';
import { simulatedFront } from './common/simulated.js';
import { showStatus } from './common/status.js';

const winds = new QvapLayer({ id: 'winds', radars: simulatedFront(), masks: true, spacing: 30 });
const source = winds.getSource();
showStatus(source);

const map = await createMap({ container: 'map' });
map.addLayer(winds);
addControls(map, winds);

async function open(files: File[]): Promise<void> {
  await flyToEcho(map, winds, openRadars(source, files));
}
acceptDrops('Drop radar files to see their winds', open);

byId('intro').append(filePicker('Open radar files…', open));
byId('display').append(...windChoices(winds), gateChoice(map, winds));
byId('retrieval').append(
  methodChoice(source),
  checkbox('Clean and dealias velocities', true, (isOn) => source.setOptions({ clean: isOn ? undefined : false })),
);
byId('download').append(...downloadButtons(winds));
