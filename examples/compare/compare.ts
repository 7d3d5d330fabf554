import { QvapSource, VerificationControl, type WindDisplayOptions } from 'maplibre-qvap';
import { methodChoice } from '../common/choices.js';
import { byId, element, signed } from '../common/dom.js';
import { field, select } from '../common/fields.js';
import { acceptDrops, filePicker } from '../common/files.js';
import '../common/header.js';
import { openRadars } from '../common/open-radars.js';
import { simulatedFront } from '../common/simulated.js';
import { showStatus } from '../common/status.js';
import { createPanels } from './panels.js';
import { createProfile } from './profile.js';

const MASKS = {
  overlap: 'Overlap',
  'overlap-3d': 'Matching heights',
  'dual-doppler': 'Dual-Doppler lobes',
  blockage: 'Blockage (GeoTIFF)',
  ring: 'Range rings',
};

const source = new QvapSource({ radars: simulatedFront() });
showStatus(source);
const panels = await createPanels(source);
const profile = createProfile(source);
const table = new VerificationControl({ source, container: byId('table') });
panels.map.addControl(table);

const observer: HTMLSelectElement = select({}, () => pickPair(judged));
const judged: HTMLSelectElement = select({}, () => pickPair(observer));
const sweep = select({}, show);
const mask = select(MASKS, show);

function fill(list: HTMLSelectElement, names: string[], fallback: number): void {
  const index = list.selectedIndex;
  list.replaceChildren(...names.map((name) => new Option(name)));
  list.selectedIndex = index in names ? index : Math.min(fallback, names.length - 1);
}

/** When both lists name one radar, `other` gives way. */
function pickPair(other: HTMLSelectElement): void {
  const radars = source.getRadars();
  if (judged.selectedIndex === observer.selectedIndex) other.selectedIndex = (other.selectedIndex + 1) % radars.length;
  const pair: [number, number] = [observer.selectedIndex, judged.selectedIndex];
  const angles = radars[pair[0]].sweeps.map(({ elevation }) => `${signed(elevation)}°`);
  fill(sweep, angles, 0);
  table.setOptions({ radars: [Math.min(...pair), Math.max(...pair)] });
  void profile.showRadar(pair[1]);
  show();
}

function show(): void {
  const masks = ['coverage', mask.value] as WindDisplayOptions['masks'];
  panels.show({ observer: observer.selectedIndex, judged: judged.selectedIndex, sweep: sweep.selectedIndex, masks });
}

function listRadars(): void {
  const names = source.getRadars().map(({ site }) => site.name);
  if (names.length === 0) return;
  fill(observer, names, 0);
  fill(judged, names, 1);
  pickPair(judged);
}
source.on('load', listRadars);
listRadars();

async function open(files: File[]): Promise<void> {
  const csv = files.find(({ name }) => /\.(csv|tsv|txt)$/i.test(name));
  const geotiff = files.find(({ name }) => /\.tiff?$/i.test(name));
  const radars = files.filter((file) => file !== csv && file !== geotiff);
  if (radars.length > 0) await openRadars(source, radars);
  if (geotiff && (await source.setOptions({ terrain: { geotiff } }))) mask.value = 'blockage';
  if (geotiff) show();
  if (csv) await profile.showAircraft(csv);
}
acceptDrops('Drop radar files, an aircraft CSV or a GeoTIFF', open);

byId('intro').append(filePicker('Open files…', open));
byId('toolbar').append(
  element('div', {}, field('Winds of', judged), field('Observed by', observer), field('Sweep', sweep)),
  element('div', {}, methodChoice(source), field('Mask', mask)),
);
