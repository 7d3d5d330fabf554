import type { QvapError, QvapSource, RadarInput } from 'maplibre-qvap';
import type { Site } from 'maplibre-qvap/core';
import { element } from './dom.js';
import { field } from './fields.js';
import { clearError, showError, showProgress } from './status.js';

/** Loads files, and asks where the radar stands if they do not say. Resolves to whether they came to be shown. */
export async function openRadars(source: QvapSource, files: File[]): Promise<boolean> {
  let unplaced: File[] = [];
  let site: Site | undefined;
  for (;;) {
    const loose = files.filter((file) => !unplaced.includes(file));
    const outcome = await attempt(source, [site ? [...loose, { files: unplaced, site }] : loose]);
    if (typeof outcome === 'boolean') return outcome;
    if (outcome.code !== 'site-needed' || loose.length === 0) return false;
    site ??= await askForSite(outcome.file ?? files[0].name);
    if (!site) return false;
    const named = loose.filter(({ name }) => name === outcome.file);
    unplaced = [...unplaced, ...(named.length > 0 ? named : loose)];
  }
}

/** The same for files of several times, which become the frames of a loop. */
export async function openFrames(source: QvapSource, files: File[]): Promise<boolean> {
  showProgress('Sorting by time');
  const frames = await source.sortIntoFrames(files).catch(showError);
  if (!frames) return false;
  const outcome = await attempt(source, frames);
  if (typeof outcome === 'boolean') return outcome;
  const isOneRadar = frames.every((radars) => radars.length === 1);
  const site = outcome.code === 'site-needed' && isOneRadar && (await askForSite(outcome.file ?? files[0].name));
  if (!site) return false;
  const placed = frames.map(([parts]) => [{ files: parts, site }]);
  return (await attempt(source, placed)) === true;
}

async function attempt(source: QvapSource, frames: RadarInput[][]): Promise<boolean | QvapError> {
  let failure: QvapError | undefined;
  const onError = ({ error }: { error: QvapError }): void => void (failure = error);
  clearError();
  showProgress('Reading');
  source.on('error', onError);
  const isShown = await source.setFrames(frames);
  source.off('error', onError);
  return isShown || (failure ?? false);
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
