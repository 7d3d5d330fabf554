import type { QvapEvents, QvapSource, RadarSummary } from 'maplibre-qvap';
import type { RadarWarning } from 'maplibre-qvap/core';
import { byId, element } from './dom.js';
import { isSignReversed, remedyFor, reverseSign } from './remedies.js';

const STAGES: Record<QvapEvents['progress']['stage'], string> = {
  download: 'Downloading',
  read: 'Reading',
  terrain: 'Tracing beams over terrain',
  clean: 'Cleaning velocities',
  retrieve: 'Retrieving winds',
  analyse: 'Analysing',
};

const [stage, bar] = [element('span'), element('progress', { ariaLabel: 'Progress' })];
const progress = element('div', { className: 'toast', role: 'status', hidden: true }, stage, bar);
const alerts = element('div', { role: 'alert' });
byId('stage').append(element('div', { className: 'toasts' }, progress, alerts));

/** Without a `fraction` the bar just says that work goes on. */
export function showProgress(text: string, fraction?: number): void {
  progress.hidden = false;
  stage.textContent = text;
  if (fraction === undefined) bar.removeAttribute('value');
  else bar.value = fraction;
}

export function hideProgress(): void {
  progress.hidden = true;
}

export function showError(error: unknown): void {
  const text = element('span', {}, error instanceof Error ? error.message : String(error));
  const close = element('button', { ariaLabel: 'Dismiss', onclick: clearError }, '×');
  alerts.replaceChildren(element('div', { className: 'toast error' }, text, close));
  hideProgress();
}

export function clearError(): void {
  alerts.replaceChildren();
}

export function warningList(warnings: string[]): HTMLElement {
  return element('ul', { className: 'warnings' }, ...[...new Set(warnings)].map((text) => element('li', {}, text)));
}

/** Shows a source's progress and errors over the map, and its radars and warnings in `#radars`. */
export function showStatus(source: QvapSource): void {
  showProgress('Starting');
  source.on('progress', ({ stage, fraction }) => showProgress(STAGES[stage], fraction));
  source.on('error', ({ error }) => showError(error));
  source.on('load', async ({ radars, warningDetails }) => {
    hideProgress();
    const items = radars.map((radar) => describe(source, radar));
    const notes = element('ul', { className: 'warnings' }, ...explain(source, warningDetails));
    byId('radars').replaceChildren(notes, element('ul', { className: 'radars', ariaLabel: 'Radars' }, ...items));
    if (radars.length < 2 || source.getFrames().length > 1) return;
    // Such as that the radars do not overlap. This fails only when a newer load has taken over.
    const masks = await source.getMasks({ kinds: ['overlap'] }).catch(() => undefined);
    const more = masks?.warnings.filter((text) => warningDetails.every(({ message }) => message !== text));
    notes.append(...warningList(more ?? []).children);
  });
}

/** Warnings with a remedy come first, each with its button. */
function explain(source: QvapSource, warnings: RadarWarning[]): HTMLElement[] {
  return warnings
    .map((warning) => ({ message: warning.message, remedy: remedyFor(source, warning) }))
    .sort((one, other) => Number(!one.remedy) - Number(!other.remedy))
    .map(({ message, remedy }) =>
      element('li', {}, message, remedy && element('button', { onclick: remedy.apply }, remedy.label)),
    );
}

function describe(source: QvapSource, { site, time, simulated, sweeps }: RadarSummary): HTMLElement {
  const when = `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  const count = sweeps.length === 1 ? '1 sweep' : `${sweeps.length} sweeps`;
  return element(
    'li',
    {},
    element('strong', {}, site.name),
    simulated && element('span', { className: 'badge' }, 'Simulated'),
    isSignReversed(source, site.name) &&
      element('button', { className: 'badge', onclick: () => reverseSign(source, site.name) }, 'Sign reversed · undo'),
    element('small', {}, `${when} · ${count} · ${Math.round(sweeps[0].range / 1000)} km`),
  );
}
