import type { QvapError, QvapSource, RadarInput } from 'maplibre-qvap';
import type { Site } from 'maplibre-qvap/core';
import { element } from './dom.js';
import { field } from './fields.js';
import { clearError, showError, showProgress } from './status.js';

/** Loads files, and asks where the radar stands if they do not say. Resolves to whether any came to be shown. */
export async function openRadars(source: QvapSource, files: File[]): Promise<boolean> {
  let placed: File[] = [];
  let site: Site | undefined;
  for (;;) {
    const loose = files.filter((file) => !placed.includes(file));
    const radars = [...loose, ...(site ? [{ files: placed, site }] : [])];
    const { isShown, unplaced } = await attempt(source, [radars]);
    if (unplaced.length === 0 || loose.length === 0) return isShown;
    site ??= await askForSite(unplaced[0] ?? files[0].name);
    if (!site) return isShown;
    const named = loose.filter(({ name }) => unplaced.includes(name));
    placed = [...placed, ...(named.length > 0 ? named : loose)];
  }
}

/** The same for files of several times, which become the frames of a loop. */
export async function openFrames(source: QvapSource, files: File[]): Promise<boolean> {
  clearError();
  showProgress('Sorting by time');
  const unread: QvapError[] = [];
  const frames = await source.sortIntoFrames(files, { onError: (error) => unread.push(error) }).catch(showError);
  if (!frames) return false;
  const { isShown, unplaced } = frames.length > 0 ? await attempt(source, frames) : { isShown: false, unplaced: [] };
  if (unread.length > 0) showError(unread.map(({ message }) => message).join('\n'));
  const isOneRadar = frames.every((radars) => radars.length === 1);
  const site = unplaced.length > 0 && isOneRadar && (await askForSite(unplaced[0] ?? files[0].name));
  if (!site) return isShown;
  const placed = frames.map(([parts]) => [{ files: parts, site }]);
  return (await attempt(source, placed)).isShown;
}

interface Outcome {
  isShown: boolean;
  /** The names of the files that give no position. */
  unplaced: (string | undefined)[];
}

async function attempt(source: QvapSource, frames: RadarInput[][]): Promise<Outcome> {
  const unplaced: Outcome['unplaced'] = [];
  const onError = ({ error }: { error: QvapError }): void => {
    if (error.code === 'site-needed') unplaced.push(error.file);
  };
  clearError();
  showProgress('Reading');
  source.on('error', onError);
  const isShown = await source.setFrames(frames);
  source.off('error', onError);
  return { isShown, unplaced };
}

function askForSite(file: string): Promise<Site | undefined> {
  const number = (min: number, max: number): HTMLInputElement =>
    element('input', { type: 'number', step: 'any', min: `${min}`, max: `${max}`, required: true });
  const [name, latitude, longitude, altitude] = [
    element('input'),
    number(-90, 90),
    number(-180, 180),
    number(-500, 9000),
  ];
  const form = element(
    'form',
    { method: 'dialog' },
    element('h2', {}, 'Where is this radar?'),
    element('p', {}, `${file} gives no position. This one will serve for all of the opened files that lack one.`),
    field('Latitude (°N)', latitude),
    field('Longitude (°E)', longitude),
    field('Antenna (m above sea level)', altitude),
    field('Name (optional)', name),
    element(
      'div',
      { className: 'buttons' },
      element('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel'),
      element('button', { className: 'primary', value: 'place' }, 'Show winds'),
    ),
  );
  const dialog = document.body.appendChild(element('dialog', { ariaLabel: 'Where is this radar?' }, form));
  clearError(); // The dialog says it better.
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      const position = { latitude: +latitude.value, longitude: +longitude.value, altitude: +altitude.value };
      resolve(dialog.returnValue === 'place' ? { name: name.value.trim() || 'Radar', ...position } : undefined);
    };
  });
}
