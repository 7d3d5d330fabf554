import { wrap } from 'comlink';
import { byId } from '../common/dom.js';
import { slider } from '../common/fields.js';
import '../common/header.js';
import { onWidth } from '../common/plots.js';
import { hideProgress, showError, showProgress } from '../common/status.js';
import { flowFigure, qualityLegend, ringFigure } from './figures.js';
import type { Cell, Replay, Settings } from './replay.worker.js';

const replay = wrap<(settings: Settings) => Replay>(
  new Worker(new URL('./replay.worker.ts', import.meta.url), { type: 'module' }),
);
let settings: Settings = { noise: 1, range: 60_000, halfWidth: 10_000, minHalfAngle: 17 };
let shown: Replay | undefined;
let isBusy = false;

/** One run at a time: a slider that moved meanwhile gets the next. */
async function change(changes: Partial<Settings>): Promise<void> {
  settings = { ...settings, ...changes };
  if (isBusy) return;
  isBusy = true;
  showProgress('Retrieving winds');
  try {
    for (let ran; ran !== settings; draw()) shown = await replay((ran = settings));
    hideProgress();
  } catch (error) {
    showError(error);
  }
  isBusy = false;
}

function rmsError(cells: Cell[]): string {
  const sum = cells.reduce((total, { u, v, truth }) => total + (u - truth.u) ** 2 + (v - truth.v) ** 2, 0);
  return cells.length > 0 ? `${Math.sqrt(sum / cells.length).toFixed(2)} m/s` : 'no winds';
}

function draw(): void {
  if (!shown) return;
  const { ring, uniform, rotating } = shown;
  const put = (number: number, figure: (width: number) => Element, note: string): void => {
    const holder = byId(`figure-${number}`);
    holder.replaceChildren(figure(holder.clientWidth));
    byId(`note-${number}`).textContent = note;
  };
  const truth = rotating.map((cell) => ({ ...cell, ...cell.truth }));
  const [good, poor] = [rotating.filter(({ qi }) => qi >= 0.5), rotating.filter(({ qi }) => qi < 0.5)];
  put(2, (width) => ringFigure(ring, width), 'Thin: as measured. Thick: after the running mean (eq. 6).');
  put(3, (width) => flowFigure(uniform, width, false), `10 m/s from the south-west. RMS error: ${rmsError(uniform)}.`);
  put(4, (width) => flowFigure(truth, width, false), 'A cyclone 80 km west and 80 km south of the radar.');
  put(
    5,
    (width) => flowFigure(rotating, width, true),
    `RMS error at QI ≥ 0.5: ${rmsError(good)}; below: ${rmsError(poor)}.`,
  );
}

byId('simulation').append(
  slider('Noise', { min: 0, max: 5, step: 0.25, value: settings.noise, unit: ' m/s' }, (noise) => change({ noise })),
  slider('Range of Fig. 2', { min: 5, max: 110, step: 5, value: settings.range / 1000, unit: ' km' }, (km) =>
    change({ range: 1000 * km }),
  ),
);
byId('window').append(
  slider('Half-width', { min: 0, max: 20, step: 0.5, value: settings.halfWidth / 1000, unit: ' km' }, (km) =>
    change({ halfWidth: 1000 * km }),
  ),
  slider('Minimum half-angle', { min: 0, max: 40, step: 1, value: settings.minHalfAngle, unit: '°' }, (minHalfAngle) =>
    change({ minHalfAngle }),
  ),
);
byId('figure-5').after(qualityLegend());
onWidth(byId('figures'), draw);
await change({});
