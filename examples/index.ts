import { ALDERGROVE, LegendControl, QvapLayer, VICTORIA } from 'maplibre-qvap';
import { byId } from './common/dom.js';
import { acceptDrops, filePicker } from './common/files.js';
import './common/header.js';
import { addNavigation, createMap, flyToRadars, labelSites } from './common/map.js';
import { openRadars } from './common/open-radars.js';
import { showStatus } from './common/status.js';

const winds = new QvapLayer({
  id: 'winds',
  radars: [ALDERGROVE, VICTORIA].map((radar) => ({ flow: 'warm-front', radar })),
  masks: true,
});
const source = winds.getSource();
showStatus(source);

const map = await createMap({ container: 'map' });
map.addLayer(winds);
map.addControl(new LegendControl({ layer: winds }));
addNavigation(map);
labelSites(map, source);

async function open(files: File[]): Promise<void> {
  if (await openRadars(source, files)) flyToRadars(map, source.getRadars());
}
acceptDrops('Drop radar files to see their winds', open);
byId('intro').append(filePicker('Open radar files…', open));
