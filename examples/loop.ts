import { QvapLayer, QvapSource, TimeControl } from 'maplibre-qvap';
import { gateChoice, methodChoice, profileChoice, windChoices } from './common/choices.js';
import { byId } from './common/dom.js';
import { acceptDrops, filePicker } from './common/files.js';
import './common/header.js';
import { addControls, createMap, flyToEcho, SPACING } from './common/map.js';
import { openFrames } from './common/open-radars.js';
import { simulatedFront } from './common/simulated.js';
import { showStatus } from './common/status.js';

// The paper's 10-minute cycle, up to its time.
const frames = [0, 10, 20, 30, 40].map((minute) => simulatedFront(Date.UTC(2001, 10, 15, 0, minute)));
const source = new QvapSource({ frames });
const winds = new QvapLayer({ id: 'winds', source, masks: ['coverage', 'site'], spacing: SPACING });
const loop = new TimeControl({ source, autoplay: true });
showStatus(source);

const map = await createMap({ container: 'map' });
map.addLayer(winds).addControl(loop);
addControls(map, winds);

async function open(files: File[]): Promise<void> {
  const wasPlaying = loop.isPlaying();
  loop.pause();
  if ((await flyToEcho(map, winds, openFrames(source, files))) && wasPlaying) loop.play();
}
acceptDrops('Drop radar files of several times', open);

byId('intro').append(filePicker('Open radar files…', open));
byId('display').append(
  ...windChoices(winds),
  gateChoice(map, winds, 'reflectivity'),
  methodChoice(source),
  profileChoice(map, winds),
);
