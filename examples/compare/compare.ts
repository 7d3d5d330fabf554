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
  none: 'None',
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
  const [seeing, seen] = [observer, judged].map(({ selectedIndex }) => radars[selectedIndex]);
  const angles = seeing.sweeps.map(({ elevation }) => `${signed(elevation)}°`);
  fill(sweep, angles, 0);
  table.setOptions({ radars: [Math.min(seeing.index, seen.index), Math.max(seeing.index, seen.index)] });
  void profile.showRadar(seen);
  show();
}

function show(): void {
  const radars = source.getRadars();
  panels.show({
    observer: radars[observer.selectedIndex],
    judged: radars[judged.selectedIndex],
    sweep: sweep.selectedIndex,
    masks: mask.value === 'none' ? false : (['coverage', 'site', mask.value] as WindDisplayOptions['masks']),
  });
}

function listRadars(): void {
  const names = source.getRadars().map(({ site }) => site.name);
  if (names.length === 0) return;
  document.body.classList.toggle('one-radar', names.length === 1);
  fill(observer, names, 0);
  fill(judged, names, 1);
  pickPair(judged);
}
source.on('load', listRadars);
listRadars();

/** Soundings come under any name, but only a radar file has zero bytes. */
async function isText(file: File): Promise<boolean> {
  if (/\.(csv|tsv|txt)$/i.test(file.name)) return true;
  return file.size > 0 && !new Uint8Array(await file.slice(0, 65_536).arrayBuffer()).includes(0);
}

async function open(files: File[]): Promise<void> {
  const areText = await Promise.all(files.map(isText));
  const csv = files.find((_, position) => areText[position]);
  const geotiff = files.find(({ name }) => /\.tiff?$/i.test(name));
  const radars = files.filter((file) => file !== csv && file !== geotiff);
  if (radars.length > 0) await openRadars(source, radars);
  if (geotiff && (await source.setOptions({ terrain: { geotiff } }))) mask.value = 'blockage';
  if (geotiff) show();
  if (csv) await profile.showAircraft(csv);
}
acceptDrops('Drop radar files, a sounding, an aircraft CSV or a GeoTIFF', open);

byId('intro').append(filePicker('Open files…', open));
byId('toolbar').append(
  element(
    'div',
    {},
    field('Winds of', judged),
    Object.assign(field('Observed by', observer), { id: 'observer' }),
    Object.assign(field('Sweep', sweep), { id: 'sweep' }),
  ),
  element('div', {}, methodChoice(source), field('Mask', mask)),
);
